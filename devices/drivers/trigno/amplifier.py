"""Starts a Trigno and passes on its EMG."""

import contextlib
import time
from collections.abc import AsyncGenerator
from typing import Annotated

from pydantic import Field

from devices.drivers.backlog import Piece
from devices.drivers.failures import DeviceError, Nameplate
from devices.drivers.network_amplifier import CHANNELS, DISTINCT, MICROVOLTS, SILENCE_S, NetworkAmplifier, Number
from devices.drivers.tcp import Address, Blocks, Connection, port_setting
from devices.drivers.trigno.arrivals import Arrivals
from devices.drivers.trigno.commands import Commands
from devices.drivers.trigno.wire import SAMPLE_BYTES, parse_samples

Sensor = Annotated[Number, Field(le=16)]  # a question about sensor 0 can crash the Control Utility


class Trigno(NetworkAmplifier):
    class Settings(Address):
        port: int = port_setting(50040, "Command port")
        emg_port: int = port_setting(50043, "EMG port")
        channels: Annotated[dict[str, Sensor], CHANNELS, DISTINCT]

    def __init__(self, settings: Settings) -> None:
        name = f"Trigno at {settings.host}:{settings.port}"
        fix = "check that the Trigno Control Utility is running, and the host and ports"
        super().__init__(Nameplate(name, fix), settings.channels)
        self._settings = settings

    async def _stream(self) -> AsyncGenerator[Piece, None]:
        settings = self._settings
        with contextlib.ExitStack() as leaving:
            control = await Connection.to(settings.host, settings.port)
            leaving.callback(control.close)
            commands = Commands(control)
            await commands.take_charge()
            leaving.callback(commands.tell, "QUIT")
            columns = [await commands.column_of(sensor) for sensor in settings.channels.values()]
            if len(set(columns)) < len(columns):
                raise DeviceError("it puts two of the sensors in one column", "pair them again")
            frame_samples, frame_s = await commands.frame()
            self._announce(round(frame_samples / frame_s, 6), MICROVOLTS)

            data = await Connection.to(settings.host, settings.emg_port)
            leaving.callback(data.close)
            leaving.callback(commands.tell, "STOP")
            await commands.order("START")
            # One sample of garbage can look like EMG, but a whole frame of it cannot.
            frames, arrivals = Blocks(frame_samples * SAMPLE_BYTES), Arrivals(self.signal.rate_hz)
            while True:
                received = await data.receive(time.monotonic() + SILENCE_S)
                if len(samples := parse_samples(frames.feed(received), columns)):
                    arrivals.add(len(samples), time.perf_counter())  # on Windows, monotonic ticks every 16 ms
                    if arrivals.agreed:
                        yield samples
