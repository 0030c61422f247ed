"""Sets of paced work against the load, with the FSI of each cycle. A fatigue report ends the set."""

import math

import numpy as np

from analytics.filters import Samples
from devices.engine.log import EventLog
from devices.messages.plan import Opening
from devices.messages.records import Ending
from devices.motion import Motion
from devices.protocols.elbow.live import LiveFreshness
from devices.protocols.elbow.load import cycle, flexion_nm, loaded
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.joint import Joint
from devices.protocols.routine import Script
from devices.protocols.scripted import ScriptedMachine
from devices.visit.step import Findings


class Elbow(ScriptedMachine):
    def __init__(self, parameters: ElbowParameters, opening: Opening, log: EventLog, findings: Findings) -> None:
        super().__init__(log)
        self._p = parameters
        self._joint = Joint.of(opening, findings)
        self._findings = findings
        self._freshness = LiveFreshness(parameters, opening.signal.muscles, opening.signal.rate_hz, opening.mains_hz)
        self._heard_s = 0.0
        self._tired = False
        self.routine.setting = self._joint.setting(0, parameters.range_deg)

    def on_cycle(self, emg: Samples, motion: Motion) -> None:
        elapsed_s, self._heard_s = self._log.now_s - self._heard_s, self._log.now_s
        angles_rad, torques_nm = np.radians(self._joint.angles_deg(motion)), self._joint.torques_nm(motion)
        for number, fsi in self._freshness.push(emg, angles_rad, torques_nm, elapsed_s):
            self.gauges["fsi"] = round(fsi, 4)
            self._log.add("fsi", cycle=number, fsi=self.gauges["fsi"])
        super().on_cycle(emg, motion)

    def on_resumed(self) -> None:
        self._freshness.cut()

    def _on_tired(self) -> None:
        self._tired = True
        self._resume()

    def _run(self) -> Script:
        p, routine = self._p, self.routine
        for number in range(1, p.sets + 1):
            if number > 1:
                yield from self._take_break(p.rest_s)
                self._freshness.cut()
            routine.setting |= {"set": number, "sets": p.sets}
            start_s, self.gauges["set"], self._tired = routine.now_s, number, False
            self._load()
            self._log.add("set_started", f"Set {number} of {p.sets}.", set=number, load_nm=self.gauges["load_nm"])
            for count in range(1, max(1, math.floor(p.work_s / p.cycle_s + 1e-6)) + 1):
                began_s = routine.now_s
                if (
                    full := (yield from cycle(routine, p, self._joint, start_s + count * p.cycle_s, self._load))
                ) is None:
                    break
                self.repetitions += 1
                self._log.add("cycle", start_s=began_s, set=number, full=full)
            routine.show("relax")
            self._log.add(
                "set", f"Set {number} {'ended early' if self._tired else 'is done'}.", start_s=start_s, set=number
            )
        if self._tired:
            self.ending = Ending.FATIGUE_REPORTS, "The patient reported fatigue in the last set."

    def _load(self) -> bool:
        p, found = self._p, self._findings
        rising_nm = self.gauges["load_nm"] = self._share * flexion_nm(p, found["strength_n"], found["forearm_m"])
        falling_nm = self._share * p.extension_n * found["forearm_m"]
        self.routine.effects = loaded(p, self._joint, rising_nm, falling_nm, found["peak_m_s"])
        return not self._tired
