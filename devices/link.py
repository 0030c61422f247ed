"""The bridge's one outbound WebSocket. Nothing that happens here can change a force, but for a therapist's command."""

import asyncio
import contextlib
import itertools
import logging
import random
import sqlite3
import time
from collections import deque
from collections.abc import Callable, Sequence

import aiohttp

from devices.config import ServerConfig
from devices.journal import Entry, Journal
from devices.messages import wire
from devices.messages.allowance import Allowance
from devices.messages.commands import Action, Answer, Source
from devices.redirects import refuse_redirects

logger = logging.getLogger(__name__)

RIG_ROUTE = "/ws/rig/"
BACKLOG_PIECE_BYTES = 64 * 1024
"""The most that a live record can find ahead of it: half a second on a link of 1 Mbit/s."""
BATCHES_PER_S = 20
"""Of backlog."""
LIVE_BATCHES_PER_S = 50
COMMANDS_PER_S = 20
_LIVE_BYTES = wire.LARGEST_FRAME // 2
_LARGEST_RECORD = wire.LARGEST_FRAME - 100
_RETRY_S = (0.2, 0.5, 1, 2, 3)
_PING_S = 10
_GOODBYE = aiohttp.ClientWSTimeout(ws_close=0.5)
_REMEMBERED_COMMANDS = 1000


def link_request(server: ServerConfig) -> tuple[str, dict[str, str]]:
    """The address and the headers that open this rig's link."""
    return server.url.rstrip("/") + RIG_ROUTE, {"Authorization": f"Bearer {server.token}"}


