"""The HapticMaster's states, and the polling of its motion."""

import asyncio
import contextlib
import time

from pydantic import field_validator

from analytics.parameters import parameter
from devices.drivers.failures import DeviceError, Nameplate, excerpt
from devices.drivers.hapticmaster.axes import Axes, Axis
from devices.drivers.hapticmaster.dialogue import Dialogue
from devices.drivers.hapticmaster.rendering import Rendering
from devices.drivers.hapticmaster.wire import RefusalError, parse_flag, parse_vector
from devices.drivers.network_robot import TIMER_GRAIN_S, NetworkRobot, RobotSettings
from devices.drivers.tcp import Connection, port_setting
from devices.motion import MOTION_HZ

_STATUS_EVERY_S = 0.1
_LONGEST_HOMING_S = 120
_REPORTED_AS = {"stop": {"stop", "off"}, "force": {"force"}}


class HapticMaster(NetworkRobot):
    class Settings(RobotSettings):
        port: int = port_setting(7654)
        inertia_kg: float = parameter(3, "Own inertia", "The handle's mass with no effect.", unit="kg", ge=2, le=20)
        axes: tuple[Axis, Axis, Axis] = parameter(
            ("-x", "-y", "z"), "Axes", "The robot's axes that point away from the patient, to their left, and up."
        )

        @field_validator("axes")
        @classmethod
        def _each_axis_once(cls, axes: tuple[Axis, Axis, Axis]) -> tuple[Axis, Axis, Axis]:
            Axes(axes)
            return axes

    def __init__(self, settings: Settings) -> None:
        name = f"HapticMaster at {settings.host}:{settings.port}"
        super().__init__(Nameplate(name, "check that it is switched on and cabled, and its host and port"))
        self._settings = settings
        self._axes = Axes(settings.axes)
        self._rendering = Rendering(self._axes, settings.inertia_kg)
        self._dialogue: Dialogue | None = None
        self._has_button = False
        self._state = "stop"
        self._state_since_s = 0.0
        self._height_m = 0.0
        self._motion_due_s = self._status_due_s = 0.0

    async def _connect(self) -> None:
        connection = await Connection.to(self._settings.host, self._settings.port)
        self._dialogue = Dialogue(connection, self._settings.timeout_s)

    async def _disconnect(self) -> None:
        if self._dialogue:
            self._dialogue.end_with("set state stop")
            self._dialogue = None

    async def _stop(self) -> None:
        with contextlib.suppress(RefusalError):  # a robot that is off may refuse, so its state decides
            await self._enter("stop")
        await self._confirm_state()  # until it holds the arm, the effects may be all that supports it
        await self._ask_each(self._rendering.clear())

    async def _examine(self) -> None:
        try:
            self._has_button = await self._get("os") == "Linux"  # other controllers do not report the button
        except RefusalError:
            self._has_button = False
        await self._poll_status()
        self.homed = parse_flag(await self._get("position_calibrated"))
        await self._poll_motion()

    async def _serve(self) -> None:
        await self._command()
        now_s = time.monotonic()
        if now_s >= self._motion_due_s - TIMER_GRAIN_S:
            self._motion_due_s = max(self._motion_due_s + 1 / MOTION_HZ, now_s)
            await self._poll_motion()
        if now_s >= self._status_due_s:
            self._status_due_s = now_s + _STATUS_EVERY_S
            await self._poll_status()
        await self._idle(self._motion_due_s - time.monotonic())

    async def _command(self) -> None:
        if self._stopping or not self._changed.is_set():
            return
        self._changed.clear()
        if self._homing and self._state == "stop":
            await self._enter("init")
        if self._wanted is not None and self._state == "stop":
            await self._ask_each(self._rendering.prepare())
            await self._enter("force")
            await self._confirm_state()
        if self._wanted is not None:
            await self._ask_each(self._rendering.change(self._wanted, self._height_m))

    async def _poll_motion(self) -> None:
        position = self._axes.from_robot(parse_vector(await self._get("modelpos")))
        at_s, self._height_m = time.monotonic(), position[2]
        if self._wanted and self._wanted.surface:
            self._changed.set()
        velocity = self._axes.from_robot(parse_vector(await self._get("modelvel")))
        force = self._axes.from_robot(parse_vector(await self._get("measforce")))
        self._track.add(at_s, position, velocity, force)

    async def _poll_status(self) -> None:
        if self._has_button and parse_flag(await self._get("emergencybuttonpushed")):
            raise DeviceError("its emergency button is pressed", "release the button")
        state = await self._get("state")
        if self._state == "init":
            await self._follow_homing(state)
        elif state not in _REPORTED_AS[self._state]:
            raise DeviceError(f"its state is {excerpt(state)} and should be '{self._state}'")

    async def _follow_homing(self, state: str) -> None:
        if state == "stop" and parse_flag(await self._ask("get position_calibrated")):
            self._state, self._homing, self.homed = "stop", False, True
        elif self._overdue(_LONGEST_HOMING_S if state == "init" else self._settings.timeout_s):
            raise DeviceError(f"it did not finish homing, and its state is {excerpt(state)}")

    async def _enter(self, state: str) -> None:
        self._state, self._state_since_s = state, time.monotonic()
        await self._ask(f"set state {state}")

    async def _confirm_state(self) -> None:
        """The robot may acknowledge a state before it has reached it."""
        while (state := await self._ask("get state")) not in _REPORTED_AS[self._state]:
            if self._overdue(self._settings.timeout_s):
                reason = f"it was told to enter '{self._state}', but its state is {excerpt(state)}"
                raise DeviceError(reason, "press its emergency button")
            await asyncio.sleep(1 / MOTION_HZ)

    def _overdue(self, allowed_s: float) -> bool:
        return time.monotonic() - self._state_since_s > allowed_s

    async def _get(self, name: str) -> str:
        """A changed order goes ahead of any question."""
        await self._command()
        return await self._ask(f"get {name}")

    async def _ask_each(self, requests: list[str]) -> None:
        for request in requests:
            await self._ask(request)

    async def _ask(self, request: str) -> str:
        assert self._dialogue
        return await self._dialogue.ask(request)
