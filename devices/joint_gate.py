"""The safety gate's part for the effects that only a robot with one joint renders."""

import math
from dataclasses import astuple

from devices.effects import Compensation, EndStops, Load, Oscillation
from devices.limits import Limits
from devices.ramp import Ramp, within

MOST_HZ = 10
MOST_COMPENSATION = Compensation(coulomb=1, viscous=0.8, inertia=0.8)
"""The robot keeps some of its own viscosity and inertia, so that it stays stable."""
_LEANING = 0.05  # of the force ceiling
_AT_A_STOP = 0.03  # of the distance between the stops


class JointGate:
    """An effect that is no longer wanted keeps its shape while it fades."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._ramps = {name: Ramp() for name in ("swing", "rising", "falling", "coulomb", "viscous", "inertia")}
        self._oscillation: Oscillation | None = None
        self._load: Load | None = None
        self._stops: EndStops | None = None

    def oscillation(self, asked: Oscillation | None, spare_n: float, elapsed_s: float) -> Oscillation | None:
        asked = asked if asked and 0 < asked.frequency_hz <= MOST_HZ else None
        shape = self._oscillation = asked or self._oscillation
        most_n = min(spare_n, self._ramped("swing", asked.most_n if asked else 0, self._limits.force_n, elapsed_s))
        return Oscillation(most_n, shape.frequency_hz, within(shape.share, 1)) if shape and most_n else None

    def load(self, asked: Load | None, spare_n: float, elapsed_s: float) -> Load | None:
        asked = asked if asked and 0 < asked.blend_m_s < math.inf else None
        shape = self._load = asked or self._load
        rising_n, falling_n = (
            min(spare_n, self._ramped(way, getattr(asked, f"{way}_n", 0), self._limits.force_n, elapsed_s))
            for way in ("rising", "falling")
        )
        return Load(rising_n, falling_n, shape.blend_m_s) if shape and (rising_n or falling_n) else None

    def compensation(self, asked: Compensation | None, elapsed_s: float) -> Compensation | None:
        shares = [
            self._ramped(name, getattr(asked, name, 0), most, elapsed_s)
            for name, most in vars(MOST_COMPENSATION).items()
        ]
        return Compensation(*shares) if any(shares) else None

    def stops(self, asked: EndStops | None, x_m: float, force_n: float) -> EndStops | None:
        """A stop never moves onto the hand, and never gives way while the patient leans on it."""
        held = self._stops
        if held and self._leaning(held, x_m, force_n):
            return held
        if asked and all(map(math.isfinite, astuple(asked))) and asked.low_m < asked.high_m:
            x_m = min(max(x_m, held.low_m), held.high_m) if held else x_m
            self._stops = EndStops(min(asked.low_m, x_m), max(asked.high_m, x_m))
        else:
            self._stops = None
        return self._stops

    def _leaning(self, stops: EndStops, x_m: float, force_n: float) -> bool:
        gap_m = stops.high_m - x_m if force_n > 0 else x_m - stops.low_m
        return abs(force_n) > _LEANING * self._limits.force_n and gap_m < _AT_A_STOP * (stops.high_m - stops.low_m)

    def _ramped(self, name: str, target: float, ceiling: float, elapsed_s: float) -> float:
        ramp, limits = self._ramps[name], self._limits
        return min(ceiling, ramp.step(within(target, ceiling), elapsed_s, limits.rise_s, limits.fall_s))
