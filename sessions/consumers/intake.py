"""One rig's records, from their arrival until they are stored, acknowledged and shown."""

import contextlib
import time
from collections import deque
from collections.abc import Awaitable, Callable
from dataclasses import dataclass

from devices.messages import wire
from sessions import live, metrics
from sessions.consumers import outage
from sessions.consumers.batcher import database_batcher
from sessions.consumers.layer import tell_group
from sessions.ingest import Receipt, ingest, ingest_together
from sessions.models import Rig

MOST_HELD_BYTES = 16 * wire.LARGEST_FRAME
"""Minutes of a session. Past it the link is closed, and the records wait in the rig's journal."""

_WRITER = database_batcher(ingest_together, every_s=0.04)
"""Half of what a batch costs does not depend on its size. A longer wait would save more, and show in the live view."""


@dataclass(frozen=True)
class _Frame:
    message: wire.Records
    size: int
    arrived_s: float


class Intake:
    def __init__(self, rig: Rig, say: Callable[[wire.Stored], Awaitable[None]], give_up: Callable[[], bool]) -> None:
        self._rig = rig
        self._say = say
        self._give_up = give_up
        self._held: deque[_Frame] = deque()
        self._held_bytes = 0

    def take(self, message: wire.Records, size: int) -> bool:
        """False if too much is held already."""
        self._held.append(_Frame(message, size, time.monotonic()))
        self._held_bytes += size
        return self._held_bytes <= MOST_HELD_BYTES

    async def store(self) -> None:
        """Takes several frames at once, so that a rig that has fallen behind catches up."""
        if not (frames := self._oldest()):
            return
        receipt = await self._stored([packed for frame in frames for packed in frame.message.records])
        first = 0
        for frame in frames:
            own = range(first, first := first + len(frame.message.records))
            rejected = tuple((index - own.start, why) for index, why in receipt.rejected if index in own)
            await self._say(wire.Stored(batch=frame.message.batch, rejected=rejected))
            metrics.STORING.observe(time.monotonic() - frame.arrived_s)
        metrics.RECORDS.labels("stored").inc(first - len(receipt.rejected))
        metrics.RECORDS.labels("rejected").inc(len(receipt.rejected))
        for session_id, update in receipt.updates.items():
            await tell_group(live.group_of(session_id), live.announcement(update))

    def _oldest(self) -> list[_Frame]:
        frames, size = [], 0
        while self._held and size < wire.LARGEST_FRAME // 4:
            frames.append(self._held.popleft())
            size += frames[-1].size
        self._held_bytes -= size
        return frames

    async def _stored(self, packed: list[bytes]) -> Receipt:
        with contextlib.suppress(Exception):  # the fault may be another rig's; if it is this one's, it comes again
            if receipt := await _WRITER.submit((self._rig, packed)):
                return receipt
        metrics.STORED_ALONE.inc()
        return await outage.patiently(ingest, self._rig, packed, give_up=self._give_up)
