"""What a worker makes of a finished session: its signal file, its outcomes, and an overview for the review page."""

import json
from typing import Any

import numpy as np
from django.core.files.base import ContentFile
from django.db import transaction

from analytics.filters import Mains
from analytics.meter import ENVELOPE_HZ, SignalMeter
from devices.messages import records as messages
from devices.motion import MOTION_HZ, POSITION
from devices.trace import Trace
from sessions import answers
from sessions.analysis import results_of
from sessions.models import Job, Session
from sessions.signal_file import read_signals, trace_from_records, write_signals

_PATH_HZ = 10
_PIECE = 100_000  # samples filtered at once, which bounds the memory used


def summarise_job(job: Job) -> None:
    if job.session:
        summarise(job.session)


def summarise(session: Session) -> None:
    """Safe to repeat, also by two workers at once. If the protocol's analysis fails, all else is still saved."""
    trace = read_signals(session) if session.signals else _pack_records(session)
    if session.rig_id:
        _read_events(session, trace)
    try:
        session.outcomes = (session.outcomes or {}) | results_of(session, trace).outcomes
    finally:
        session.save(update_fields=["outcomes", "overview", "mvc_eq_ns_m", "answers", "forms_missing"])


def queue_backlog() -> None:
    """Sessions from before there were analyses get theirs when the workers have nothing else to do. Each tries once."""
    summarised = Session.objects.filter(analysis="", outcomes__isnull=False, signals__gt="")
    due = summarised.exclude(jobs__kind=Job.Kind.BACKLOG).exclude(jobs__state__in=Job.PENDING)
    backlog = (Job(kind=Job.Kind.BACKLOG, session_id=pk, key=str(pk)) for pk in due.values_list("pk", flat=True))
    Job.objects.bulk_create(backlog, ignore_conflicts=True)


def _read_events(session: Session, trace: Trace) -> None:
    events = session.logged_events()
    session.outcomes = session.protocol_version.definition.outcomes(events, trace)
    strength = session.events.filter(kind="strength").last()
    session.mvc_eq_ns_m = strength.data.get("mvc_eq_ns_m") if strength else session.given_mvc_eq_ns_m
    session.answers = answers.collect(events)
    session.forms_missing = answers.incomplete(session.answers, session.questions)
    if (opening := session.opening) and not session.overview:
        write_overview(session, trace, opening.signal.rate_hz, opening.mains_hz)


def write_overview(session: Session, trace: Trace, rate_hz: float, mains_hz: Mains) -> None:
    """Sets `session.overview`, without saving the session."""
    overview = json.dumps(_overview(trace, rate_hz, mains_hz), separators=(",", ":"))
    session.overview.save(f"overviews/{session.pk}.json", ContentFile(overview.encode()), save=False)


def _pack_records(session: Session) -> Trace:
    """The records are dropped only in the transaction that points to their signal file, and only one such succeeds."""
    _verify(session)
    trace = trace_from_records(session)
    write_signals(session, trace)
    with transaction.atomic():
        unpacked = Session.objects.filter(pk=session.pk, signals="")
        if unpacked.update(signals=session.signals.name, checksum=session.checksum, intact=session.intact):
            session.records.all().delete()
            return trace
    session.signals.delete(save=False)
    session.refresh_from_db()
    return read_signals(session)


def _verify(session: Session) -> None:
    """The last record holds the journal's checksum of all before it. Records that met no journal hold none."""
    checksum, last = "", None
    for packed in session.records.values_list("packed", flat=True).iterator(chunk_size=200):
        checksum, last = messages.chain(checksum, last) if last else "", bytes(packed)
    journalled = messages.Record.unpack(last).checksum if last else ""
    session.checksum, session.intact = checksum, checksum == journalled if journalled else None


def _overview(trace: Trace, rate_hz: float, mains_hz: Mains) -> dict[str, Any]:
    """The envelopes and the hand's path over active time."""
    emg = trace.active_emg
    meter = SignalMeter(emg.shape[1], rate_hz, mains_hz)
    pieces = [meter.envelope(emg[at : at + _PIECE].astype(float)) for at in range(0, len(emg), _PIECE)]
    path = trace.motion[trace.motion_is_active][:: MOTION_HZ // _PATH_HZ, POSITION].astype(float)
    return {
        "envelope_hz": rate_hz / round(rate_hz / ENVELOPE_HZ),
        "envelope": [[float(f"{value:.3g}") for value in point] for piece in pieces for point in piece.tolist()],
        "path_hz": _PATH_HZ,
        "path": np.nan_to_num(path, posinf=0, neginf=0).round(4).tolist(),
    }