class Link:
    """Sends new records as they are journalled, and the backlog in pieces between them."""

    def __init__(
        self,
        server: ServerConfig,
        journal: Journal,
        on_remote: Callable[[wire.Remote], None],
        heartbeat: Callable[[], wire.Heartbeat],
    ) -> None:
        self.online = False
        self._server = server
        self._journal = journal
        self._on_remote = on_remote
        self._heartbeat = heartbeat
        self._live: deque[Entry] = deque()
        self._answers: deque[Answer] = deque()
        self._behind = False
        self._wake = asyncio.Event()
        self._batches = itertools.count()
        self._in_flight: dict[int, tuple[list[int], asyncio.Event]] = {}
        self._seen: deque[str] = deque(maxlen=_REMEMBERED_COMMANDS)
        self._commands = Allowance(COMMANDS_PER_S, 5 * COMMANDS_PER_S)
        self._trouble = ""

    @property
    def settled(self) -> bool:
        """True when nothing more will reach the server on this connection."""
        return not (self.online and (self._live or self._in_flight or self._behind))

    def offer(self, entries: Sequence[Entry]) -> None:
        """While offline they simply stay in the journal, as backlog."""
        if self.online:
            self._live += entries
            self._wake.set()

    def answer(self, answer: Answer) -> None:
        if self.online and answer.action is not Action.WATCH:
            self._answers.append(answer)
            self._wake.set()

    async def run(self) -> None:
        """Stay connected until cancelled."""
        failures, timeout = 0, aiohttp.ClientTimeout(total=_PING_S)
        async with aiohttp.ClientSession(timeout=timeout, middlewares=[refuse_redirects]) as client:
            while True:
                try:
                    await self._converse(client)
                except* (aiohttp.ClientError, OSError, sqlite3.Error, wire.WireError) as errors:
                    self._note(errors.exceptions[0])
                except* Exception:  # whatever a server sends, the loop beside the patient must go on
                    logger.exception("The link failed")
                failures, self.online = 0 if self.online else failures + 1, False
                self._live.clear()
                self._answers.clear()
                self._in_flight.clear()
                # Rigs that lost their server together must not all come back in the same instant.
                await asyncio.sleep(_RETRY_S[min(failures, len(_RETRY_S) - 1)] * random.uniform(0.5, 1))

    async def _converse(self, client: aiohttp.ClientSession) -> None:
        url, headers = link_request(self._server)
        async with (
            client.ws_connect(
                url, headers=headers, heartbeat=_PING_S, max_msg_size=wire.LARGEST_FRAME, timeout=_GOODBYE
            ) as socket,
            asyncio.TaskGroup() as tasks,
        ):
            logger.info("Connected to %s", self._server.url)
            self.online, self._behind, self._trouble = True, True, ""
            tasks.create_task(self._beat(socket))
            tasks.create_task(self._send_live(socket))
            tasks.create_task(self._send_backlog(socket))
            async for frame in socket:
                if frame.type is aiohttp.WSMsgType.BINARY:
                    await self._receive(wire.decode(frame.data, wire.DOWNWARD))
                await asyncio.sleep(0)  # frames that are already here would otherwise keep the control loop waiting
            raise ConnectionError(f"the server closed the link with code {socket.close_code}")

    async def _beat(self, socket: aiohttp.ClientWebSocketResponse) -> None:
        while True:
            await socket.send_bytes(wire.encode(self._heartbeat()))
            await asyncio.sleep(wire.HEARTBEAT_S)

    async def _send_live(self, socket: aiohttp.ClientWebSocketResponse) -> None:
        while await self._wake.wait():
            self._wake.clear()
            while self._answers:
                await socket.send_bytes(wire.encode(self._answers.popleft()))
            while self._live:
                batch = [self._live.popleft()]
                size = len(batch[0].packed)
                while self._live and (size := size + len(self._live[0].packed)) <= _LIVE_BYTES:
                    batch.append(self._live.popleft())
                await self._send(socket, batch)
                await asyncio.sleep(1 / LIVE_BATCHES_PER_S)

    async def _send_backlog(self, socket: aiohttp.ClientWebSocketResponse) -> None:
        after, newest = 0, await self._journal.newest()
        while batch := await self._journal.read(after, newest, BACKLOG_PIECE_BYTES):
            stored = await self._send(socket, batch)
            await asyncio.sleep(1 / BATCHES_PER_S)
            await stored.wait()  # one piece at a time, so that live records never queue behind more than one
            after = batch[-1].position
        self._behind = False

    async def _send(self, socket: aiohttp.ClientWebSocketResponse, entries: list[Entry]) -> asyncio.Event:
        number, stored = next(self._batches), asyncio.Event()
        if len(entries[0].packed) > _LARGEST_RECORD:  # it would break every connection, and hold up all behind it
            self._note("a record is too large for the link, so it stays in the journal")
            stored.set()
            return stored
        self._in_flight[number] = [entry.position for entry in entries], stored
        await socket.send_bytes(wire.encode(wire.Records(batch=number, records=tuple(e.packed for e in entries))))
        return stored

    async def _receive(self, message: wire.Downward) -> None:
        match message:
            case wire.Worklist():
                with contextlib.suppress(sqlite3.Error):  # a full disk must not cut the therapist off
                    await self._journal.keep_plans(message.plans)
            case wire.Remote():
                self._obey(message)
            case wire.Stored() if message.batch in self._in_flight:
                positions, stored = self._in_flight[message.batch]
                rejected = dict(message.rejected)
                for reason in set(rejected.values()):
                    self._note(f"the server rejected a record, which stays in the journal: {reason}")
                with contextlib.suppress(sqlite3.Error):  # they are then sent again, which changes nothing
                    await self._journal.prune([at for index, at in enumerate(positions) if index not in rejected])
                del self._in_flight[message.batch]
                stored.set()

    def _obey(self, remote: wire.Remote) -> None:
        # Whatever the server claims, it speaks for a therapist: it can never pose as someone at the rig.
        text = remote.command.text if remote.command.action is Action.MESSAGE else ""
        command = remote.command.model_copy(update={"source": Source.THERAPIST, "text": text})
        if command.action is not Action.WATCH:  # which is harmless twice, and so frequent that it would crowd out ids
            if command.id in self._seen:
                return
            self._seen.append(command.id)
        if time.monotonic() > remote.expires_s:
            self.answer(command.answer("refused", "It reached the rig too late. Send it again."))
        elif not self._commands.spend() and command.action not in (Action.STOP, Action.PAUSE):
            self.answer(command.answer("refused", "That was too many commands at once."))
        else:
            self._on_remote(remote.model_copy(update={"command": command}))

    def _note(self, trouble: object) -> None:
        if isinstance(trouble, aiohttp.WSServerHandshakeError) and trouble.status == 403:
            trouble = "the server does not accept this rig's token"
        if (text := str(trouble) or type(trouble).__name__) != self._trouble:
            self._trouble = text
            logger.warning("Link to %s: %s", self._server.url, text)
