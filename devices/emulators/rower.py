"""The simulated person whom all the emulators of a rig share."""

import asyncio
import time

import numpy as np

from analytics.filters import Samples
from devices.effects import HALT, Order
from devices.motion import COLUMNS, MOTION_HZ, Motion
from devices.protocols import find_protocol
from devices.simulator.body import Body
from devices.simulator.model import ROWER, Cue


class Rower:
    """Lives on the monotonic clock. They row whenever the robot lets them; in other protocols they do as they `see`."""

    def __init__(self, seed: int, rate_hz: float, mains_hz: float, protocol: str = "rowing") -> None:
        self.protocol = protocol
        self.model = find_protocol(protocol).model
        self._born_s = time.monotonic() - 1 / MOTION_HZ  # so that there is a hand to report from the first moment
        self.body = Body(seed, self._born_s, rate_hz, mains_hz, self.model)
        self._hand = np.zeros(len(COLUMNS))
        self.feel(HALT)

    def feel(self, order: Order) -> None:
        self.hand()  # the time that has passed belongs to the previous order
        self.body.order = order
        if self.model is ROWER:
            self.body.rowing = not order.halted

    def see(self, cue: Cue | None) -> None:
        if self.model is not ROWER:
            self.hand()
            self.body.cue = cue

    def hand(self) -> Motion:
        """The newest row of motion."""
        if len(motion := self.body.motion_until(time.monotonic())):
            self._hand = motion[-1]
        return self._hand

    def emg(self) -> Samples:
        """In µV, since the last call."""
        return self.body.emg_until(time.monotonic())

    async def next_step(self) -> None:
        """Wait until the body has something new."""
        await asyncio.sleep((self._born_s - time.monotonic()) % (1 / MOTION_HZ))
