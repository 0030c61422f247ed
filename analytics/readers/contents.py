"""What a file holds, before its sampling rate is known to be settled."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.errors import InputError
from analytics.readers.column import Floats
from analytics.recording import Channel, Recording


class RateNeededError(InputError):
    """The file does not settle the sampling rate of its EMG. Open it again with `rate_hz`."""


@dataclass(frozen=True, eq=False)
class Signal:
    """One channel, in the file's unit. `name` is unique in the file, and `number` is its 1-based column or position."""

    number: int
    name: str
    samples: Floats
    rate_hz: float | None
    unit: str | None
    emg: bool

    @property
    def rms(self) -> float | None:
        """With the mean removed, and gaps left out. None if there is no sample."""
        present = self.samples[~np.isnan(self.samples)]
        if not len(present):
            return None
        peak = np.abs(present).max() or 1.0  # Dividing by it keeps the squares from overflowing.
        return float(np.std(present / peak) * peak)

    def as_json(self) -> dict[str, Any]:
        return {
            "number": self.number,
            "name": self.name,
            "emg": self.emg,
            "rate_hz": self.rate_hz,
            "samples": len(self.samples),
            "unit": self.unit,
            "rms": self.rms,
        }


@dataclass(frozen=True, eq=False)
class Contents:
    """Every signal of a file. `why_no_rate` is None unless the rate has to be asked for."""

    name: str
    format: str
    signals: tuple[Signal, ...]
    warnings: tuple[str, ...]
    why_no_rate: str | None
    simulated: bool = False

    def require_rate(self) -> None:
        if self.why_no_rate:
            raise RateNeededError(f"{self.name}: {self.why_no_rate}; give the sampling rate with --rate HZ")

    def recording(self) -> Recording:
        """Raises RateNeededError for EMG without a rate. Other signals without one are left out."""
        self.require_rate()
        channels = (Channel(s.name, s.samples, s.rate_hz, s.unit, s.emg) for s in self.signals if s.rate_hz)
        return Recording(self.name, tuple(channels), self.warnings, self.simulated)

    def as_json(self) -> dict[str, Any]:
        channels = [signal.as_json() for signal in self.signals]
        return {"format": self.format, "channels": channels, "warnings": list(self.warnings)}
