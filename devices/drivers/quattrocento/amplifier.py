"""Starts a Quattrocento and passes on its EMG."""

import asyncio
import contextlib
import time
from collections.abc import AsyncGenerator

from devices.drivers.backlog import Piece
from devices.drivers.failures import DeviceError, Nameplate
from devices.drivers.network_amplifier import MICROVOLTS, SILENCE_S, NetworkAmplifier
from devices.drivers.quattrocento.configuration import Configuration
from devices.drivers.quattrocento.decoder import Decoder
from devices.drivers.tcp import Connection

_QUIET_S = 0.1


class Quattrocento(NetworkAmplifier):
    Settings = Configuration

    def __init__(self, settings: Configuration) -> None:
        name = f"Quattrocento at {settings.host}:{settings.port}"
        fix = "check that it is switched on and cabled, that OT BioLab is closed, and its host and port"
        super().__init__(Nameplate(name, fix), settings.channels)
        self._settings = settings

    async def _stream(self) -> AsyncGenerator[Piece, None]:
        settings = self._settings
        self._announce(settings.rate_hz, MICROVOLTS)
        decoder = Decoder(settings.channel_set, [channel - 1 for channel in settings.channels.values()])
        with contextlib.closing(await Connection.to(settings.host, settings.port)) as connection:
            await self._stop(connection)  # starting a device that still runs loses alignment
            connection.send(settings.start_command())
            try:
                while True:
                    for piece in decoder.feed(await connection.receive(time.monotonic() + SILENCE_S)):
                        yield piece
            finally:
                # Closing with samples unread resets the connection, which can discard the command.
                with contextlib.suppress(DeviceError, OSError):
                    await self._stop(connection)

    async def _stop(self, connection: Connection) -> None:
        """Returns once the device has fallen quiet."""
        connection.send(self._settings.stop_command())
        async with asyncio.timeout(SILENCE_S):
            with contextlib.suppress(TimeoutError):
                while True:
                    async with asyncio.timeout(_QUIET_S):
                        await connection.receive()
