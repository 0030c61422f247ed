"""Spreads work on the database over this machine's cores, for commands that need no Celery worker."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import TypeVar

from rehab.database import start_django

_Result = TypeVar("_Result")


def on_all_cores(work: Callable[[str], _Result], items: Sequence[str]) -> Iterator[tuple[str, _Result]]:
    """Each item with its result, as they finish. `work` must be picklable."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if min(cores, len(items) // 2) < 2:  # not worth starting a process for
        yield from ((item, work(item)) for item in items)
        return
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or each process would start a thread for every core
    # A forked child would share its parent's connection to the database.
    pool = ProcessPoolExecutor(min(cores, len(items) // 2, 32), multiprocessing.get_context("spawn"), _prepare)
    try:
        futures = {pool.submit(work, item): item for item in items}
        yield from ((futures[future], future.result()) for future in as_completed(futures))
    finally:
        pool.shutdown(cancel_futures=True)


def _prepare() -> None:
    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its children in order
    threading.Thread(target=follow_parent, daemon=True).start()
    start_django()
