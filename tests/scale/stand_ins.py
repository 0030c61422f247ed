"""Rigs and live views light enough to run by the hundred. A rig has the bridge's link, and a journal in memory."""

import asyncio
import contextlib
import itertools
import json
import time
import uuid

import aiohttp

from devices.config import ServerConfig
from devices.journal import Entry
from devices.link import Link
from devices.messages import wire
from devices.messages.records import chain
from devices.simulator.headless import simulated_plan, simulated_rig

CYCLE_S, CYCLES_A_RECORD = 0.01, 20
"""As the bridge has them."""


class Recording:
    """The records that a bridge cuts from a simulated rower, raw EMG and all."""

    def __init__(self, parameters, seconds):
        rig, plan = simulated_rig(report_at_s=()), simulated_plan("rowing", "detected", 0, parameters)
        rig.turn(0)
        rig.open_session(plan)
        self.session, self.records, self.cut_s = plan.session, [], []
        for cycle in range(1, round(seconds / CYCLE_S)):
            rig.turn(cycle * CYCLE_S)
            if record := rig.take_record(due=cycle % CYCLES_A_RECORD == 0):
                self.records.append(record)
                self.cut_s.append(cycle * CYCLE_S)
        self.packed = [record.pack() for record in self.records]
        self.events = [event.number for record in self.records for event in record.events]


class MemoryJournal:
    def __init__(self):
        self.entries, self.written = {}, 0

    def append(self, packed):
        self.written += 1
        self.entries[self.written] = entry = Entry(self.written, packed)
        return entry

    async def keep_plans(self, plans):
        pass

    async def newest(self):
        return self.written

    async def read(self, after, up_to, most_bytes):
        wanted = [entry for position, entry in self.entries.items() if after < position <= up_to]
        sizes = itertools.accumulate(len(entry.packed) for entry in wanted)
        return [entry for entry, size in zip(wanted, sizes, strict=True) if size <= most_bytes]

    async def prune(self, positions):
        for position in positions:
            self.entries.pop(position, None)


class StandInRig:
    """It answers every command with "done"."""

    def __init__(self, url, account, recording):
        self.session, self.recording = account.plans[0].session, recording
        self.journal, self.commands, self._checksum = MemoryJournal(), [], ""
        self.link = Link(ServerConfig(url=url, token=account.token), self.journal, self._obey, self._heartbeat)

    async def run(self):
        while True:
            self._linking = asyncio.create_task(self.link.run())
            try:
                await asyncio.wait([self._linking])
            finally:
                self._linking.cancel()

    async def drop_link(self):
        """It connects again by itself."""
        self._linking.cancel()
        await asyncio.wait([self._linking])

    def cut(self, count=1):
        """Journals and offers its next records."""
        for number in range(self.journal.written, min(self.journal.written + count, len(self.recording.records))):
            record, packed = self.recording.records[number], self.recording.packed[number]
            if record.last:
                packed = record.model_copy(update={"checksum": self._checksum}).pack()
            packed = packed.replace(self.recording.session.encode(), self.session.encode())
            self._checksum = chain(self._checksum, packed)
            self.link.offer([self.journal.append(packed)])

    @property
    def active_s(self):
        return self.recording.records[self.journal.written - 1].status.active_s

    def _obey(self, remote):
        self.commands.append(remote.command.action)
        self.link.answer(remote.command.answer("done"))

    def _heartbeat(self):
        return wire.Heartbeat(clock_s=time.monotonic(), simulated=True)


class StandInView:
    """Does what the page's script does, and connects again when it is closed."""

    def __init__(self, url, session, cookie, on_news=lambda message: None):
        self._address, self._on_news = f"{url}/ws/sessions/{session}/", on_news
        self._headers = {"Origin": url, "Cookie": f"rehab_session={cookie}"}
        self.status, self.company, self.answers, self.events = {}, {}, {}, set()
        self.connections = self.snapshots = self.updates = self.with_telemetry = self.checks = 0
        self.reading = asyncio.Event()
        self.reading.set()

    async def run(self):
        async with aiohttp.ClientSession(headers=self._headers) as client:
            while True:
                with contextlib.suppress(aiohttp.ClientError, ConnectionError):
                    async with client.ws_connect(self._address, max_msg_size=0) as self._socket:
                        self.connections, self._unseen = self.connections + 1, 0
                        async for frame in self._socket:
                            await self._take(json.loads(frame.data))
                            await self.reading.wait()
                await asyncio.sleep(0.5)

    async def ask(self, action, **details):
        """Returns the id that its answer will have."""
        await self._socket.send_json({"id": (ask_id := uuid.uuid4().hex), "action": action, **details})
        return ask_id

    async def _take(self, message):
        if message["type"] == "alive":
            self.company, self.checks = message, self.checks + 1
        elif message["type"] == "answer":
            self.answers[message["id"]] = message
        else:
            self.status = message["status"]
            self.events |= {event["number"] for event in message["events"]}
            self._on_news(message)
            if message["type"] == "snapshot":
                self.snapshots += 1
            else:
                self.updates += 1
                self.with_telemetry += message["telemetry"] is not None
                self._unseen = (self._unseen + 1) % 5
                if not self._unseen:
                    await self._socket.send_str("seen 5")


@contextlib.asynccontextmanager
async def in_background():
    """Yields a function that starts a coroutine. They are all cancelled at the end."""
    tasks = []
    async with asyncio.TaskGroup() as group:
        try:
            yield lambda coroutine: tasks.append(group.create_task(coroutine))
        finally:
            for task in tasks:
                task.cancel()
