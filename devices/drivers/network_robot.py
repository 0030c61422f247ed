"""What every robot on a network does to stay safe, whatever its protocol.

One task talks to the robot, and it always begins by stopping it. A halt cancels that task and starts another, so
nothing that was still to be sent can get ahead of the stop.
"""

import asyncio
import contextlib
import logging
import math
import time
from abc import ABC, abstractmethod

from analytics.parameters import parameter
from devices.drivers.failures import DeviceError, Nameplate
from devices.drivers.tcp import Address
from devices.drivers.track import Track
from devices.effects import Effect, Effects, Order
from devices.motion import Motion

logger = logging.getLogger(__name__)

TIMER_GRAIN_S = 0.001
"""`_idle` may end this early, and waiting again for the rest would spin."""
_SECURE_S = 5
_RETRY_S = 0.25


class RobotSettings(Address):
    timeout_s: float = parameter(0.5, "Timeout", "A robot this late to answer is at fault.", unit="s", ge=0.05, le=2)


class NetworkRobot(ABC):
    """A fault lasts until the robot has been stopped and cleared, and a halted order has shown that it was noticed."""

    effects = frozenset({Effect.DAMPER, Effect.SPRING, Effect.BIAS_FORCE, Effect.INERTIA})
    simulated = False
    lever_m: float | None = None

    def __init__(self, nameplate: Nameplate) -> None:
        self.fault: str | None = None
        self.homed = True
        self._nameplate = nameplate
        self._track = Track()
        self._wanted: Effects | None = None  # None for the stop state
        self._homing = False
        self._changed = asyncio.Event()
        self._task: asyncio.Task[None] | None = None
        self._connected = False
        self._stopping = True
        self._fault_noticed = False

    async def open(self) -> None:
        try:
            await self._secure()
        except Exception as error:
            await self._hang_up()
            raise self._nameplate.refusal(error) from error
        self._task = asyncio.create_task(self._attend())

    async def close(self) -> None:
        task, self._task = self._task, None
        self._wanted, self._homing, self._stopping = None, False, True
        if task:
            task.cancel()
            await asyncio.wait([task])
            # A connection can be dead without anyone knowing yet, so it earns a second try on a new one.
            if not (await self._last_stop() or await self._last_stop()):
                logger.error("The robot may not have stopped. %s", self.fault)
        await self._hang_up()

    def home(self) -> None:
        if not (self.homed or self.fault):
            self._homing = True
            self._changed.set()

    def halt(self) -> None:
        self._wanted, self._homing = None, False
        if self._task and not self._stopping:
            self._stopping = True
            self._task.cancel()
            self._task = asyncio.create_task(self._attend())

    def read(self, now_s: float) -> Motion:
        return self._track.read(now_s, ahead_s=now_s - time.monotonic())

    def obey(self, order: Order) -> None:
        if order.halted:
            if self._wanted is not None:
                self.halt()
            self._fault_noticed = True
            if not self._stopping:
                self.fault = None
        elif not _is_sound(order.effects):
            self._blame(DeviceError("it was ordered an effect that is out of range or not a number"))
            self.halt()
        elif self.homed and not self.fault and order.effects != self._wanted:
            self._wanted = order.effects
            self._changed.set()

    @abstractmethod
    async def _connect(self) -> None: ...

    @abstractmethod
    async def _disconnect(self) -> None:
        """Send a last stop without waiting for its answer, and let go. Never raises."""

    @abstractmethod
    async def _stop(self) -> None:
        """Enter the stop state, see that the robot has, then clear its effects."""

    @abstractmethod
    async def _examine(self) -> None:
        """Raise unless the stopped robot is fit for use."""

    @abstractmethod
    async def _serve(self) -> None:
        """One round: send what has changed, take readings, raise if anything is amiss."""

    async def _idle(self, most_s: float) -> None:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(most_s):
                await self._changed.wait()

    async def _attend(self) -> None:
        while True:
            try:
                if self._stopping:
                    await self._secure()
                await self._serve()
            except Exception as error:
                again = self._stopping and self.fault is not None
                self._wanted, self._homing, self._stopping = None, False, True
                self._blame(error)
                await self._hang_up()
                if again:
                    await asyncio.sleep(_RETRY_S)

    async def _secure(self) -> None:
        async with asyncio.timeout(_SECURE_S):
            await self._reach_and_stop()
            await self._examine()
        self._stopping = False

    async def _reach_and_stop(self) -> None:
        if not self._connected:
            await self._connect()
            self._connected = True
        await self._stop()

    async def _last_stop(self) -> bool:
        try:
            async with asyncio.timeout(_SECURE_S):
                await self._reach_and_stop()
        except Exception as error:
            self._blame(error)
            await self._hang_up()
            return False
        return True

    async def _hang_up(self) -> None:
        self._connected = False
        await self._disconnect()

    def _blame(self, error: Exception) -> None:
        """The first cause stands until it has been noticed: what follows is usually its echo."""
        if self.fault is None or self._fault_noticed:
            self.fault, self._fault_noticed = self._nameplate.sentence(error), False


def _is_sound(effects: Effects) -> bool:
    strengths, others = [effects.damping_ns_m, effects.inertia_kg], [effects.support_n]
    if spring := effects.spring:
        strengths += spring.stiffness_n_m, spring.most_n
        others += spring.anchor_m
    if surface := effects.surface:
        if surface.blend_m == 0:
            return False
        strengths += surface.above_ns_m, surface.blend_m
        others.append(surface.height_m)
    for part in (effects.oscillation, effects.load, effects.compensation):
        strengths += vars(part).values() if part else ()
    others += vars(effects.stops).values() if effects.stops else ()
    return all(map(math.isfinite, strengths + others)) and min(strengths) >= 0
