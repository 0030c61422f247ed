"""Three trials of paced curls. A fatigue report ends the trial."""

from devices.engine.log import EventLog
from devices.messages.commands import Refusal
from devices.messages.plan import Opening
from devices.messages.records import Ending
from devices.protocols.basics import by_sex
from devices.protocols.curls.parameters import CurlsParameters
from devices.protocols.routine import Script
from devices.protocols.scripted import ScriptedMachine
from devices.visit.step import Findings

TRIALS = 3


class Curls(ScriptedMachine):
    def __init__(self, parameters: CurlsParameters, opening: Opening, log: EventLog, findings: Findings) -> None:
        super().__init__(log)
        self._p = parameters
        self._sex = opening.plan.sex
        self._tired = False

    def check_level(self, percent: float) -> None:
        raise Refusal("The load is a dumbbell, so there is no level to set.")

    def _on_tired(self) -> None:
        self._tired = True
        self._resume()

    def _run(self) -> Script:
        p = self._p
        for trial, load_kg in enumerate((0.0, p.light_kg, by_sex(self._sex, p.women_kg, p.men_kg, self._log)), 1):
            self.gauges = {"trial": trial, "load_kg": load_kg}
            of = p.easy_curls if trial < TRIALS else None
            self.routine.setting = {"trial": trial, "load_kg": load_kg, "of": of, "count": 0, "curl_s": p.curl_s}
            if trial > 1:
                yield from self._take_break(p.rest_s)
            yield from self._trial(trial, load_kg, of or p.most_curls)
        if self._tired:
            self.ending = Ending.FATIGUE_REPORTS, "The patient stopped the last trial."
        else:
            self.ending = Ending.TIME_LIMIT, f"The last trial reached its {p.most_curls} curls."

    def _trial(self, trial: int, load_kg: float, most: int) -> Script:
        routine, weight = self.routine, f"{load_kg:g} kg" if load_kg else "no weight"
        start_s, count, self._tired = routine.now_s, 0, False
        self._log.add("trial_started", f"Trial {trial} of {TRIALS}, with {weight}.", trial=trial, load_kg=load_kg)
        while count < most and not self._tired:
            routine.sound("beep")
            for _ in routine.wait(self._p.curl_s, "curl", began_s=routine.now_s):
                if self._tired:
                    break
                yield
            else:
                count += 1
                self.repetitions += 1
                routine.setting["count"] = count
                self._log.add("curl", trial=trial, count=count)
        routine.show("relax")
        text = f"Trial {trial} ended after {count} {'curl' if count == 1 else 'curls'}."
        self._log.add("trial", text, start_s=start_s, trial=trial, load_kg=load_kg, curls=count)
