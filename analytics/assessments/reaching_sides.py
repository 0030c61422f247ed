"""Finds the sides, laps and trials in the path of a hand that travels a rectangle, of any size and either way round."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analytics.assessments.offline import low_pass, pieces
from analytics.spectrum import Values

SIDES = (1, 2, 3, 4)

_SMOOTHING_HZ = 2
_MOVING = 0.2  # of the hand's top speed
_LEAST_SQUARENESS = 0.5  # 1 for travel along two perpendicular axes only, and 0 for a circle
_SHORTEST_SIDE_M = 0.02
_CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
"""Anticlockwise, in a frame where the rectangle is the unit square and its first axis is the one nearest to +x."""
_NEAR = 0.3  # of a side: within it, the hand is at a corner
_TIMED = 0.1  # a side is timed from this share of its length to as far from its end
_UNTIMED = 0.487  # on a minimum-jerk path, each of those ends takes this share of the time between them

Path = NDArray[np.complex128]
"""x + iy, in metres."""


@dataclass(frozen=True)
class Side:
    """Side 1 is the one that leads away from the patient. All three numbers count from 1."""

    trial: int
    lap: int
    side: int
    start_s: float
    end_s: float


@dataclass(frozen=True)
class _Move:
    piece: int
    corner: int
    """The one that it leaves."""
    anticlockwise: bool
    start_s: float
    end_s: float

    @property
    def side(self) -> int:
        return (self.corner if self.anticlockwise else 3 - self.corner) + 1


def find_sides(x_m: Values, y_m: Values, rate_hz: float, cuts_s: Sequence[float], rest_s: float) -> list[Side]:
    """A cut, or a rest longer than `rest_s`, starts a new trial. A move against the usual direction is no side."""
    smooth = low_pass(np.column_stack([x_m, y_m]), rate_hz, _SMOOTHING_HZ, cuts_s=cuts_s)
    path = smooth[:, 0] + 1j * smooth[:, 1]
    parts = pieces(len(path), rate_hz, cuts_s)
    steps = np.diff(path, append=np.nan)
    steps[[rows.stop - 1 for rows in parts]] = np.nan
    if (square := _on_unit_square(path, steps)) is None:
        return []
    moves = [move for rows in parts for move in _moves(square, rows, rate_hz)]
    anticlockwise = 2 * sum(move.anticlockwise for move in moves) > len(moves)
    return list(_numbered([move for move in moves if move.anticlockwise == anticlockwise], rest_s))


def _on_unit_square(path: Path, steps: Path) -> Values | None:
    """The edges are where the hand moves, so that rests and strays do not shift them."""
    lengths = np.nan_to_num(np.abs(steps))
    if not lengths.any():
        return None
    moving = lengths > _MOVING * np.percentile(lengths, 99)
    # Four times its angle is the same for a step along any of a rectangle's sides.
    alignment = np.average(np.exp(4j * np.angle(steps[moving])), weights=lengths[moving])
    turned = path * np.exp(-1j * np.angle(alignment) / 4)
    headings = np.round((np.angle(steps[moving]) - np.angle(alignment) / 4) / (np.pi / 2)) % 4
    if abs(alignment) < _LEAST_SQUARENESS or len(np.unique(headings)) < len(SIDES):
        return None
    along = [turned[moving][headings == heading] for heading in range(4)]
    edges = np.sort([[np.median(along[h].real) for h in (1, 3)], [np.median(along[h].imag) for h in (0, 2)]])
    size_m = edges[:, 1] - edges[:, 0]
    if size_m.min() < _SHORTEST_SIDE_M:
        return None
    return np.asarray((np.column_stack([turned.real, turned.imag]) - edges[:, 0]) / size_m)


def _moves(square: Values, rows: slice, rate_hz: float) -> Iterator[_Move]:
    """From each corner to a neighbouring one."""
    piece = square[rows]
    at, corners = np.nonzero(np.abs(piece[:, None] - _CORNERS).max(axis=2) < _NEAR)
    firsts = [*np.flatnonzero(np.diff(corners, prepend=-1)), len(at)]
    for first, following, end in zip(firsts, firsts[1:], firsts[2:], strict=False):
        origin, goal = corners[first], corners[following]
        if (goal - origin) % 2:
            before, after = at[first:following], at[following:end]
            direction = _CORNERS[goal] - _CORNERS[origin]
            behind = before[(piece[before] - _CORNERS[origin]) @ direction < _TIMED]
            arrived = after[(_CORNERS[goal] - piece[after]) @ direction < _TIMED]
            left, came = behind[-1] if len(behind) else before[0], arrived[0] if len(arrived) else after[-1]
            untimed = _UNTIMED * (came - left)
            # Whatever its speed, a side does not reach back past the hand's coming to a corner, or on past its leaving.
            start, stop = max(left - untimed, before[0]), min(came + untimed, after[-1])
            times_s = (float(rows.start + row) / rate_hz for row in (start, stop))
            yield _Move(rows.start, int(origin), bool((goal - origin) % 4 == 1), *times_s)


def _numbered(moves: list[_Move], rest_s: float) -> Iterator[Side]:
    """Sides that would overlap meet half way."""
    meetings_s = [(earlier.end_s + later.start_s) / 2 for earlier, later in itertools.pairwise(moves)]
    trial = lap = 0
    for last, move, from_s, to_s in zip([None, *moves], moves, [0, *meetings_s], [*meetings_s, np.inf], strict=False):
        if last is None or move.piece != last.piece or move.start_s - last.end_s > rest_s:
            trial, lap = trial + 1, 1
        elif move.side <= last.side:
            lap += 1
        yield Side(trial, lap, move.side, max(move.start_s, from_s), min(move.end_s, to_s))
