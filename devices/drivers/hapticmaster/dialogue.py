"""Requests to a HapticMaster, each with its reply."""

import asyncio
import contextlib
import math
import time

from devices.drivers.hapticmaster.wire import Replies, frame, parse_text
from devices.drivers.tcp import Connection

_COURTESY_S = 0.01


class Dialogue:
    def __init__(self, connection: Connection, timeout_s: float) -> None:
        self._connection = connection
        self._timeout_s = timeout_s
        self._replies = Replies()
        self._unanswered = 0

    async def ask(self, request: str) -> str:
        """May be cancelled: the reply that is then still owed is skipped by the next call."""
        if self._unanswered:
            # No known client has two requests under way, so avoid that. But a stop cannot wait long.
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_COURTESY_S):
                    await self._last_reply()
        self._connection.send(frame(request))
        self._unanswered += 1
        return parse_text(await self._last_reply(time.monotonic() + self._timeout_s))

    def end_with(self, request: str) -> None:
        self._connection.send(frame(request))
        self._connection.close()

    async def _last_reply(self, due_s: float = math.inf) -> bytes:
        while True:
            if (reply := self._replies.take()) is None:
                self._replies.feed(await self._connection.receive(due_s))
                continue
            self._unanswered -= 1
            if not self._unanswered:
                return reply
