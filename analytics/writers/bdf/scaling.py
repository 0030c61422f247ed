"""Chooses a channel's unit and physical limits, which have eight characters each."""

import math

import numpy as np

from analytics.readers.units import is_voltage
from analytics.spectrum import Values
from analytics.writers.bdf.header import ascii_of

DIGITAL_LIMIT = 2**23 - 1
_MICROVOLTS_IN = {"n": 1e-3, "u": 1, "micro": 1, "мк": 1, "m": 1e3, "м": 1e3, "": 1e6}  # by prefix
_LEAST_POWER = -3  # of a limit; edfio would write a smaller one with an exponent


def scaled(samples: Values, unit: str | None) -> tuple[Values, str, float]:
    """The samples as they are stored, their unit, and the limit on either side of zero."""
    unit = (unit or "").replace("µ", "u").replace("μ", "u")
    if is_voltage(unit):
        factor = next(factor for prefix, factor in _MICROVOLTS_IN.items() if unit.lower().startswith(prefix))
        samples, unit = samples * factor, "uV"
    peak, power = float(np.abs(samples).max()), 0
    while peak / 10**power > DIGITAL_LIMIT:
        power += 3
    if power:
        samples, peak = samples / 10**power, peak / 10**power
        unit = {("uV", 3): "mV", ("uV", 6): "V"}.get((unit, power), f"1e{power} {unit}")
    return samples, ascii_of(unit)[:8].strip(), _limit(samples, peak)


def _limit(samples: Values, peak: float) -> float:
    if np.array_equal(samples, np.round(samples)):
        return DIGITAL_LIMIT  # a converter's counts are kept exactly
    return math.ceil(peak) if peak > 0.1 else float(f"1e{max(_LEAST_POWER, math.floor(math.log10(peak)) + 1)}")
