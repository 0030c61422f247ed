"""A Quattrocento's bytes as samples and gaps."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from devices.drivers.backlog import Piece
from devices.drivers.failures import DeviceError
from devices.drivers.tcp import Blocks

MICROVOLTS_PER_COUNT = 5e6 / 65536 / 150
COUNTER = -8
_WRAP = 1 << 16
_PROOF = 8  # consecutive counts after a jump; EMG that is read as the counter does not rise by one so often


class Decoder:
    """A jump in the counter is either lost samples or lost alignment. What follows it waits until that is clear."""

    def __init__(self, channel_set: int, columns: list[int]) -> None:
        self._blocks = Blocks(2 * channel_set)
        self._columns = columns
        self._unproven = np.empty((0, channel_set), "<i2")
        self._last_count: int | None = None

    def feed(self, data: bytes) -> list[Piece]:
        arrived = np.frombuffer(self._blocks.feed(data), "<i2").reshape(-1, self._unproven.shape[1])
        if self._follows_on(arrived):
            self._last_count = int(arrived[-1, COUNTER])
            return [arrived.take(self._columns, axis=1) * MICROVOLTS_PER_COUNT]
        rows = np.concatenate([self._unproven, arrived])
        if not len(rows):
            return []
        counts = rows[:, COUNTER].astype(int)
        lost = (np.diff(counts, prepend=counts[0] - 1 if self._last_count is None else self._last_count) - 1) % _WRAP
        jumped = lost > 0
        jumped[0] |= self._last_count is None  # the stream's beginning needs the same proof
        jumps = np.flatnonzero(jumped).tolist()
        if (np.diff(jumps) <= _PROOF).any() or (lost >= _WRAP // 2).any():
            raise DeviceError("its sample counter shows that the stream is out of step")

        proven = jumps[-1] if jumps and len(rows) - jumps[-1] <= _PROOF else len(rows)
        self._unproven = rows[proven:]
        pieces: list[Piece] = []
        for start, end in pairwise(sorted({0, proven, *jumps})):
            if lost[start]:
                pieces.append(int(lost[start]))
            pieces.append(rows[start:end, self._columns] * MICROVOLTS_PER_COUNT)
            self._last_count = int(counts[end - 1])
        return pieces

    def _follows_on(self, rows: NDArray[np.int16]) -> bool:
        """The usual case: nothing is lost, and nothing waits for proof."""
        if self._last_count is None or len(self._unproven) or not len(rows):
            return False
        expected = np.arange(self._last_count + 1, self._last_count + 1 + len(rows)).astype(rows.dtype)
        return expected.tobytes() == rows[:, COUNTER].tobytes()
