"""Turns readings that arrive when they can into motion at a steady rate."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from devices.motion import MOTION_HZ, NO_MOTION, TIME, Motion

_LONGEST_BRIDGED_S = 0.5  # across a longer silence a straight line would be invention
_MOST_UNREAD = 2000


class Track:
    def __init__(self) -> None:
        self._readings: deque[tuple[float, ...]] = deque(maxlen=_MOST_UNREAD)
        self._next_tick = -math.inf

    def add(self, at_s: float, position: Sequence[float], velocity: Sequence[float], force: Sequence[float]) -> None:
        if self._readings and at_s - self._readings[-1][TIME] > _LONGEST_BRIDGED_S:
            self._readings.clear()
        self._readings.append((at_s, *position, *velocity, *force))

    def read(self, now_s: float, ahead_s: float) -> Motion:
        """Timed on the clock of `now_s`, which is `ahead_s` ahead of the readings' own.

        Interpolated, and never past the newest reading: a silent robot gives no rows.
        """
        if not self._readings:
            return NO_MOTION
        oldest_s, newest_s = self._readings[0][TIME] + ahead_s, self._readings[-1][TIME] + ahead_s
        unbroken = oldest_s - self._next_tick / MOTION_HZ < _LONGEST_BRIDGED_S / 2
        first = self._next_tick if unbroken else math.ceil(oldest_s * MOTION_HZ)
        last = math.floor(min(now_s, newest_s) * MOTION_HZ)
        if last < first:
            return NO_MOTION
        self._next_tick = last + 1
        return np.array([self._row(tick / MOTION_HZ, ahead_s) for tick in range(int(first), last + 1)], np.float64)

    def _row(self, at_s: float, ahead_s: float) -> list[float]:
        """Forgets the readings that no later row needs. For a row or two, plain floats are quicker than arrays."""
        readings = self._readings
        while len(readings) > 1 and readings[1][TIME] + ahead_s <= at_s:
            readings.popleft()
        before_s, *before = readings[0]
        if len(readings) == 1 or at_s - ahead_s <= before_s:
            return [at_s, *before]
        after_s, *after = readings[1]
        share = (at_s - ahead_s - before_s) / (after_s - before_s) if after_s > before_s else 1
        return [at_s, *(old + share * (new - old) for old, new in zip(before, after, strict=True))]
