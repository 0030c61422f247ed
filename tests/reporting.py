"""Ways to add sessions to the trial, and to have its reports made."""

from pathlib import Path

import numpy as np

from analytics.recording import Channel, Recording
from sessions import jobs
from sessions.recordings import session_from
from sessions.reports import asking
from tests.cohorts import allocated, copied
from tests.trial import enrolled


def another(trial, arm=None, person=(), **fields):
    """A new participant's copy of the trial's session."""
    arm = trial.study.arms.get(rule=arm) if arm else trial.session.arm
    return copied(trial.session, allocated(enrolled(trial.study, **dict(person)), arm), arm=arm, **fields)


def uploaded(participant):
    samples = np.random.default_rng(0).normal(size=50_000)
    with session_from(Recording("a", (Channel("Biceps", samples, 1000),)), participant, 50, ["a"]) as session:
        return session


def made(kind, subject, by, disclosed=()):
    report = asking.ask(kind, subject, by, disclosed)
    jobs.run_queued()
    report.refresh_from_db()
    return report


def stored(settings, folder):
    return sorted(Path(settings.MEDIA_ROOT, folder).glob("*"))
