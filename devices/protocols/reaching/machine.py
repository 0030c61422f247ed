"""Trials of laps, until the patient reports fatigue."""

from analytics.filters import Samples
from devices.engine.log import EventLog
from devices.messages.plan import Opening
from devices.messages.records import Ending
from devices.motion import Motion
from devices.protocols.reaching.parameters import ReachingParameters
from devices.protocols.reaching.rectangle import PATIENCE_S, Course, corners_m
from devices.protocols.routine import Script
from devices.protocols.scripted import ScriptedMachine
from devices.visit.step import Findings


class Reaching(ScriptedMachine):
    def __init__(self, parameters: ReachingParameters, opening: Opening, log: EventLog, findings: Findings) -> None:
        super().__init__(log)
        self._p = parameters
        self._opening = opening
        self._findings = findings
        self._lay_out()

    def on_cycle(self, emg: Samples, motion: Motion) -> None:
        super().on_cycle(emg, motion)
        if isinstance(lag_m := self.scene.get("lag_m"), float):
            self.gauges["lag_cm"] = 100 * lag_m

    def _lay_out(self) -> Course:
        corners = corners_m(self._p, self._opening, self._findings.get("height_m"))
        return Course.lay_out(self.routine, self._p, corners, lambda: self._share)

    def _run(self) -> Script:
        p, routine, course = self._p, self.routine, self._lay_out()
        for trial in range(1, p.trials + 1):
            if trial > 1:
                yield from self._take_break(p.trial_rest_s)
            start_s, self.gauges["trial"] = routine.now_s, trial
            routine.setting |= {"trial": trial, "trials": p.trials, "lap": 1, "laps": p.laps}
            yield from course.go_home()
            routine.sound("go")
            for lap in range(1, p.laps + 1):
                routine.setting["lap"] = lap
                yield from course.rest(p.lap_rest_s if lap > 1 else 0)
                for number in range(1, 5):
                    if not (side := (yield from course.travel(number - 1))):
                        self.ending = Ending.TIME_LIMIT, f"The patient did not set off within {PATIENCE_S} s."
                        return
                    self._log.add("side", trial=trial, lap=lap, side=number, **vars(side))
                self.repetitions += 1
                self._log.add("lap", trial=trial, lap=lap)
            routine.sound("done")
            self._log.add("trial", f"Trial {trial} of {p.trials} is done.", start_s=start_s, trial=trial)
