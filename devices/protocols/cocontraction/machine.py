"""Blocks of holds and of tracking in turn, and then the maximal torques again."""

import math
from dataclasses import replace
from statistics import fmean

from analytics.assessments.tracking import sine_target
from analytics.filters import Samples
from devices.effects import Effects, Oscillation
from devices.engine.log import EventLog
from devices.messages.plan import Opening
from devices.motion import MOTION_HZ, Motion
from devices.protocols.cocontraction.disturbance import Disturbance
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.cocontraction.strength import between_stops, maximal_torques, note_torques
from devices.protocols.joint import Joint
from devices.protocols.routine import Script
from devices.protocols.scripted import ScriptedMachine
from devices.visit.step import Findings

_WAYS = {1: "flexion", -1: "extension"}
_TOLD_EVERY_S = 1


class Cocontraction(ScriptedMachine):
    def __init__(
        self, parameters: CocontractionParameters, opening: Opening, log: EventLog, findings: Findings
    ) -> None:
        super().__init__(log)
        self._p = parameters
        self._opening = opening
        self._findings = findings
        self._disturbance = Disturbance(parameters, opening, log, findings)
        self.routine.setting = self._joint.setting(*self._joint.room_deg)

    def on_cycle(self, emg: Samples, motion: Motion) -> None:
        """Silence is timed by the robot's samples, as active time follows the EMG's and stops with them."""
        self._disturbance.push(emg, len(motion) / MOTION_HZ)
        self.gauges["cocontraction"] = self._disturbance.cocontraction
        super().on_cycle(emg, motion)

    @property
    def _joint(self) -> Joint:
        return Joint.of(self._opening, self._findings)

    def _run(self) -> Script:
        p, routine = self._p, self.routine
        free = between_stops(routine, self._joint, self._findings)
        for block in range(1, p.blocks + 2):
            routine.setting |= {"block": min(block, p.blocks), "blocks": p.blocks}
            for direction in _WAYS:
                yield from self._hold(block, direction)
            yield from routine.wait(p.pause_s, "relax")
            if block <= p.blocks:
                yield from self._track(block, free)
                routine.effects, self.gauges["disturbance_nm"] = free, 0.0
                yield from routine.wait(p.pause_s, "relax")
        note_torques(self._log, "after", *(yield from maximal_torques(routine, p, self._joint)))

    def _hold(self, block: int, direction: int) -> Script:
        p, routine, joint = self._p, self.routine, self._joint
        per_nm = direction * 100 / self._findings[f"{_WAYS[direction]}_nm"]
        target = {"target_percent": p.hold_percent, "tolerance_percent": p.hold_tolerance_percent}
        since_s = routine.now_s
        for _ in routine.lasting(p.hold_patience_s):
            percent = per_nm * float(joint.torques_nm(routine.hand))
            off = abs(per_nm * joint.torques_nm(routine.motion) - p.hold_percent).max(
                initial=abs(percent - p.hold_percent)
            )
            hit = bool(off <= p.hold_tolerance_percent)
            since_s = since_s if hit else routine.now_s
            if (held := (routine.now_s - since_s) / p.hold_s) >= 1 - 1e-9:
                routine.sound("hit")
                self._log.add("hold", start_s=round(routine.now_s - p.hold_s, 2), block=block, direction=direction)
                return
            routine.show("hold", direction=direction, torque_percent=percent, hit=hit, held=held, **target)
            yield
        text = f"Hold {block} in {_WAYS[direction]} was not made within {p.hold_patience_s:g} s."
        self._log.add("hold_missed", text, block=block, direction=direction)

    def _track(self, block: int, free: Effects) -> Script:
        p, routine, joint, disturbance = self._p, self.routine, self._joint, self._disturbance
        range_deg = min(-self._findings["low_deg"], self._findings["high_deg"])
        amplitude_deg, radius_deg = p.amplitude_percent / 100 * range_deg, p.radius_percent / 100 * range_deg
        start_s, told_s, told = routine.now_s, 0.0, 0
        squares: list[float] = []
        levels: list[float] = []
        routine.sound("go")
        for gone_s in routine.lasting(p.tracking_s):
            # With the envelope at zero while the signal is bad, the disturbance is ramped in again afterwards.
            most_nm = self._share * disturbance.most_nm * disturbance.usable
            routine.effects = replace(
                free, oscillation=Oscillation(most_nm / joint.lever_m, p.disturbance_hz, disturbance.share)
            )
            self.gauges["disturbance_nm"] = most_nm * disturbance.share
            target_deg, next_deg = sine_target([gone_s, gone_s + 0.01], amplitude_deg, p.period_s).tolist()
            error_deg = float(joint.angles_deg(routine.hand)) - target_deg
            squares.append(error_deg**2)
            levels.append(disturbance.cocontraction)
            if gone_s - told_s >= _TOLD_EVERY_S:
                self.gauges["error_deg"] = (second := _summed_up(squares[told:], levels[told:]))["error_deg"]
                self._log.add("tracked", disturbance_nm=round(self.gauges["disturbance_nm"], 3), **second)
                told_s, told = gone_s, len(squares)
            hit, speed = abs(error_deg) <= radius_deg, 100 * (next_deg - target_deg)
            routine.show("track", target_deg=target_deg, target_deg_s=speed, radius_deg=radius_deg, hit=hit)
            yield
        routine.sound("done")
        self.repetitions += 1
        whole, zero_deg = _summed_up(squares, levels), self._findings["zero_deg"]
        text = f"Tracking block {block} of {p.blocks}: an error of {whole['error_deg']:.1f}°."
        self._log.add(
            "tracking", text, start_s=start_s, block=block, zero_deg=zero_deg, amplitude_deg=amplitude_deg, **whole
        )


def _summed_up(squares: list[float], levels: list[float]) -> dict[str, float]:
    return {"error_deg": round(math.sqrt(fmean(squares)), 2), "cocontraction": round(fmean(levels), 3)}
