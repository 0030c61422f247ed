"""A Trigno Control Utility with one sensor on each of the rower's muscles."""

from typing import Any

import numpy as np

from devices.emulators.emulator import AmplifierEmulator
from devices.emulators.port import HOST, Client, Port
from devices.emulators.rower import Rower

_END = b"\r\n\r\n"
_GREETING = b"Delsys Trigno System Digital Protocol Version 3.6.0 "
_FRAME_SAMPLES, _FRAME_S = 27, 0.0135
_START_INDEX = {2: 1, 5: 2, 9: 3, 12: 4}  # by sensor; they differ, so that a driver that confuses the two is found out


class TrignoEmulator(AmplifierEmulator):
    RATE_HZ = 2000

    def __init__(self, rower: Rower, seed: int) -> None:
        self._commands, self._data = Port(self._converse, seed), Port(self._keep_open, seed)
        super().__init__(rower, [self._commands, self._data])
        self.streaming = False
        self._master: Client | None = None
        self._sample_type = "<f4"
        self._sensors = dict(zip(rower.model.muscles, _START_INDEX, strict=False))
        self._unsent = np.empty((0, len(self._sensors)))

    @property
    def table(self) -> dict[str, Any]:
        ports = {"port": self._commands.number, "emg_port": self._data.number}
        return {"driver": "trigno", "host": HOST, **ports, "channels": self._sensors}

    async def _step(self) -> None:
        microvolts = np.concatenate([self._unsent, self._surviving(self.rower.emg())])
        whole = len(microvolts) - len(microvolts) % _FRAME_SAMPLES
        self._unsent = microvolts[whole:]
        if self.streaming and whole:
            volts = np.zeros((whole, 16), self._sample_type)
            volts[:, : len(self._sensors)] = microvolts[:whole] * 1e-6
            for client in self._data.clients:
                await client.send(volts.tobytes())

    async def _keep_open(self, client: Client) -> None:
        while await client.reader.read(1024):
            pass

    async def _converse(self, client: Client) -> None:
        if self._master not in self._commands.clients:
            self._master = client
        await client.send(_GREETING + _END)
        command = ""
        while command != "QUIT":
            command = (await client.reader.readuntil(_END)).decode("ascii", "replace").strip()
            if not client.cut_off:
                self._note(command)
                await client.send(self._reply(command, client).encode() + _END)

    def _reply(self, command: str, client: Client) -> str:
        match command.split():
            case ["MASTER?"]:
                return "YES" if client is self._master else "NO"
            case ["MASTER"]:
                self._master = client
                return "NEW MASTER"
            case ["START" | "STOP"] if client is not self._master:
                return "CANNOT COMPLETE"
            case ["START" | "STOP"]:
                self.streaming = command == "START"
                return "OK"
            case ["ENDIAN", "LITTLE" | "BIG" as order]:
                self._sample_type = "<f4" if order == "LITTLE" else ">f4"
                return "OK"
            case ["SENSOR", sensor, question] if sensor.isdecimal() and 1 <= int(sensor) <= 16:
                start = _START_INDEX[int(sensor)] if int(sensor) in self._sensors.values() else 0
                facts = {"PAIRED?": "YES" if start else "NO", "EMGCHANNELCOUNT?": min(start, 1), "STARTINDEX?": start}
                return str(facts.get(question, "INVALID COMMAND"))
        constants = {"FRAME INTERVAL?": _FRAME_S, "MAX SAMPLES EMG?": _FRAME_SAMPLES, "QUIT": "BYE"}
        return str(constants.get(command, "INVALID COMMAND"))
