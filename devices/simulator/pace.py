"""The clock of a simulated rig. A real one runs on `time.monotonic`."""

import time

from devices.config import SimulationConfig
from devices.rig import Rig
from devices.simulator.headless import coarsest_cycle_s


class SimulatedPace:
    """Runs at any multiple of real time. A busy computer slows it down, where it would stall a real rig."""

    def __init__(self, config: SimulationConfig, rig: Rig) -> None:
        self._speed = config.speed
        self._skip_to_s = config.skip_to_s
        self._rig = rig
        self._asked_s = time.monotonic()

    @property
    def hurrying(self) -> bool:
        session = self._rig.session
        if session and (session.ended or session.log.now_s >= self._skip_to_s):
            self._skip_to_s = 0
        return session is not None and self._skip_to_s > 0

    def next_s(self) -> float:
        real_s = time.monotonic()
        passed_s, self._asked_s = real_s - self._asked_s, real_s
        cycle_s = coarsest_cycle_s(self._rig)
        return self._rig.now_s + (cycle_s if self.hurrying else min(cycle_s, passed_s * self._speed))
