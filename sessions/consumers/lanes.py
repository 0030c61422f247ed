"""A consumer with a fast lane, so that a Stop never waits for the database."""

import asyncio
import contextlib
import logging
from collections.abc import Coroutine
from typing import Any

from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.layers import get_channel_layer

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
        """In place of Channels' own loop, which makes a task for each message and visits the database's thread."""
        self.scope, self.base_send, self.channel_layer, self.groups = scope, send, get_channel_layer(), list[str]()
        self._waiting: asyncio.Queue[dict[str, Any]] = asyncio.Queue()
        self._lanes: list[asyncio.Task[None]] = []
        self._chores: list[asyncio.Task[None]] = []
        try:
            with metrics.SOCKETS.labels(self.kind).track_inprogress():
                await self._converse(receive)
        except (*outage.DATABASE_AWAY, *outage.REDIS_AWAY) as error:
            outage.note(error)
            if not (self._accepted or self.gone or self.cut_off):
                await self.accept()  # a refused handshake would read as a wrong token
            await self.cut(UNAVAILABLE, "The server cannot reach its database or Redis.")
        finally:
            for task in (*self._lanes, *self._chores):
                task.cancel()
            for group in self.groups:
                with contextlib.suppress(*outage.REDIS_AWAY):
                    await self.channel_layer.group_discard(group, self.channel_name)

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
        self._chores.append(asyncio.create_task(self._guarded(work)))

    async def join(self, group: str) -> None:
        self.groups.append(group)
        await self.channel_layer.group_add(group, self.channel_name)

    async def _converse(self, receive: Any) -> None:
        await receive()  # the request to connect
        self.channel_name = await self.channel_layer.new_channel()
        self._lanes.append(asyncio.create_task(self._guarded(self._listen())))
        await self.connect()
        self._lanes.append(asyncio.create_task(self._work_off()))
        while (message := await receive())["type"] != "websocket.disconnect":
            await self._sort(message)
        self.gone = True
        for task in self._chores:
            task.cancel()
        await self._waiting.join()
        await self.disconnect(message["code"])

    async def _listen(self) -> None:
        while True:
            await self._sort(await self.channel_layer.receive(self.channel_name))

    async def _sort(self, message: dict[str, Any]) -> None:
        if not (self.cut_off or self.gone or await self.hurry(message)):
            self.later(message)

    async def _work_off(self) -> None:
        while message := await self._waiting.get():
            await self._guarded(getattr(self, get_handler_name(message))(message))
            self._waiting.task_done()

    async def _guarded(self, work: Coroutine[Any, Any, None]) -> None:
        try:
            await work
        except outage.DATABASE_AWAY as error:
            outage.note(error)
        except Exception:
            logger.exception("A %s's socket failed", self.kind)
            await self.cut(FAILED)
