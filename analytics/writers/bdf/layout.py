"""Cuts a recording into data records, each of which holds a whole number of samples."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

import numpy as np

_DECIMALS = 6  # a record's duration has eight characters
_TOLERANCE = 5e-7  # lets 1925.926 Hz be the 52000/27 that it stands for


@dataclass(frozen=True)
class Layout:
    record_s: Decimal
    per_record: int
    """Samples of the fastest channel."""
    records: int

    @classmethod
    def of(cls, samples: int, rate_hz: float, most_samples: int | None = None) -> Self:
        """The last record is padded, unless that would pass `most_samples`. It is then left out."""
        record_s = _record_s(rate_hz)
        per_record = round(record_s * rate_hz)
        records = math.ceil(samples / per_record)
        if most_samples is not None:
            records = min(records, most_samples // per_record)
        return cls(Decimal(f"{record_s:.{_DECIMALS}f}").normalize(), per_record, records)

    @property
    def rate_hz(self) -> float:
        return self.per_record / float(self.record_s)

    @property
    def duration_s(self) -> float:
        return float(self.records * self.record_s)

    def nearest_hz(self, rate_hz: float) -> float:
        """The rate that a slower channel can have."""
        return round(rate_hz * float(self.record_s)) / float(self.record_s)

    def samples(self, rate_hz: float) -> int:
        return self.records * round(rate_hz * float(self.record_s))


def _record_s(rate_hz: float) -> float:
    """At most a second. Whole hundredths come first, as they also suit signals at 100 Hz."""
    hundredths = np.arange(100, 0, -1) / 100
    others = np.round(np.arange(math.floor(rate_hz), rate_hz / 2, -1) / rate_hz, _DECIMALS)
    durations_s = np.concatenate([hundredths, others])
    errors = np.abs(np.round(durations_s * rate_hz) / (durations_s * rate_hz) - 1)
    fitting = np.flatnonzero(errors[: len(hundredths)] < _TOLERANCE)
    return float(durations_s[fitting[0] if len(fitting) else errors.argmin()])
