"""A recording in memory, whatever file it came from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

SIMULATED_REMARK = "SIMULATED"
"""A word in the recording field of an EDF or BDF header."""


@dataclass(frozen=True, eq=False)
class Channel:
    """One signal, in its file's own unit. A missing sample is NaN."""

    name: str
    samples: NDArray[np.float64]
    rate_hz: float
    unit: str | None = None
    emg: bool = True

    @property
    def duration_s(self) -> float:
        return len(self.samples) / self.rate_hz


@dataclass(frozen=True, eq=False)
class Recording:
    """Every signal of a file, and what the reader wants the user to know about it."""

    name: str
    channels: tuple[Channel, ...]
    warnings: tuple[str, ...] = ()
    simulated: bool = False
    """The file says that it was not measured on a person."""

    @property
    def emg(self) -> tuple[Channel, ...]:
        return tuple(channel for channel in self.channels if channel.emg)
