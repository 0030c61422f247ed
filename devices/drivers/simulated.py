"""The amplifier and the robot that a simulated patient is attached to."""

from analytics.filters import Samples
from devices.effects import HALT, Effect, Order
from devices.messages.plan import Origin, Signal
from devices.motion import Motion
from devices.simulator.patient import SimulatedPatient


class SimulatedAmplifier:
    trouble = None

    def __init__(self, patient: SimulatedPatient) -> None:
        self._patient = patient

    @property
    def signal(self) -> Signal:
        model = self._patient.model
        return Signal(muscles=model.muscles, rate_hz=model.rate_hz, unit="µV", origin=Origin.SIMULATED)

    async def open(self) -> None:
        pass

    async def close(self) -> None:
        pass

    def read(self, now_s: float) -> Samples:
        return self._patient.body.emg_until(now_s)


class SimulatedRobot:
    effects = frozenset(Effect)
    simulated = True
    homed = True
    fault: str | None = None

    def __init__(self, patient: SimulatedPatient) -> None:
        self._patient = patient

    @property
    def lever_m(self) -> float | None:
        return self._patient.model.lever_m

    async def open(self) -> None:
        self.obey(HALT)

    async def close(self) -> None:
        self.obey(HALT)

    def home(self) -> None:
        pass

    def halt(self) -> None:
        self.obey(HALT)

    def read(self, now_s: float) -> Motion:
        return self._patient.body.motion_until(now_s)

    def obey(self, order: Order) -> None:
        self._patient.body.order = order
