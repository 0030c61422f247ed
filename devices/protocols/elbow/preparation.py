"""Before the work: the lever arm, the maximal pulls, and a warm-up that gives the peak speed."""

import math
from functools import partial

from analytics.errors import InputError
from devices.effects import Effects
from devices.engine.log import EventLog
from devices.messages.plan import Opening
from devices.motion import VELOCITY
from devices.protocols.demands import require
from devices.protocols.elbow.load import cycle, flexion_nm, loaded
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.joint import Joint, Pull
from devices.protocols.routine import Routine, Script
from devices.protocols.scripted import Miscalibration, ScriptedStep
from devices.visit.measurement import Dial, Measurement
from devices.visit.rest import Rest
from devices.visit.step import Findings, Step

_BENDING_S = 3  # to bring the arm to the stop, which is not part of the pull
_RELAXING_S = 1
_LEAST_NM = 0.5
_PEAK_CYCLES = 5
_FASTEST = 2  # times the peak speed of a sine on the beat


def check_rig(parameters: ElbowParameters, opening: Opening) -> None:
    p, joint = parameters, Joint.of(opening, {})
    low_deg, high_deg = joint.room_deg
    if low_deg > -p.tolerance_deg or high_deg < p.range_deg + p.tolerance_deg:
        raise InputError(
            f"elbow needs room from {-p.tolerance_deg:g}° to {p.range_deg + p.tolerance_deg:g}°, "
            f"and this rig and participant have {low_deg:.0f}° to {high_deg:.0f}°"
        )
    require(
        opening, force_n=max(p.strongest_nm / joint.lever_m, p.extension_n), speed_m_s=_FASTEST * _paced_m_s(p, joint)
    )


def preparation(parameters: ElbowParameters, opening: Opening, log: EventLog, findings: Findings) -> list[Step]:
    p, joint = parameters, Joint.of(opening, findings)

    def keep(forearm_cm: float) -> None:
        findings["forearm_m"] = forearm_m = round(forearm_cm / 100, 4)
        log.add("lever", f"The lever arm is {forearm_cm:g} cm.", lever_m=forearm_m)

    steps: list[Step] = [
        Measurement("lever", Dial("Lever arm", "cm", round(100 * joint.lever_m, 1), 10, 45, 0.2), keep)
    ]
    for number in range(1, p.pulls + 1):
        pull = partial(_pull, number, p, joint, log, findings)
        steps.append(ScriptedStep("strength", f"Pull {number} of {p.pulls}", f"Start pull {number}", pull))
        steps.append(Rest("strength" if number < p.pulls else "warm-up", p.pull_rest_s, log))
    warm_up = ScriptedStep("warm-up", "Warm-up", "Start the warm-up", partial(_warm_up, p, joint, log, findings))
    return [*steps, warm_up, Rest("warm-up", p.pull_rest_s, log, until_recovered=True)]


def _pull(number: int, p: ElbowParameters, joint: Joint, log: EventLog, findings: Findings, routine: Routine) -> Script:
    routine.setting = joint.setting(0, p.range_deg)
    routine.effects = Effects(joint.limits.resting_damping_ns_m, stops=joint.stops(joint.room_deg[0], p.range_deg))
    pull = Pull(joint, 1)
    yield from pull.run(routine, _BENDING_S + p.pull_s)
    yield from routine.wait(_RELAXING_S, "relax")
    if pull.peak_nm < _LEAST_NM:
        raise Miscalibration("The robot felt no pull. Bend the arm to the stop, check the cuff, and try again.")
    forearm_m = findings["forearm_m"]
    force_n = pull.peak_nm / forearm_m
    log.add("pull", f"Pull {number}: {force_n:.0f} N.{pull.caveat}", force_n=force_n, torque_nm=pull.peak_nm)
    best_n = findings["strength_n"] = max(force_n, findings.get("strength_n", 0))
    if number == p.pulls:
        load_nm = flexion_nm(p, best_n, forearm_m)
        text = f"The highest pull is {best_n:.0f} N, so the load in flexion is {load_nm:.2f} N·m."
        log.add("strength", text, force_n=best_n, torque_nm=best_n * forearm_m, load_nm=load_nm)


def _warm_up(p: ElbowParameters, joint: Joint, log: EventLog, findings: Findings, routine: Routine) -> Script:
    """Against the light load both ways."""
    light_nm, paced_m_s = p.extension_n * findings["forearm_m"], _paced_m_s(p, joint)
    routine.setting, routine.effects = joint.setting(0, p.range_deg), loaded(p, joint, light_nm, light_nm, paced_m_s)
    peaks_m_s = [0.0] * p.warm_up_cycles

    def watch(number: int) -> bool:
        peaks_m_s[number] = float(abs(routine.motion[:, VELOCITY.start]).max(initial=peaks_m_s[number]))
        return True

    for number in range(p.warm_up_cycles):
        yield from cycle(routine, p, joint, routine.now_s + p.cycle_s, partial(watch, number))
    if (peak_m_s := max(peaks_m_s[:_PEAK_CYCLES])) < paced_m_s / 5:
        raise Miscalibration(
            "The arm hardly moved in the first five cycles. Show how to follow the beat, and try again."
        )
    findings["peak_m_s"] = peak_m_s
    peak_deg_s = math.degrees(peak_m_s / joint.lever_m)
    log.add("warmed_up", f"The warm-up is done. Its peak speed was {peak_deg_s:.0f}°/s.", peak_deg_s=peak_deg_s)


def _paced_m_s(p: ElbowParameters, joint: Joint) -> float:
    return math.pi * math.radians(p.range_deg) / p.cycle_s * joint.lever_m
