"""Hands jobs to Celery, and runs them there. A message only wakes a worker, which then takes the most urgent row."""

import logging
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from celery import shared_task
from celery.worker import state as worker_state
from django.db import InterfaceError, OperationalError, close_old_connections, transaction
from django.db.models import Case, When
from django.utils import timezone
from django.utils.module_loading import import_string
from kombu.exceptions import OperationalError as BrokerError

from analytics.errors import InputError
from sessions import leases
from sessions.models import Job

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 5
_MOST_WOKEN = 32
_WORK: dict[str, str] = {
    Job.Kind.SUMMARY: "sessions.summary.summarise_job",
    Job.Kind.PREVIEW: "sessions.preview.preview",
    Job.Kind.INSPECTION: "sessions.uploads.inspect",
    Job.Kind.RECORDING: "sessions.uploads.analyse",
    Job.Kind.REPORT: "sessions.reports.making.make",
    Job.Kind.PART: "sessions.reports.making.make_part",
    Job.Kind.BACKLOG: "sessions.summary.summarise_job",
}
"""The most urgent first. Each takes the job and returns its result. Each is safe to repeat."""
_AFTERWARDS: dict[str, str] = {Job.Kind.REPORT: "sessions.reports.keeping.tidy"}


class _Waiting(Exception):
    """The job has stepped aside for its parts, and starts again from the top when they have ended."""


def start(kind: Job.Kind, **fields: Any) -> Job:
    job = Job.objects.create(kind=kind, **fields)
    enqueue(job)
    return job


def enqueue(job: Job) -> None:
    """If the broker is away the row stays queued, and `requeue_unfinished` finds it."""
    _wake(1)


def fan_out(job: Job, session_ids: Iterable[str]) -> list[Job]:
    """Returns the job's parts only once there is one for each of those sessions, and all have ended."""
    parts = list(job.parts.order_by("pk"))
    had = {part.arguments["session"] for part in parts}
    if not (new := [each for each in session_ids if each not in had]):
        return parts
    with transaction.atomic():
        if leases.held(job).update(state=Job.State.WAITING, attempts=0):
            Job.objects.bulk_create(Job(kind=Job.Kind.PART, parent=job, arguments={"session": each}) for each in new)
            _wake(len(new))
    raise _Waiting


def cancel(job: Job) -> bool:
    """False if it had ended. What is running goes on to its end, and its result is thrown away."""
    ended = {"state": Job.State.CANCELLED, "finished_at": timezone.now()}
    with transaction.atomic():
        cancelled = Job.objects.filter(pk=job.pk, state__in=Job.PENDING).update(**ended)
        job.parts.filter(state__in=Job.PENDING).update(**ended)
    return bool(cancelled)


def requeue_unfinished() -> None:
    """Every worker calls it now and then. A job that takes its worker down each time must not do so for ever."""
    for job in leases.lapsed():
        if job.attempts < MOST_ATTEMPTS:
            leases.held(job).update(state=Job.State.QUEUED)
        else:
            _end(job, Job.State.FAILED, error=f"the worker died on it {MOST_ATTEMPTS} times")
    _resume_parents()
    _wake(int(Job.objects.filter(state=Job.State.QUEUED).exists()))


@shared_task(name="rehab.run_queued", ignore_result=True)  # type: ignore[untyped-decorator]
def run_queued() -> None:
    urgency = Case(*(When(kind=kind, then=rank) for rank, kind in enumerate(_WORK)))
    queued = Job.objects.filter(state=Job.State.QUEUED, kind__in=list(_WORK)).order_by(urgency, "pk")
    while worker_state.should_stop is None and (job_id := queued.values_list("pk", flat=True).first()):
        run_job(job_id)
        if not transaction.get_connection().in_atomic_block:
            close_old_connections()


@shared_task(name="rehab.run_job", ignore_result=True)  # type: ignore[untyped-decorator]
def run_job(job_id: int) -> None:
    if not (job := leases.claim(job_id)):
        return
    try:
        work: Callable[[Job], Any] = import_string(_WORK[job.kind])
        with leases.renewing(job):
            _end(job, Job.State.DONE, result=work(job))
    except _Waiting:
        return
    except Exception as error:
        if isinstance(error, OperationalError | InterfaceError) and job.attempts < MOST_ATTEMPTS:
            logger.warning("Job %s lost the database (%s), and will be run again", job_id, error, extra={"job": job_id})
            leases.give_back(job)
            return
        if _end(job, Job.State.FAILED, error=why(error)) and not isinstance(error, InputError):
            logger.exception("Job %s failed", job_id, extra={"job": job_id})
    if job.parent_id:
        _resume_parents()
    if job.kind in _AFTERWARDS:
        import_string(_AFTERWARDS[job.kind])()


def why(error: BaseException) -> str:
    """Staff read it and a report may print it, so it gives no path of the server's."""
    if isinstance(error, FileNotFoundError) and error.filename:
        return f"the stored file {Path(error.filename).name} is missing; restore it from a backup"
    if isinstance(error, OSError) and error.strerror:
        return f"the system answered “{error.strerror}”"
    if isinstance(error, MemoryError):
        return "there was not enough memory"
    return str(error) or type(error).__name__


def _end(job: Job, state: Job.State, **fields: Any) -> bool:
    if ended := bool(leases.held(job).update(state=state, finished_at=timezone.now(), **fields)):
        seconds = round((timezone.now() - job.created_at).total_seconds(), 3)
        logger.info("A job ended", extra={"job": job.pk, "kind": job.kind, "state": state, "seconds": seconds})
    return ended


def _resume_parents() -> None:
    busy = Job.objects.filter(parent__isnull=False, state__in=Job.PENDING).values("parent")
    if ready := list(Job.objects.filter(state=Job.State.WAITING).exclude(pk__in=busy).values_list("pk", flat=True)):
        Job.objects.filter(pk__in=ready, state=Job.State.WAITING).exclude(pk__in=busy).update(state=Job.State.QUEUED)


def _wake(workers: int) -> None:
    def send() -> None:
        try:
            for _ in range(min(workers, _MOST_WOKEN)):
                run_queued.apply_async(retry=False)  # other rigs' records may be waiting behind this
        except BrokerError as error:
            logger.warning("The broker does not answer (%s), so a job waits for the workers' next look", error)

    transaction.on_commit(send, robust=True)
