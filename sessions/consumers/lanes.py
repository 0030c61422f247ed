"""A consumer with a fast lane, so that a Stop never waits for the database."""

import asyncio
import contextlib
import logging
from collections.abc import Coroutine
from typing import Any

from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncWebsocketConsumer

from sessions import metrics
from sessions.consumers import outage

logger = logging.getLogger(__name__)

TOO_MUCH = 4429
FAILED = 4500
UNAVAILABLE = 4503


class TwoLaneConsumer(AsyncWebsocketConsumer):  # type: ignore[misc]
    """`hurry` sees each message as it arrives. What it leaves is handled in order, one at a time, as usual."""

    kind: str
    cut_off = False
    gone = False
    """The other end has left."""
    _accepted = False

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        self._waiting: asyncio.Queue[dict[str, Any]] = asyncio.Queue()
        self._tasks = [asyncio.create_task(self._work_off())]
        self.base_send = send
        try:
            with metrics.SOCKETS.labels(self.kind).track_inprogress():
                await super().__call__(scope, receive, send)
        except (*outage.DATABASE_AWAY, *outage.REDIS_AWAY) as error:
            outage.note(error)
            if not (self._accepted or self.gone or self.cut_off):
                await self.accept()  # a refused handshake would read as a wrong token
            await self.cut(UNAVAILABLE, "The server cannot reach its database or Redis.")
        finally:
            for task in self._tasks:
                task.cancel()

    async def accept(self, *arguments: Any) -> None:
        self._accepted = True
        await super().accept(*arguments)

    async def hurry(self, message: dict[str, Any]) -> bool:
        """True if that was all there is to do. It must not use the database."""
        return False

    async def cut(self, code: int | None = None, reason: str = "") -> None:
        """Close, and ignore whatever still arrives."""
        if not self.cut_off:
            self.cut_off = True
            await self.close(code, reason)

    def later(self, message: dict[str, Any]) -> None:
        self._waiting.put_nowait(message)

    def beside(self, work: Coroutine[Any, Any, None]) -> None:
        """Runs it outside both lanes, for as long as the socket is open."""
        self._tasks.append(asyncio.create_task(self._guarded(work)))

    async def dispatch(self, message: dict[str, Any]) -> None:
        if message["type"] == "websocket.connect":
            await self._handle(message)
        elif message["type"] == "websocket.disconnect":
            self.gone = True
            for task in self._tasks[1:]:
                task.cancel()
            await self._waiting.join()
            await self._handle(message)
        elif not (self.cut_off or await self.hurry(message)):
            self.later(message)

    async def websocket_disconnect(self, message: dict[str, Any]) -> None:
        """Channels leaves the groups first, which would skip `disconnect` while Redis is away."""
        groups, self.groups = self.groups, []  # type: ignore[has-type, var-annotated]
        for group in groups:
            with contextlib.suppress(*outage.REDIS_AWAY):
                await self.channel_layer.group_discard(group, self.channel_name)
        await super().websocket_disconnect(message)

    async def join(self, group: str) -> None:
        self.groups = [*self.groups, group]
        await self.channel_layer.group_add(group, self.channel_name)

    async def _handle(self, message: dict[str, Any]) -> None:
        """Channels' own dispatch would first wait its turn in the database's thread."""
        await getattr(self, get_handler_name(message))(message)

    async def _work_off(self) -> None:
        while message := await self._waiting.get():
            await self._guarded(self._handle(message))
            self._waiting.task_done()

    async def _guarded(self, work: Coroutine[Any, Any, None]) -> None:
        try:
            await work
        except outage.DATABASE_AWAY as error:
            outage.note(error)
        except Exception:
            logger.exception("A %s's socket failed", self.kind)
            await self.cut(FAILED)
