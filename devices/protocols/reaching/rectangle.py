"""The rectangle, and one lap of it."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.spectrum import Values
from devices.effects import Effects, Spring
from devices.limits import Vector
from devices.messages.plan import Opening
from devices.motion import POSITION
from devices.protocols.reaching.parameters import ReachingParameters
from devices.protocols.routine import Routine, Script

PATIENCE_S = 60
"""For the patient to set off along a side."""
HOMING_S = 4
_CORNERS = np.array(
    [[-1, 1], [1, 1], [1, -1], [-1, -1]]
)  # for the right arm: near left, far left, far right, near right


def minimum_jerk(share: float) -> float:
    return share**3 * (10 - 15 * share + 6 * share**2)


def corners_m(parameters: ReachingParameters, opening: Opening, height_m: float | None = None) -> list[Vector]:
    """Around the middle of the workspace."""
    x_m, y_m, z_m = (np.add(opening.limits.workspace_min_m, opening.limits.workspace_max_m) / 2).tolist()
    mirror = -1 if opening.plan.side == "left" else 1
    half_m = (_CORNERS * [parameters.depth_m / 2, mirror * parameters.width_m / 2]).tolist()
    return [(x_m + away_m, y_m + left_m, z_m if height_m is None else height_m) for away_m, left_m in half_m]


@dataclass(frozen=True)
class Side:
    start_s: float
    lag_cm: float


@dataclass(frozen=True)
class Course:
    """`share` gives the share of the spring that is wanted now."""

    routine: Routine
    parameters: ReachingParameters
    corners_m: Values
    share: Callable[[], float]

    @classmethod
    def lay_out(
        cls, routine: Routine, parameters: ReachingParameters, corners: list[Vector], share: Callable[[], float]
    ) -> Self:
        routine.setting |= {"corners": [[x_m, y_m] for x_m, y_m, _ in corners]}
        return cls(routine, parameters, np.array(corners), share)

    def go_home(self) -> Script:
        """From wherever the hand is, so that the spring begins slack."""
        routine = self.routine
        routine.effects = Effects(self.parameters.damping_ns_m)
        for _ in routine.wait(HOMING_S, "home"):
            if len(routine.motion):
                break
            yield
        start_m = routine.hand[POSITION].copy()
        for gone_s in routine.lasting(HOMING_S):
            self._guide("home", 0, start_m + minimum_jerk(gone_s / HOMING_S) * (self.corners_m[0] - start_m))
            yield

    def rest(self, duration_s: float) -> Script:
        for gone_s in self.routine.lasting(duration_s):
            self._guide("rest", 0, self.corners_m[0], left_s=duration_s - gone_s)
            yield

    def travel(self, side: int) -> Generator[None, None, Side | None]:
        """None if the patient never set off."""
        routine, p = self.routine, self.parameters
        start_m, way_m = self.corners_m[side], self.corners_m[(side + 1) % 4] - self.corners_m[side]
        along = way_m / np.linalg.norm(way_m)
        for _ in routine.lasting(PATIENCE_S):
            self._guide("wait", side, start_m)
            yield
            if (routine.hand[POSITION] - start_m) @ along >= p.start_m:
                break
        else:
            return None
        start_s, lags_m = routine.now_s, []
        for gone_s in routine.lasting(p.side_s):
            guide_m = start_m + minimum_jerk(gone_s / p.side_s) * way_m
            lags_m.append(float((guide_m - routine.hand[POSITION]) @ along))
            self._guide("move", side, guide_m, lag_m=lags_m[-1])
            yield
        routine.sound("hit")
        return Side(start_s, round(100 * float(np.mean(lags_m)), 2))

    def _guide(self, task: str, side: int, at_m: Values, **more: float) -> None:
        p, share, (x_m, y_m, z_m) = self.parameters, self.share(), at_m.tolist()
        spring = Spring((x_m, y_m, z_m), share * p.stiffness_n_m, share * p.most_pull_n)
        self.routine.effects = Effects(p.damping_ns_m, spring=spring, inertia_kg=p.inertia_kg)
        self.routine.show(task, side=side, guide=[x_m, y_m], **more)
