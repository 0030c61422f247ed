"""A Quattrocento with the rower's muscles on three of its channels."""

from typing import Any

import numpy as np

from analytics.filters import Samples
from devices.drivers.quattrocento.configuration import CHANNEL_SETS, RATES_HZ, crc8
from devices.drivers.quattrocento.decoder import COUNTER, MICROVOLTS_PER_COUNT
from devices.emulators.emulator import AmplifierEmulator
from devices.emulators.port import HOST, Client, Port
from devices.emulators.rower import Rower

_CHANNELS = (1, 2, 17, 18)
_FIRST_COUNT = 65_000  # so that every run crosses the counter's wrap


class QuattrocentoEmulator(AmplifierEmulator):
    """Ignores a command whose CRC is wrong. Started while it runs, it loses alignment as the real one does."""

    RATE_HZ = 10240

    def __init__(self, rower: Rower, seed: int) -> None:
        self._port = Port(self._converse, seed)
        super().__init__(rower, [self._port])
        self.streaming = False
        self._stride, self._width = 1, CHANNEL_SETS[0]
        self._phase = 0
        self._count = _FIRST_COUNT

    @property
    def table(self) -> dict[str, Any]:
        channels = dict(zip(self.rower.model.muscles, _CHANNELS, strict=False))
        return {"driver": "quattrocento", "host": HOST, "port": self._port.number, "channels": channels}

    async def _step(self) -> None:
        measured = self.rower.emg()
        microvolts = measured[self._phase :: self._stride]
        self._phase = (self._phase - len(measured)) % self._stride
        data = self._encode(microvolts)
        if self.streaming:
            for client in self._port.clients:
                await client.send(data)

    def _encode(self, microvolts: Samples) -> bytes:
        self._count += len(microvolts)
        microvolts = self._surviving(microvolts)
        rows = np.zeros((len(microvolts), self._width), "<i2")
        rows[:, np.subtract(_CHANNELS[: microvolts.shape[1]], 1)] = np.clip(
            np.rint(microvolts / MICROVOLTS_PER_COUNT), -32768, 32767
        )
        rows[:, COUNTER] = np.arange(self._count - len(rows), self._count).astype("<i2")
        return rows.tobytes()

    async def _converse(self, client: Client) -> None:
        while True:
            command = await client.reader.readexactly(40)
            if client.cut_off or crc8(command[:-1]) != command[-1]:
                continue
            self._note(command.hex())
            if acquire := bool(command[0] & 1):
                if self.streaming:
                    client.write(bytes(6))
                self._stride = round(self.RATE_HZ / RATES_HZ[command[0] >> 3 & 3])
                self._width, self._count = CHANNEL_SETS[command[0] >> 1 & 3], _FIRST_COUNT
            self.streaming = acquire
