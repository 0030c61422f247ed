"""A real LSL outlet that describes itself as g.USBamp's connector does."""

import asyncio
import contextlib
import random
import uuid
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

import numpy as np

from devices.drivers.failures import DeviceError, Nameplate
from devices.drivers.lsl.library import load_pylsl
from devices.emulators.emulator import AmplifierEmulator
from devices.emulators.loopback import LOOPBACK_CONFIG, require_loopback
from devices.emulators.rower import Rower

_NAME = "Emulated g.USBamp"
_LABELS = ("1", "2", "3", "4")
_HELD_SHARE = 0.2


class LslEmulator(AmplifierEmulator):
    """Refuses to start without a loopback configuration. liblsl still binds its data sockets on every interface."""

    RATE_HZ = 1200

    def __init__(self, rower: Rower, seed: int, config: Path = LOOPBACK_CONFIG) -> None:
        super().__init__(rower, ports=[])
        require_loopback(config)
        try:
            self._pylsl = load_pylsl(config)
        except DeviceError as error:
            raise Nameplate("LSL emulator", "").refusal(error) from None
        self._config = config
        self._chance = random.Random(seed)
        self._source_id = f"emulator-{uuid.uuid4().hex[:8]}"  # two rehearsals on one machine must not meet
        self._outlet: Any = None
        self._silent = False
        self._began_s: float = self._pylsl.local_clock()
        self._count = 0

    @property
    def table(self) -> dict[str, Any]:
        channels = {muscle: number for number, muscle in enumerate(self.rower.model.muscles, 1)}
        stream = {"name": _NAME, "source_id": self._source_id}
        return {"driver": "lsl", **stream, "channels": channels, "config": str(self._config)}

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        self.plug()
        try:
            async with super().running():
                yield
        finally:
            await asyncio.to_thread(self.unplug)

    def unplug(self, *, silently: bool = False) -> None:
        self._silent = True
        if not silently:
            self._outlet = None  # pylsl closes the outlet in the destructor

    def plug(self) -> None:
        self._silent = False
        if self._outlet is None:
            info = self._pylsl.StreamInfo(_NAME, "EEG", len(_LABELS), self.RATE_HZ, "float32", self._source_id)
            info.set_channel_labels(list(_LABELS))
            info.set_channel_units("microvolts")
            self._outlet = self._pylsl.StreamOutlet(info)

    def feed_garbage(self) -> None:
        """liblsl owns the socket, so the garbage is random values with random stamps."""
        if self._outlet is not None:
            values = np.frombuffer(self._chance.randbytes(400 * len(_LABELS)), "<f4").reshape(-1, len(_LABELS))
            self._outlet.push_chunk(values, [self._chance.uniform(1e9, 1e12) for _ in values])

    async def _step(self) -> None:
        if self._chance.random() < _HELD_SHARE:
            return  # these samples go late, with the next ones
        microvolts = self.rower.emg()
        self._count += len(microvolts)
        microvolts = self._surviving(microvolts)
        if not self._silent:
            values = np.pad(microvolts, [(0, 0), (0, len(_LABELS) - microvolts.shape[1])])
            self._outlet.push_chunk(values, self._began_s + self._count / self.RATE_HZ)
