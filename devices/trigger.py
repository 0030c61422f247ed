"""A wire from the robot to the amplifier, which marks one instant on both clocks."""

import re

import numpy as np
from numpy.typing import NDArray

_CLEAN = 0.9  # of the samples lie near one of its two levels


def is_trigger(name: str) -> bool:
    return re.search(r"(?<![a-z])(trig(ger)?|sync|ttl)(?![a-z])", name.casefold()) is not None


def first_rise_s(samples: NDArray[np.floating], rate_hz: float) -> float | None:
    """None unless it starts low, and is a clean step between two levels."""
    known = samples[np.isfinite(samples)]
    if not len(known) or not (span := np.ptp(known)):
        return None
    height = (samples - known.min()) / span
    if np.mean(abs(height - 0.5) > 0.4) < _CLEAN or not height[0] < 0.5:
        return None
    return int(np.argmax(height > 0.5)) / rate_hz
