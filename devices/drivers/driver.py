"""What the bridge needs from an amplifier and a robot.

Only `open` and `close` may wait. The rest is called from the control loop and returns at once: a driver that talks
over a socket does so in a task of its own.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from analytics.filters import Samples
from devices.effects import Effect, Order
from devices.messages.commands import Command
from devices.messages.plan import Signal
from devices.motion import Motion

if TYPE_CHECKING:  # it brings every protocol, which a supervisor has no use for
    from devices.engine.session import Session


class Device(Protocol):
    async def open(self) -> None:
        """Connect. Raises `InputError`, saying what to fix, if the device cannot be used."""

    async def close(self) -> None: ...


class Amplifier(Device, Protocol):
    @property
    def signal(self) -> Signal:
        """Known once the amplifier is open."""

    @property
    def trouble(self) -> str | None:
        """Why no samples are coming, as a sentence, if the driver knows."""

    def read(self, now_s: float) -> Samples:
        """The samples that have arrived since the last call, in order, with NaN in place of any that were lost."""


class Robot(Device, Protocol):
    """`open` leaves the robot in its stop state with no effects, and so does `close`."""

    @property
    def effects(self) -> frozenset[Effect]: ...

    @property
    def simulated(self) -> bool: ...

    @property
    def fault(self) -> str | None:
        """What is wrong with the robot, as a sentence."""

    @property
    def lever_m(self) -> float | None:
        """For a robot that turns a joint: the lever arm that relates its torque to the force at the hand."""

    @property
    def homed(self) -> bool:
        """False while the robot must still find its end stops, or is doing so. It then ignores all but a halt."""

    def home(self) -> None:
        """Start homing, which moves the arm. Called only after a confirmation at the rig."""

    def halt(self) -> None:
        """Stop now, also in the middle of homing, which a halted order in `obey` does not interrupt."""

    def read(self, now_s: float) -> Motion:
        """The samples since the last call, at 100 Hz, timed on the clock that gives `now_s`."""

    def obey(self, order: Order) -> None:
        """Render this from now on. Called in every cycle."""


class Actor(Protocol):
    """A stand-in for something that happens beside a real rig, such as the patient following the screen."""

    def act(self, session: "Session | None", now_s: float) -> Sequence[Command]:
        """Called after each cycle, and as a session opens. The commands enter the next cycle."""
