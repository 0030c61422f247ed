"""Asking for a report, following it, and knowing when it is out of date."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Self

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction

from sessions import audit, jobs
from sessions.access import Right, rights_in
from sessions.analysis import checksum
from sessions.models import Job, Participant, Report, Session, Staff, Study
from sessions.reports import keeping
from sessions.reports.inputs import SOFTWARE, Inputs

Subject = Study | Participant | Session


@dataclass(frozen=True)
class Progress:
    done: int
    parts: int
    words: str
    idle: bool
    """No worker has it or any of its parts."""

    @classmethod
    def of(cls, job: Job) -> Self:
        states = list(job.parts.values_list("state", flat=True))
        done, idle = sum(state not in Job.PENDING for state in states), Job.State.RUNNING not in (job.state, *states)
        whole = "Waiting for a worker" if idle else "Putting it together"
        return cls(
            done, len(states), f"{done:,} of {len(states):,} sessions done" if done < len(states) else whole, idle
        )


@transaction.atomic
def ask(kind: Report.Kind, subject: Subject, by: Staff, disclosed: Collection[str] = ()) -> Report:
    """If the same is being made already, that is the answer."""
    session = subject if isinstance(subject, Session) else None
    owner = subject.participant if isinstance(subject, Session) else subject
    participant, study = (owner, owner.study) if isinstance(owner, Participant) else (None, owner)
    if (Right.IDENTITY if disclosed else Right.VIEW) not in rights_in(study, by):
        raise PermissionDenied
    if session and not session.complete:
        raise ValidationError("Not all of this session has arrived.")
    Study.objects.select_for_update(no_key=True).get(pk=study.pk)  # so that of two presses, one waits
    names = [name for name in Report.DISCLOSURES if name in disclosed]
    key = checksum(kind, subject.pk, names)
    report = Report.objects.filter(job__key=key, job__state__in=Job.PENDING).first() or Report.objects.create(
        kind=kind,
        study=study,
        participant=participant,
        session=session,
        disclosed=names,
        asked_by=by,
        job=jobs.start(Job.Kind.REPORT, study=study, key=key),
    )
    record("Asked for", report, by)
    return report


def cancel(report: Report, by: Staff) -> None:
    if jobs.cancel(report.job):
        record("Cancelled", report, by)
        transaction.on_commit(keeping.tidy, robust=True)


def record(deed: str, report: Report, by: Staff, file: str = "") -> None:
    """What discloses anything is also listed among the views of identity."""
    text = f"{deed} {file and f'{file} from '}“{report}”"
    if report.disclosed:
        text += f", with {report.disclosure_words}"
    also = audit.Kind.IDENTITY if report.disclosed else None
    audit.record(audit.Kind.EXPORT, text, report.subject, report.study, by, also)


def staleness(reports: Iterable[Report]) -> list[str]:
    """For each, what has changed since it was made, if anything."""
    present = cache(lambda subject: Inputs.of(subject).checksum)

    def changed(report: Report) -> str:
        if report.made and report.made["checksum"] != present(report.subject):
            return "The data have changed since this was made."
        if report.made and report.made["software"] != SOFTWARE:
            return "The software has changed since this was made."
        return ""

    return list(map(changed, reports))
