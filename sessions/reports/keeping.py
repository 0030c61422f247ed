"""Reports' files in the storage, and how long they stay. A file that no report names is deleted."""

from collections import Counter
from datetime import timedelta
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.crypto import get_random_string

from sessions.models import Exclusion, Job, Participant, Report

STUDY_REPORTS_KEPT = 20
KEPT = timedelta(days=1)
"""For all but a study report: the others are large or may name somebody, and can be made again."""
_FOLDER = "reports"


def store(report: Report, content: "File[Any]") -> str:
    """Under a name of its own, so that a worker which has lost its lease overwrites nothing."""
    return default_storage.save(f"{_FOLDER}/{report.stem.hex}-{get_random_string(12)}", content)


def tidy() -> None:
    Job.objects.filter(pk__in=_expired()).delete()
    Job.objects.filter(kind=Job.Kind.REPORT, report=None).delete()  # their recordings have been deleted
    Job.objects.filter(parent__isnull=False).exclude(parent__state__in=Job.PENDING).delete()
    try:
        _, names = default_storage.listdir(_FOLDER)  # before the rows are read: a row is older than its files
    except FileNotFoundError:
        return
    growing, named = set(), set()
    for report in Report.objects.select_related("job"):
        if report.job.pending:
            growing.add(report.stem.hex)
        named |= {report.page, *report.files.values()}
    for name in names:
        if name.partition("-")[0] not in growing and f"{_FOLDER}/{name}" not in named:
            default_storage.delete(f"{_FOLDER}/{name}")


def forget(participant: Participant) -> None:
    """Deletes whatever could hold their identity or words about them, also if it is still being made."""
    Exclusion.objects.filter(session__participant=participant).update(detail="")
    theirs = participant.study.reports.filter(Q(participant=participant) | Q(participant=None)).select_related("job")
    Job.objects.filter(report__in=[report for report in theirs if _may_tell_of(participant, report)]).delete()
    transaction.on_commit(tidy, robust=True)


def _may_tell_of(participant: Participant, report: Report) -> bool:
    """The only free text in a study report is the detail of an exclusion."""
    if report.kind == Report.Kind.STUDY and report.job.state == Job.State.DONE:
        return participant.pk in report.made["detailed"]
    return True


def _expired() -> list[int]:
    """The ids of their jobs. Jobs share a key if the same thing was asked for."""
    expired, too_old = [], timezone.now() - KEPT
    alike: Counter[tuple[str, str]] = Counter()
    for report in Report.objects.exclude(job__state__in=Job.PENDING).select_related("job"):
        job = report.job
        lasting = report.kind == Report.Kind.STUDY and job.state == Job.State.DONE
        old = job.finished_at is not None and job.finished_at < too_old
        alike[job.key, job.state] += 1
        if alike[job.key, job.state] > (STUDY_REPORTS_KEPT if lasting else 1) or (old and not lasting):
            expired.append(job.pk)
    return expired
