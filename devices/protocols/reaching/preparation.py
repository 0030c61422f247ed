"""Before the reaching: the height of the rectangle, and a practice lap."""

import math

from devices.engine.log import EventLog
from devices.messages.plan import Opening
from devices.protocols.demands import require, require_room
from devices.protocols.reaching.parameters import ReachingParameters
from devices.protocols.reaching.rectangle import PATIENCE_S, Course, corners_m
from devices.protocols.routine import Routine, Script
from devices.protocols.scripted import Miscalibration, ScriptedStep
from devices.safety import outside
from devices.visit.measurement import Dial, Measurement
from devices.visit.step import Findings, Step

_PEAK_OVER_MEAN = 1.875  # of the speed on a minimum-jerk path
_MARGIN_M = 0.02  # for a hand that strays from its guide


def check_rig(parameters: ReachingParameters, opening: Opening) -> None:
    p = parameters
    require(opening, force_n=p.most_pull_n, stiffness_n_m=p.stiffness_n_m, damping_ns_m=p.damping_ns_m)
    require(opening, inertia_kg=p.inertia_kg, speed_m_s=_PEAK_OVER_MEAN * max(p.width_m, p.depth_m) / p.side_s)
    require_room(opening, f"a rectangle of {p.width_m:g} × {p.depth_m:g} m", corners_m(_widened(p), opening))


def preparation(parameters: ReachingParameters, opening: Opening, log: EventLog, findings: Findings) -> list[Step]:
    def keep(height_cm: float) -> None:
        findings["height_m"] = height_cm / 100
        log.add("height", f"The rectangle lies at a height of {height_cm:g} cm.", height_m=height_cm / 100)

    def practise(routine: Routine) -> Script:
        course = Course.lay_out(routine, parameters, corners_m(parameters, opening, findings["height_m"]), lambda: 1)
        yield from course.go_home()
        for side in range(4):
            if not (yield from course.travel(side)):
                raise Miscalibration(
                    f"The patient did not set off within {PATIENCE_S} s. Show them how, and try again."
                )
        log.add("practised", "The practice lap is done.")

    height = Measurement("height", _height_dial(parameters, opening), keep)
    return [height, ScriptedStep("practice", "Practice", "Start the practice lap", practise)]


def _height_dial(parameters: ReachingParameters, opening: Opening) -> Dial:
    """It offers only heights at which the whole rectangle fits."""
    limits, middle_cm = opening.limits, 100 * corners_m(parameters, opening)[0][2]
    low_m, high_m = limits.workspace_min_m[2] + _MARGIN_M, limits.workspace_max_m[2] - _MARGIN_M
    heights_cm = range(math.ceil(100 * low_m), math.floor(100 * high_m) + 1)
    fitting = [cm for cm in heights_cm if not outside(limits, corners_m(_widened(parameters), opening, cm / 100))]
    return Dial(
        "Shoulder height", "cm", round(middle_cm), min(fitting, default=middle_cm), max(fitting, default=middle_cm)
    )


def _widened(p: ReachingParameters) -> ReachingParameters:
    return p.model_copy(update={"width_m": p.width_m + 2 * _MARGIN_M, "depth_m": p.depth_m + 2 * _MARGIN_M})
