"""What the protocols for one joint share. The robot shows the joint as a hand on x, at the end of its lever."""

import math
from dataclasses import dataclass
from typing import Self

from pydantic import JsonValue

from analytics.spectrum import Values
from devices.effects import Effects, EndStops
from devices.engine.log import EventLog
from devices.limits import Limits
from devices.messages.plan import Opening
from devices.motion import FORCE, POSITION, Motion
from devices.protocols.routine import Routine, Script
from devices.protocols.scripted import Miscalibration
from devices.visit.step import Findings

LEAST_RANGE_DEG = 5
_INSIDE = 0.95  # of the room: a hand that leans on an end stop must not trip the workspace


@dataclass(frozen=True)
class Joint:
    lever_m: float
    limits: Limits
    zero_m: float = 0.0

    @classmethod
    def of(cls, opening: Opening, findings: Findings) -> Self:
        assert opening.lever_m  # a rig without one is refused
        return cls(opening.lever_m, opening.limits, findings.get("zero_m", 0.0))

    @property
    def room_deg(self) -> tuple[float, float]:
        """How far the workspace and the participant's own limit let the joint go."""
        low_m, high_m = self.limits.workspace_min_m[0], self.limits.workspace_max_m[0]
        middle_m, reach_m = (low_m + high_m) / 2, _INSIDE * min((high_m - low_m) / 2, self.limits.range_m or math.inf)
        return self._degrees(middle_m - reach_m), self._degrees(middle_m + reach_m)

    def at_m(self, angle_deg: float) -> float:
        return self.zero_m + math.radians(angle_deg) * self.lever_m

    def angles_deg(self, motion: Motion) -> Values:
        return (motion[..., POSITION.start] - self.zero_m) * math.degrees(1 / self.lever_m)

    def torques_nm(self, motion: Motion) -> Values:
        return motion[..., FORCE.start] * self.lever_m

    def stops(self, low_deg: float, high_deg: float) -> EndStops:
        return EndStops(self.at_m(low_deg), self.at_m(high_deg))

    def setting(self, low_deg: float, high_deg: float) -> dict[str, JsonValue]:
        """What a scene needs to draw the joint."""
        return {"lever_m": self.lever_m, "zero_m": self.zero_m, "low_deg": low_deg, "high_deg": high_deg}

    def _degrees(self, x_m: float) -> float:
        return math.degrees((x_m - self.zero_m) / self.lever_m)


def find_range(
    routine: Routine, joint: Joint, duration_s: float, log: EventLog, findings: Findings, *, axis_lock: bool = False
) -> Script:
    """Sets `low_deg` and `high_deg`."""
    room_deg = joint.room_deg
    routine.setting = joint.setting(*room_deg)
    routine.effects = Effects(joint.limits.resting_damping_ns_m, stops=joint.stops(*room_deg), axis_lock=axis_lock)
    low_deg = high_deg = 0.0
    for _ in routine.wait(duration_s, "sweep"):
        angles_deg = joint.angles_deg(routine.motion)
        low_deg, high_deg = float(angles_deg.min(initial=low_deg)), float(angles_deg.max(initial=high_deg))
        yield
    low_deg, high_deg = round(max(low_deg, room_deg[0]), 1), round(min(high_deg, room_deg[1]), 1)
    if min(-low_deg, high_deg) < LEAST_RANGE_DEG:
        raise Miscalibration(f"The wrist did not move {LEAST_RANGE_DEG}° each way. Check the handle, and try again.")
    findings.update(low_deg=low_deg, high_deg=high_deg)
    text = f"Range: {-low_deg:.0f}° of extension and {high_deg:.0f}° of flexion."
    log.add("range", text, low_deg=low_deg, high_deg=high_deg)


@dataclass
class Pull:
    """One maximal effort against an end stop."""

    joint: Joint
    direction: int
    peak_nm: float = 0.0
    capped: bool = False

    @property
    def caveat(self) -> str:
        return " That is the ceiling, so the patient may be stronger." if self.capped else ""

    def run(self, routine: Routine, duration_s: float) -> Script:
        """It ends as soon as the effort reaches the force ceiling."""
        ceiling_nm = self.joint.limits.force_n * self.joint.lever_m
        routine.sound("go")
        for _ in routine.wait(duration_s, "pull", direction=self.direction):
            self.peak_nm = float((self.direction * self.joint.torques_nm(routine.motion)).max(initial=self.peak_nm))
            if self.peak_nm >= ceiling_nm:
                self.peak_nm, self.capped = ceiling_nm, True
                break
            yield
        routine.sound("done")
