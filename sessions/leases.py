"""A worker holds its job on a lease, which it renews while it lives. All times are the database's."""

import logging
import os
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.db import Error, connection
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from sessions.models import Job

logger = logging.getLogger(__name__)

RENEWAL = timedelta(seconds=1)
LEASE = timedelta(seconds=60)
"""Well over the 20 s for which a renewal may wait on SQLite's lock."""


def claim(job_id: int) -> Job | None:
    """Of all the workers that try, one gets it."""
    row, worker = Job.objects.filter(pk=job_id), f"{socket.gethostname()}:{os.getpid()}"
    mine = {"state": Job.State.RUNNING, "worker": worker}
    taken = row.filter(state=Job.State.QUEUED).update(**mine, attempts=F("attempts") + 1, heard_at=Now())
    return row.filter(**mine).first() if taken else None


def held(job: Job) -> QuerySet[Job]:
    """The job's row, unless it has been cancelled or taken away since it was read."""
    return Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, worker=job.worker, attempts=job.attempts)


def give_back(job: Job) -> None:
    """If the database is still away, the lease lapses instead, to the same end."""
    if not connection.in_atomic_block:
        connection.close()
    with suppress(Error):
        held(job).update(state=Job.State.QUEUED)


@contextmanager
def renewing(job: Job) -> Iterator[None]:
    over = threading.Event()

    def renew() -> None:
        while not over.wait(RENEWAL.total_seconds()):
            try:
                held(job).update(heard_at=Now())
            except Error as error:
                logger.warning("The lease of job %s could not be renewed: %s", job.pk, error)
            finally:
                connection.close()

    if not connection.in_atomic_block:  # there nobody else can see the claim
        threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        over.set()


def lapsed() -> list[Job]:
    """The running jobs whose workers are taken to be dead. One that this machine has lost is not waited for."""
    return [*{*_silent_for(LEASE), *(job for job in _silent_for(3 * RENEWAL) if _is_gone(job.worker))}]


def _silent_for(span: timedelta) -> QuerySet[Job]:
    return Job.objects.filter(state=Job.State.RUNNING).exclude(heard_at__gt=Now() - span)


def _is_gone(worker: str) -> bool:
    host, _, process = worker.rpartition(":")
    if os.name != "posix" or host != socket.gethostname():  # on Windows, the question itself would kill
        return False
    try:
        os.kill(int(process), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False
