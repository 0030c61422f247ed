"""A one-joint rig's node behind a rosbridge server, keeping the topic contract of docs/drivers.md."""

import asyncio
import contextlib
import json
import math
import time
from collections.abc import AsyncIterator
from dataclasses import replace
from typing import Any

from aiohttp import WSMsgType, web

from devices.effects import Compensation, Effects, EndStops, Load, Order, Oscillation, Spring
from devices.emulators.emulator import RobotEmulator
from devices.emulators.port import HOST, Client, Port
from devices.emulators.rower import Rower
from devices.motion import FORCE, POSITION, VELOCITY

_LEVER_M = 0.3
_JOINT = "elbow"
_ALL_OPTIONAL_EFFECTS = 31
_COMMAND, _STATE, _JOINT_STATE = "/rehab/command", "/rehab/state", "/rehab/joint_state"
_FAULT, _EMERGENCY_STOP = 2, 3
_CHUNK = 65536


class RosbridgeEmulator(RobotEmulator):
    """Clients reach the WebSocket server through a relay, which is where packets are split and cables pulled."""

    watchdog_s = 0.5

    def __init__(self, rower: Rower, seed: int) -> None:
        self._port = Port(self._relay, seed)
        super().__init__(rower, [self._port])
        self.optional_effects: int | None = _ALL_OPTIONAL_EFFECTS
        """What it announces. None is a node that knows only the basic command."""
        self._lever_m = rower.model.lever_m or _LEVER_M
        self._server_port = 0
        self._subscriptions: dict[web.WebSocketResponse, set[str]] = {}
        self._enabled = self._armed = self._error_due = False
        self._effects = Effects()
        self._sequence = 0.0
        self._commanded_s = 0.0

    @property
    def table(self) -> dict[str, Any]:
        address = {"host": HOST, "port": self._port.number}
        return {"driver": "rosbridge", **address, "joint": _JOINT, "lever_m": self._lever_m}

    @property
    def order(self) -> Order:
        return Order(not self._enabled, self._effects)

    def raise_error(self) -> None:
        self._error_due = True

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        app = web.Application()
        app.router.add_get("/", self._converse)
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
        await runner.setup()
        try:
            await web.TCPSite(runner, HOST, 0).start()
            self._server_port = runner.addresses[0][1]
            async with super().running():
                yield
        finally:
            await runner.cleanup()

    async def _step(self) -> None:
        if self.emergency_button or time.monotonic() - self._commanded_s > self.watchdog_s:
            self._enabled, self._armed, self._effects = False, False, Effects()
        self.rower.feel(self.order)
        hand = self.rower.hand()
        joint = {
            "name": [_JOINT],
            "position": [hand[POSITION][0] / self._lever_m],
            "velocity": [hand[VELOCITY][0] / self._lever_m],
            "effort": [hand[FORCE][0] * self._lever_m],
        }
        await self._publish(_JOINT_STATE, joint)
        await self._report()

    async def _report(self) -> None:
        state = _EMERGENCY_STOP if self.emergency_button else _FAULT if self._error_due else self._enabled
        self._error_due = False
        data = [float(number) for number in (self._sequence, state, self.optional_effects) if number is not None]
        await self._publish(_STATE, {"layout": {"dim": [], "data_offset": 0}, "data": data})

    async def _publish(self, topic: str, body: dict[str, Any]) -> None:
        for socket, topics in list(self._subscriptions.items()):
            if topic in topics:
                with contextlib.suppress(OSError):
                    await socket.send_json({"op": "publish", "topic": topic, "msg": body})

    async def _converse(self, request: web.Request) -> web.WebSocketResponse:
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        subscribed = self._subscriptions[socket] = set()
        advertised: set[str] = set()
        try:
            async for message in socket:
                if message.type is WSMsgType.TEXT:
                    self._note(message.data)
                    with contextlib.suppress(ValueError, TypeError):
                        self._hear(json.loads(message.data), subscribed, advertised)
                    await self._report()
        finally:
            del self._subscriptions[socket]
        return socket

    def _hear(self, message: object, subscribed: set[str], advertised: set[str]) -> None:
        match message:
            case {"op": "subscribe", "topic": str(topic)}:
                subscribed.add(topic)
            case {"op": "advertise", "topic": str(topic), "type": "std_msgs/msg/Float64MultiArray"}:
                advertised.add(topic)
            case {"op": "publish", "topic": str(topic), "msg": {"data": list(data)}}:
                if topic == _COMMAND and topic in advertised and all(map(math.isfinite, data)):
                    self._apply(data)

    def _apply(self, data: list[float]) -> None:
        sequence, enable, damping, stiffness, anchor, most, bias, inertia, *optional = data
        if len(optional) not in ((0,) if self.optional_effects is None else (0, 12)):
            raise ValueError("a command of another length")
        follows_own_stop = self._armed and sequence == self._sequence + 1
        self._enabled = bool(enable) and (self._enabled or follows_own_stop) and not self.emergency_button
        self._sequence, self._armed, self._commanded_s = sequence, not enable, time.monotonic()
        lever_m = self._lever_m
        spring = Spring((anchor * lever_m, 0, 0), stiffness / lever_m**2, most / lever_m) if stiffness else None
        effects = Effects(damping / lever_m**2, None, bias / lever_m, spring, inertia / lever_m**2)
        if optional:
            swing, hz, rising, falling, blend, stops, low, high, lock, *shares = optional
            effects = replace(
                effects,
                oscillation=Oscillation(swing / lever_m, hz) if hz else None,
                load=Load(rising / lever_m, falling / lever_m, blend * lever_m) if rising or falling else None,
                stops=EndStops(low * lever_m, high * lever_m) if stops else None,
                axis_lock=bool(lock),
                compensation=Compensation(*shares) if any(shares) else None,
            )
        self._effects = effects if self._enabled else Effects()

    async def _relay(self, client: Client) -> None:
        reader, writer = await asyncio.open_connection(HOST, self._server_port)

        async def downstream() -> None:
            with contextlib.suppress(OSError):
                while data := await reader.read(_CHUNK):
                    await client.send(data)
            client.drop()

        sending = asyncio.create_task(downstream())
        try:
            while data := await client.reader.read(_CHUNK):
                if not client.cut_off:
                    writer.write(data)
        finally:
            sending.cancel()
            writer.close()
