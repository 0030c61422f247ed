"""Commands to a rig's node, and the watch on their acknowledgement."""

import asyncio
import math
import random
import time
from collections import deque

from analytics.parameters import parameter
from devices.drivers.failures import DeviceError, Nameplate
from devices.drivers.network_robot import TIMER_GRAIN_S, NetworkRobot, RobotSettings
from devices.drivers.rosbridge.contract import Contract, JointEffects, Reading, Report, State
from devices.drivers.rosbridge.websocket import WebSocket
from devices.drivers.tcp import port_setting

_HEARTBEAT_S = 0.05
_DISCOVERY_S = 3  # ROS drops what is published before it has matched a new publisher with its subscribers
_COMPLAINTS = {
    State.STOPPED: ("it is stopped and should be enabled", ""),
    State.ENABLED: ("it is enabled and should be stopped", "press its emergency button"),
    State.FAULT: ("it reports a fault", "see its node's log"),
    State.EMERGENCY_STOP: ("its emergency button is pressed", "release the button"),
}


class Rosbridge(NetworkRobot):
    """The joint appears as a hand on the x axis, at the end of a lever."""

    class Settings(RobotSettings):
        port: int = port_setting(9090)
        joint: str = parameter(..., "Joint", "Its name in the joint state.", min_length=1)
        lever_m: float = parameter(..., "Lever", "From the joint's axis to the grip.", unit="m", ge=0.01, le=1)
        namespace: str = parameter("/rehab", "Namespace", "Of the three topics.", pattern=r"^(/[A-Za-z_]\w*)+$")

    def __init__(self, settings: Settings) -> None:
        name = f"ROS robot at {settings.host}:{settings.port}"
        super().__init__(Nameplate(name, "check that rosbridge and the rig's node are running, and the host and port"))
        self.lever_m = settings.lever_m
        self._settings = settings
        self._contract = Contract(settings.namespace, settings.joint)
        self._socket: WebSocket | None = None
        self._sequence = random.randrange(1 << 40)  # so that no other client's acknowledgement passes for ours
        self._unacknowledged: deque[tuple[int, float]] = deque()
        self._sent: JointEffects | None = None
        self._state = State.STOPPED
        self._connected_s = self._sent_s = self._read_s = -math.inf

    async def _connect(self) -> None:
        await self._disconnect()  # an attempt that was cancelled leaves its socket behind
        self._socket = WebSocket(self._hear, self._changed.set)
        self._unacknowledged.clear()
        await self._socket.connect(self._settings.host, self._settings.port)
        self._connected_s, self._read_s = time.monotonic(), -math.inf
        for message in self._contract.greeting():
            await self._socket.send(message)

    async def _disconnect(self) -> None:
        socket, self._socket = self._socket, None
        if socket:
            self._sequence += 1
            await socket.end_with(self._contract.command(self._sequence, None))

    async def _stop(self) -> None:
        """One command carries both, and the contract has the node stop before it clears."""
        await self._switch(None)
        if self._state is State.ENABLED:
            self._expect(State.STOPPED)

    async def _examine(self) -> None:
        self._expect(State.STOPPED)
        while self._read_s == -math.inf and time.monotonic() - self._connected_s < _DISCOVERY_S:
            await self._keep_alive()
        self._expect_readings()

    async def _serve(self) -> None:
        if self._wanted is not None and self._sent is None:
            await self._switch(JointEffects())
        self._expect(State.STOPPED if self._sent is None else State.ENABLED)
        self._expect_readings()
        wanted = JointEffects.from_hand(self._wanted, self._settings.lever_m) if self._wanted else None
        if wanted != self._sent:
            await self._publish(wanted)
        await self._keep_alive()

    async def _switch(self, effects: JointEffects | None) -> None:
        """Publish, and wait until the node has applied this command or one of its repeats."""
        await self._publish(effects)
        sequence = self._sequence
        while self._unacknowledged and self._unacknowledged[0][0] <= sequence:
            await self._keep_alive()

    async def _keep_alive(self) -> None:
        """Wait for news or for the next heartbeat, which repeats the last command."""
        assert self._socket
        await self._idle(self._sent_s + _HEARTBEAT_S - time.monotonic())
        self._changed.clear()
        self._socket.check()
        now_s = time.monotonic()
        discovering = self._stopping and now_s - self._connected_s < _DISCOVERY_S
        if self._unacknowledged and now_s - self._unacknowledged[0][1] > self._settings.timeout_s and not discovering:
            raise DeviceError(f"its node acknowledges no commands on {self._contract.state_topic}")
        if now_s - self._sent_s >= _HEARTBEAT_S - TIMER_GRAIN_S:
            await self._publish(self._sent)

    async def _publish(self, effects: JointEffects | None) -> None:
        assert self._socket
        self._sequence += 1
        command = self._contract.command(self._sequence, effects)
        self._sent, self._sent_s = effects, time.monotonic()
        self._unacknowledged.append((self._sequence, self._sent_s))
        async with asyncio.timeout(self._settings.timeout_s):
            await self._socket.send(command)

    def _hear(self, text: str) -> None:
        match self._contract.parse(text):
            case Reading(angle_rad, speed_rad_s, torque_nm):
                self._read_s, lever_m = time.monotonic(), self._settings.lever_m
                hand = angle_rad * lever_m, speed_rad_s * lever_m, torque_nm / lever_m
                self._track.add(self._read_s, *((x, 0, 0) for x in hand))
            case Report(sequence, state):
                had, self.effects = self.effects, NetworkRobot.effects | self._contract.optional
                if self._sent is not None and had - self.effects:
                    raise DeviceError(f"its node no longer renders the {min(had - self.effects)}")
                while self._unacknowledged and self._unacknowledged[0][0] <= sequence <= self._sequence:
                    self._unacknowledged.popleft()
                # An alarm stands until the next stop, however briefly it was reported.
                if self._stopping or self._state in {State.STOPPED, State.ENABLED}:
                    self._state = state
                self._changed.set()

    def _expect(self, state: State) -> None:
        if self._state is not state:
            raise DeviceError(*_COMPLAINTS[self._state])

    def _expect_readings(self) -> None:
        if time.monotonic() - self._read_s > self._settings.timeout_s:
            contract = self._contract
            raise DeviceError(
                f"it publishes no joint '{contract.joint}' on {contract.joint_topic}", "check joint and namespace"
            )
