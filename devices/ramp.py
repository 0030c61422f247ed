"""How the safety gate lets a value change."""

import math

_HEAD_START_S = 0.005


class Ramp:
    """Moves in a straight line to each new target."""

    def __init__(self, value: float = 0.0) -> None:
        self.value = self._target = value
        self._per_s = 0.0

    def step(self, target: float, elapsed_s: float, rise_s: float, fall_s: float) -> float:
        # The time that has passed belongs to the old target, so a rise can never begin with a jump.
        self._move(elapsed_s)
        if target != self._target:
            self._target = target
            self._per_s = abs(target - self.value) / (rise_s if target > self.value else fall_s)
            if target < self.value:
                self._move(_HEAD_START_S)  # relief begins in the cycle that decided on it
        return self.value

    def _move(self, elapsed_s: float) -> None:
        reach = self._per_s * elapsed_s
        self.value = min(max(self._target, self.value - reach), self.value + reach)


def within(value: float, ceiling: float) -> float:
    """A value that is not a finite number counts as zero: when in doubt, no force."""
    return min(max(value, 0.0), ceiling) if math.isfinite(value) else 0.0
