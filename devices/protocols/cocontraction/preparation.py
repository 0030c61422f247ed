"""The calibration: zero, range, resting EMG, maximal co-contraction and maximal torque."""

import math
from collections.abc import Generator
from dataclasses import dataclass, replace

import numpy as np

from analytics.quality import Quality
from analytics.spectrum import Values
from devices.effects import Effects, Oscillation, Spring
from devices.engine.log import EventLog
from devices.messages.plan import Opening
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.cocontraction.sensing import MUSCLES, Sensing
from devices.protocols.cocontraction.strength import between_stops, maximal_torques, note_torques
from devices.protocols.demands import require
from devices.protocols.joint import Joint, find_range
from devices.protocols.routine import Routine, Script
from devices.protocols.scripted import Miscalibration, ScriptedStep
from devices.visit.step import Findings, Step

_SETTLING_S = 1
_LEAST_CONTRAST = 2  # of maximal co-contraction over rest
_LEAST_NM = 0.1
_FASTEST_RAD_S = 8
_SHAKE_LAG_S = 0.03  # the shake's damping over its stiffness, which keeps a slack wrist from resonating


def check_rig(parameters: CocontractionParameters, opening: Opening) -> None:
    joint = Joint.of(opening, {})
    shake = _shake(parameters, joint, Effects())
    assert shake.spring
    assert shake.oscillation
    require(
        opening,
        force_n=max(parameters.strongest_nm / joint.lever_m, shake.spring.most_n + shake.oscillation.most_n),
        stiffness_n_m=shake.spring.stiffness_n_m,
        damping_ns_m=shake.damping_ns_m,
        speed_m_s=_FASTEST_RAD_S * joint.lever_m,
    )


def preparation(parameters: CocontractionParameters, opening: Opening, log: EventLog, findings: Findings) -> list[Step]:
    calibration = _Calibration(parameters, opening, log, findings)
    return [
        ScriptedStep("zero", "Resting position", "Start finding the resting position", calibration.zero),
        ScriptedStep("range", "Range of the wrist", "Start measuring the range", calibration.sweep),
        ScriptedStep("resting", "Resting EMG", "Start measuring the resting EMG", calibration.rest),
        ScriptedStep("stiffen", "Maximal co-contraction", "Start the shake", calibration.stiffen),
        ScriptedStep("strength", "Maximal torque", "Start the maximal torques", calibration.strength),
    ]


def _shake(p: CocontractionParameters, joint: Joint, free: Effects) -> Effects:
    """A spring at the zero plus a sine of force is a spring whose anchor swings, and needs no fast commands."""
    stiffness_n_m = p.shake_nm_rad / joint.lever_m**2
    swing_n = stiffness_n_m * math.radians(p.shake_deg) * joint.lever_m
    spring, oscillation = (
        Spring((joint.zero_m, 0, 0), stiffness_n_m, 2 * swing_n),
        Oscillation(swing_n, p.disturbance_hz),
    )
    return replace(free, damping_ns_m=_SHAKE_LAG_S * stiffness_n_m, spring=spring, oscillation=oscillation)


@dataclass(frozen=True)
class _Calibration:
    p: CocontractionParameters
    opening: Opening
    log: EventLog
    findings: Findings

    @property
    def joint(self) -> Joint:
        return Joint.of(self.opening, self.findings)

    def zero(self, routine: Routine) -> Script:
        joint = Joint.of(self.opening, {})
        routine.setting, routine.effects = joint.setting(*joint.room_deg), Effects(joint.limits.resting_damping_ns_m)
        yield from routine.wait(self.p.relax_s, "relax")
        zero_deg = round(float(joint.angles_deg(routine.hand)), 1)
        self.findings.update(zero_m=joint.at_m(zero_deg), zero_deg=zero_deg)
        self.log.add("zero", f"The wrist rests at {zero_deg:g}°.", zero_deg=zero_deg)

    def sweep(self, routine: Routine) -> Script:
        return find_range(routine, self.joint, self.p.sweep_s, self.log, self.findings)

    def rest(self, routine: Routine) -> Script:
        between_stops(routine, self.joint, self.findings)
        self._keep("resting", (yield from self._mean_envelope(routine, "relax", _SETTLING_S, self.p.relax_s)))

    def stiffen(self, routine: Routine) -> Script:
        routine.effects = _shake(self.p, self.joint, between_stops(routine, self.joint, self.findings))
        routine.sound("go")
        ramp_s = max(_SETTLING_S, self.opening.limits.rise_s)
        maximal = yield from self._mean_envelope(routine, "stiffen", ramp_s, self.p.shake_s)
        for name, level in zip(MUSCLES, maximal, strict=True):
            if not level > _LEAST_CONTRAST * self.findings[f"resting_{name}"]:
                raise Miscalibration(f"The {name} hardly worked in the shake. Check its electrode, and try again.")
        self._keep("maximal", maximal)

    def strength(self, routine: Routine) -> Script:
        between_stops(routine, self.joint, self.findings)
        flexion, extension = yield from maximal_torques(routine, self.p, self.joint)
        if min(flexion.peak_nm, extension.peak_nm) < _LEAST_NM:
            raise Miscalibration("The robot felt no push on one of the stops. Check the handle, and try again.")
        self.findings.update(flexion_nm=flexion.peak_nm, extension_nm=extension.peak_nm)
        note_torques(self.log, "before", flexion, extension)

    def _mean_envelope(
        self, routine: Routine, task: str, settling_s: float, duration_s: float
    ) -> Generator[None, None, Values]:
        sensing, pieces = Sensing(self.p, self.opening), []
        for gone_s in routine.lasting(settling_s + duration_s):
            routine.show(task, left_s=settling_s + duration_s - gone_s)
            yield
            envelope = sensing.push(routine.emg)
            if gone_s >= settling_s:
                pieces.append(envelope)
                if (quality := sensing.quality) is not Quality.GOOD:
                    raise Miscalibration(f"A wrist muscle's signal {quality.phrase}. Check it, and try again.")
        if not sum(map(len, pieces)):
            raise Miscalibration("No muscle signal arrived. Check the amplifier, and try again.")
        return np.asarray(np.concatenate(pieces).mean(axis=0))

    def _keep(self, what: str, levels: Values) -> None:
        by_muscle = dict(zip(MUSCLES, levels.tolist(), strict=True))
        self.findings.update({f"{what}_{name}": level for name, level in by_muscle.items()})
        unit = f" {self.opening.signal.unit}" if self.opening.signal.unit else ""
        text = f"{what.capitalize()} EMG: flexor {levels[0]:.3g}{unit}, extensor {levels[1]:.3g}{unit}."
        self.log.add(f"{what}_emg", text, **by_muscle)
