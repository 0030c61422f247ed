"""FSI while the patient works, computed a little at a time so that the control loop is never held up."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from analytics.assessments.elbow_cycles import LONGEST_S, Cycle
from analytics.assessments.stepwise import Steps
from analytics.filters import Mains, Samples
from analytics.spectrum import Values
from devices.motion import MOTION_HZ
from devices.protocols.elbow.features import MARGIN, Stretch, elbow_muscles, measure
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.elbow.scoring import Scorer

_STEP_S = 0.01  # one step of work, of a millisecond or two, is done for each
_LOOK_EVERY = MOTION_HZ // 4  # rows
_MOST_ROWS = round(2 * LONGEST_S * MOTION_HZ)
_MOST_SKEW_S = 0.25  # a stream that is further behind the other has lost samples
_MOST_WAITING = 16  # cycles


class _Rows:
    """The latest rows of a stream, numbered from its first."""

    def __init__(self, columns: int) -> None:
        self.count = 0
        self._chunks = [np.empty((0, columns))]

    def add(self, rows: Samples) -> None:
        if len(rows):
            self._chunks.append(np.array(rows, dtype=np.float64))
            self.count += len(rows)

    def fill_to(self, count: int) -> None:
        self.add(np.full((count - self.count, self._chunks[0].shape[1]), np.nan))

    def since(self, first: int) -> Samples:
        """Earlier rows are forgotten."""
        rows = np.concatenate(self._chunks)
        self._chunks = [rows[len(rows) - max(0, self.count - first) :]]
        return self._chunks[0]


class LiveFreshness:
    def __init__(self, parameters: ElbowParameters, muscles: Sequence[str], rate_hz: float, mains_hz: Mains) -> None:
        self._parameters, self._rate_hz, self._mains_hz = parameters, rate_hz, mains_hz
        self._channels, self._muscles = len(muscles), elbow_muscles(muscles)
        self._scorer = Scorer(parameters)
        self._cycles = 0
        self._waiting: deque[tuple[int, Stretch, Cycle]] = deque(maxlen=_MOST_WAITING)
        self._work: Steps[tuple[int, float | None]] | None = None
        self._allowed_s = 0.0
        self._begin()

    def push(self, emg: Samples, angle_rad: Values, torque_nm: Values, elapsed_s: float) -> list[tuple[int, float]]:
        """Gives the number and FSI of each cycle that has been scored since the last call.

        The fresh cycles have no FSI, nor has one with unusable signals. With empty arrays it only goes on working.
        """
        self._emg.add(emg)
        self._joint.add(np.column_stack([angle_rad, torque_nm]))
        self._keep_in_step()
        if self._joint.count >= self._looked + _LOOK_EVERY:
            self._look(margin=MARGIN)
        return self._work_for(elapsed_s)

    def cut(self) -> None:
        """What comes next does not follow from what came before. A cycle that had just ended is still scored."""
        self._look(margin=0)
        self._begin()

    def _begin(self) -> None:
        self._emg, self._joint = _Rows(self._channels), _Rows(2)
        self._first = self._looked = self._taken = 0

    def _keep_in_step(self) -> None:
        emg_s, joint_s = self._emg.count / self._rate_hz, self._joint.count / MOTION_HZ
        if joint_s - emg_s > _MOST_SKEW_S:
            self._emg.fill_to(round(joint_s * self._rate_hz))
        elif emg_s - joint_s > _MOST_SKEW_S:
            self._joint.fill_to(round(emg_s * MOTION_HZ))

    def _look(self, margin: int) -> None:
        """Queues each new cycle that has that many rows after it."""
        first, self._looked = self._first, self._joint.count
        emg = self._emg.since(round(first * self._rate_hz / MOTION_HZ))
        stretch = Stretch(emg, self._joint.since(first), self._rate_hz)
        for cycle in stretch.cycles(self._parameters):
            if first + cycle.turn >= self._taken and cycle.end + margin <= len(stretch.joint):
                self._cycles += 1
                self._waiting.append((self._cycles, *stretch.around(cycle)))
                # This cycle's peak is kept, or the next would be judged as the first of a stretch.
                self._first, self._taken = first + max(0, cycle.start - MARGIN), first + cycle.end
        self._first = max(self._first, self._joint.count - _MOST_ROWS)

    def _work_for(self, elapsed_s: float) -> list[tuple[int, float]]:
        steps, self._allowed_s = divmod(self._allowed_s + elapsed_s, _STEP_S)
        scored = []
        for _ in range(math.floor(steps)):
            if not (self._work or self._waiting):
                break
            self._work = self._work or self._score(*self._waiting.popleft())
            try:
                next(self._work)
            except StopIteration as done:
                self._work = None
                scored.append(done.value)
        return [(number, fsi) for number, fsi in scored if fsi is not None]

    def _score(self, number: int, around: Stretch, cycle: Cycle) -> Steps[tuple[int, float | None]]:
        features = yield from measure(around, cycle, self._muscles, self._parameters, self._mains_hz)
        return number, (yield from self._scorer.score(features))
