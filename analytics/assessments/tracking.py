"""The target that a wrist follows in the co-contraction study."""

import numpy as np
from numpy.typing import ArrayLike

from analytics.spectrum import Values


def sine_target(t_s: ArrayLike, amplitude: float, period_s: float) -> Values:
    """A sine whose first half-cycle grows in."""
    cycles = np.asarray(t_s, float) / period_s
    return np.asarray(amplitude * np.minimum(1, 2 * cycles) * np.sin(2 * np.pi * cycles))
