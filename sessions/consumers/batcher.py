"""Does many sockets' database work in one go. A query for a hundred rows costs little more than a query for one."""

import asyncio
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, TypeVar

from channels.db import database_sync_to_async

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Batcher(Generic[_Item, _Result]):
    """`work` gets all that came within `gather_s`, or while it was busy, and runs in a thread of its own."""

    def __init__(self, work: Callable[[list[_Item]], Sequence[_Result]], gather_s: float) -> None:
        self._work = database_sync_to_async(work, thread_sensitive=False, executor=ThreadPoolExecutor(1))
        self._gather_s = gather_s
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
            await asyncio.sleep(self._gather_s)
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


async def next_beat(every_s: float) -> None:
    """All who wait for the same beat wake together, so their work falls into one batch."""
    await asyncio.sleep(every_s - asyncio.get_running_loop().time() % every_s)
