"""Targets to each side in turn, until the patient cannot go on."""

import itertools
from collections.abc import Generator

from devices.engine.log import EventLog
from devices.messages.plan import Opening
from devices.messages.records import Ending
from devices.protocols.basics import by_sex
from devices.protocols.joint import Joint
from devices.protocols.routine import Script
from devices.protocols.scripted import ScriptedMachine
from devices.protocols.wrist_test.field import RESISTED, field
from devices.protocols.wrist_test.parameters import WristTestParameters
from devices.visit.step import Findings


class WristTest(ScriptedMachine):
    def __init__(self, parameters: WristTestParameters, opening: Opening, log: EventLog, findings: Findings) -> None:
        super().__init__(log)
        self._p = parameters
        self._joint = Joint.of(opening, findings)
        self._plan = opening.plan
        self._resisted = RESISTED[opening.plan.arm]
        self._findings = findings
        self._target_deg = self._stiffness_n_rad = 0.0
        self.routine.setting = self._joint.setting(*self._joint.room_deg)

    def _run(self) -> Script:
        p, routine = self._p, self.routine
        self._set_up()
        # The first movement goes with the spring, which is still ramping in.
        for direction in itertools.cycle((-self._resisted, self._resisted)):
            start_s = routine.now_s
            if not (yield from self._reach(direction)):
                if routine.now_s >= p.time_limit_s:
                    self.ending = Ending.TIME_LIMIT, "The time limit was reached."
                else:
                    self.ending = Ending.COMPLETED, f"The patient could not reach the target within {p.give_up_s:g} s."
                return
            duration_s, against = round(routine.now_s - start_s, 2), direction == self._resisted
            self._log.add("movement", start_s=start_s, direction=direction, against=against, late=duration_s > p.late_s)
            if against:
                self.repetitions += 1
                self.gauges["duration_s"] = duration_s
                self._log.add("repetition", duration_s=duration_s, late=self.gauges["late"])

    def _set_up(self) -> None:
        p, low_deg, high_deg = self._p, self._findings["low_deg"], self._findings["high_deg"]
        self._target_deg = round(min(p.target_deg, p.range_percent / 100 * min(-low_deg, high_deg)), 1)
        self._stiffness_n_rad = by_sex(self._plan.sex, p.women_n_rad, p.men_n_rad, self._log)
        self.routine.setting = self._joint.setting(low_deg, high_deg)
        self.gauges["late"] = 0
        shrunk = ", to fit the range" if self._target_deg < p.target_deg else ""
        text = f"Targets at ±{self._target_deg:g}°{shrunk}, with a spring of {self._stiffness_n_rad:g} N/rad."
        self._log.add("field", text, target_deg=self._target_deg, stiffness_n_rad=self._stiffness_n_rad)

    def _reach(self, direction: int) -> Generator[None, None, bool]:
        p, routine, late = self._p, self.routine, False
        tolerance_deg = min(p.tolerance_deg, self._target_deg / 2)
        for gone_s in routine.lasting(min(p.give_up_s, p.time_limit_s - routine.now_s)):
            if gone_s > p.late_s and not late:
                late = True
                self.gauges["late"] += 1
                self._log.add("late", late=self.gauges["late"])
                routine.sound("late")
            strengths = self._share * self._stiffness_n_rad, self._share * p.damping_ns_rad
            routine.effects = field(self._joint, self._resisted, self._target_deg, *strengths)
            routine.show("move", target_deg=direction * self._target_deg, tolerance_deg=tolerance_deg, late=late)
            yield
            if (direction * self._joint.angles_deg(routine.motion) >= self._target_deg - tolerance_deg).any():
                return True
        return False
