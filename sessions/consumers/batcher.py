"""Does many sockets' work in one go. A query for a hundred rows costs little more than a query for one."""

import asyncio
import random
import time
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, TypeVar

from channels.db import database_sync_to_async

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_PHASE_S = random.uniform(0, 60)
"""Keeps the processes of one machine from beating together."""


class Batcher(Generic[_Item, _Result]):
    """`work` gets all that is waiting, at most once in `every_s`, and gives a result for each."""

    def __init__(self, work: Callable[[list[_Item]], Awaitable[Sequence[_Result]]], every_s: float) -> None:
        self._work = work
        self._every_s = every_s
        self._next_s = 0.0
        self._waiting: list[tuple[_Item, asyncio.Future[_Result]]] = []
        self._task: asyncio.Task[None] | None = None

    async def submit(self, item: _Item) -> _Result:
        """Raises whatever its batch raised."""
        future: asyncio.Future[_Result] = asyncio.get_running_loop().create_future()
        self._waiting.append((item, future))
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._work_off())
        return await future

    async def _work_off(self) -> None:
        while self._waiting:
            await asyncio.sleep(self._next_s - time.monotonic())
            self._next_s = time.monotonic() + self._every_s
            batch, self._waiting = [(item, future) for item, future in self._waiting if not future.done()], []
            try:
                results = await self._work([item for item, _ in batch]) if batch else []
            except Exception as error:
                for _, future in batch:
                    if not future.done():
                        future.set_exception(error)
            else:
                for (_, future), result in zip(batch, results, strict=True):
                    if not future.done():
                        future.set_result(result)


def database_batcher(work: Callable[[list[_Item]], Sequence[_Result]], every_s: float) -> Batcher[_Item, _Result]:
    """It has a thread of its own, so that it never queues behind other work."""
    return Batcher(database_sync_to_async(work, thread_sensitive=False, executor=ThreadPoolExecutor(1)), every_s)


async def next_beat(every_s: float) -> None:
    """All who wait for the same beat wake together, so their work falls into one batch."""
    await asyncio.sleep(every_s - (asyncio.get_running_loop().time() + _PHASE_S) % every_s)
