"""The Celery app, and the rounds that each worker makes beside its jobs."""

import logging
import os
import threading
from collections.abc import Callable

from celery import Celery, signals

from rehab.home import worker_sign

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "rehab.settings")

logger = logging.getLogger(__name__)

app = Celery("rehab", include=["sessions.jobs"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()  # ingest queues jobs from threads of its own

_SWEEP_S = 3
_TIDY_S = 600
_stopping = threading.Event()


@signals.worker_ready.connect  # type: ignore[untyped-decorator]
def _start_rounds(**_: object) -> None:
    from sessions.jobs import requeue_unfinished
    from sessions.reports.keeping import tidy
    from sessions.summary import queue_backlog
    from sessions.uploads import discard_stale

    for chores, every_s in (
        ([_show_life, requeue_unfinished], _SWEEP_S),
        ([discard_stale, tidy, queue_backlog], _TIDY_S),
    ):
        threading.Thread(target=_repeat, args=(chores, every_s), daemon=True).start()


@signals.worker_shutdown.connect  # type: ignore[untyped-decorator]
def _stop_rounds(**_: object) -> None:
    _stopping.set()
    worker_sign().unlink(missing_ok=True)


def _show_life() -> None:
    worker_sign().touch()


def _repeat(chores: list[Callable[[], None]], every_s: float) -> None:
    """It outlasts a database or a storage that is away for a while."""
    from django.db import connection

    while not _stopping.is_set():
        for chore in chores:
            try:
                chore()
            except Exception as error:
                logger.warning("%s failed, and is tried again in %s s: %s", chore.__name__, every_s, error)
            finally:
                connection.close()
        _stopping.wait(every_s)
