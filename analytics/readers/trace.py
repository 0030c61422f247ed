"""What the reader of one format hands over."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import InputError
from analytics.readers.column import Column, Floats, Heading
from analytics.readers.timing import Timing

_NO_RATE = "the file gives no usable sampling rate"


@dataclass(frozen=True, eq=False)
class Trace:
    """A signal as its file describes it. `origin` names what gave the rate."""

    column: Column
    rate_hz: float | None
    why_no_rate: str = _NO_RATE
    origin: str = "the header"

    @classmethod
    def of(cls, heading: Heading, values: ArrayLike) -> "Trace":
        """For a format that gives each channel's rate in its heading."""
        return cls(Column(heading, as_samples(values)), usable_rate(heading.rate_hz))

    @classmethod
    def timed(cls, column: Column, timing: Timing) -> "Trace":
        with_gaps = replace(column, values=timing.with_gaps(column.values))
        return cls(with_gaps, usable_rate(timing.rate_hz), timing.why_no_rate or _NO_RATE, timing.origin)


@dataclass(frozen=True, eq=False)
class Findings:
    """`mixed` marks a format that gathers every sensor of a lab, where being in volts does not make a channel EMG."""

    format: str
    traces: Sequence[Trace]
    warnings: Sequence[str] = ()
    mixed: bool = False
    simulated: bool = False


def as_samples(values: ArrayLike) -> Floats:
    """A copy in which an infinite value is a gap."""
    samples = np.array(values, dtype=np.float64)
    samples[np.isinf(samples)] = np.nan
    return samples


def usable_rate(rate_hz: float | None) -> float | None:
    return rate_hz if rate_hz is not None and 1e-6 < rate_hz < 1e9 else None


def damaged(kind: str, detail: str = "is damaged or cut short") -> InputError:
    return InputError(f"the {kind} file {detail}; copy or export it again")


@contextmanager
def blaming_the_file(kind: str) -> Iterator[None]:
    """Around a library's parser, which may raise any kind of exception on damaged input."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise damaged(kind) from error
