"""Finds each flexion and the extension after it, from the elbow's angle."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from analytics.spectrum import Values

SHORTEST_S, LONGEST_S = 0.4, 16.0  # a third of the fastest beat's cycle, and twice the slowest's
_NEAR = 0.2  # of the least swing: this close to its lowest angle, the arm is straight
_TURNING_S = 0.3  # of a longer wait with the arm straight, this much belongs to the cycle on either side
_WHOLE = 0.85  # of the other movement: a first flexion or a last extension that is shorter was cut off


@dataclass(frozen=True)
class Cycle:
    """Rows of the angle. It flexes from `start` to `turn`, and extends from there to `end`."""

    start: int
    turn: int
    end: int

    def shifted(self, rows: int) -> "Cycle":
        return Cycle(self.start + rows, self.turn + rows, self.end + rows)


@dataclass(frozen=True)
class _Valley:
    lowest: float
    end: int
    """Of the cycle before it."""
    start: int
    """Of the cycle after it."""


def find_cycles(angle: Values, rate_hz: float, least_swing: float) -> list[Cycle]:
    """The whole cycles of an unbroken stretch, in which flexion is positive. It may hold NaN."""
    if not (turns := _turns(angle, least_swing)):
        return []
    between = itertools.pairwise([0, *turns, len(angle)])
    valleys = [_valley(angle, first, end, _NEAR * least_swing, round(_TURNING_S * rate_hz)) for first, end in between]
    cycles = []
    for turn, (before, after) in zip(turns, itertools.pairwise(valleys), strict=True):
        flexed, extended = angle[turn] - before.lowest, angle[turn] - after.lowest
        began_late = turn == turns[0] and flexed < _WHOLE * extended
        ended_early = turn == turns[-1] and extended < _WHOLE * flexed
        if not (began_late or ended_early) and SHORTEST_S <= (after.end - before.start) / rate_hz <= LONGEST_S:
            cycles.append(Cycle(before.start, turn, after.end))
    return cycles


def _valley(angle: Values, first: int, end: int, near: float, turning: int) -> _Valley:
    """Cycles meet in the middle of the time spent straight, which noise moves far less than it does the lowest row."""
    lowest = float(np.nanmin(angle[first:end]))
    straight = first + np.flatnonzero(angle[first:end] <= lowest + near)
    arrival, departure = int(straight[0]), int(straight[-1]) + 1
    middle = 0 if arrival == 0 else departure if departure == len(angle) else (arrival + departure) // 2
    return _Valley(lowest, min(middle, arrival + turning), max(middle, departure - turning))


def _turns(angle: Values, least_swing: float) -> list[int]:
    """The row of each peak that the angle both rose to and fell from by the least swing."""
    turns, rising, extreme, peak = [], False, math.inf, 0
    for row, value in enumerate(angle.tolist()):
        if value > extreme if rising else value < extreme:
            extreme, peak = value, row
        elif abs(value - extreme) >= least_swing:
            if rising:
                turns.append(peak)
            rising, extreme, peak = not rising, value, row
    return turns
