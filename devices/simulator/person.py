"""How simulated people differ."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

MUSCLES = ("Biceps", "Anterior deltoid", "Middle deltoid")


@dataclass(frozen=True)
class Person:
    mvc_eq_ns_m: float
    stroke_s: float
    """With no load."""
    reach_m: float
    """Half a stroke's length."""
    dip_m: float
    fresh_mdf_hz: tuple[float, ...]
    fatigue_per_s: tuple[float, ...]
    """The share of working fibres that tire each second."""
    recovery_per_s: float
    tolerance: float
    """The felt share of tired fibres at which they report fatigue."""
    sex: str = ""
    chance: int = 0
    """Seeds the noise in their movements and their EMG."""

    @property
    def strength(self) -> float:
        """1 for a middling person."""
        return math.sqrt(self.mvc_eq_ns_m / 400)

    def on_day(self, day: int) -> Self:
        """After the first day they are a little stronger or weaker, and their noise is new."""
        if not day:
            return self
        form = np.random.default_rng([self.chance, 3, day]).lognormal(0, 0.06)
        return replace(self, mvc_eq_ns_m=self.mvc_eq_ns_m * form, chance=self.chance + (day << 32))

    @classmethod
    def from_seed(cls, seed: int, muscles: int = len(MUSCLES), tiring: float = 1, recovering: float = 1) -> Self:
        random = np.random.default_rng([seed, 0])
        stamina = random.lognormal(0, 0.2)
        return cls(
            mvc_eq_ns_m=round(random.uniform(250, 550), -1),
            stroke_s=random.uniform(4.8, 6.0),
            reach_m=random.uniform(0.12, 0.17),
            dip_m=random.uniform(0.04, 0.07),
            fresh_mdf_hz=tuple(random.uniform(68, 86, muscles).tolist()),
            fatigue_per_s=tuple((tiring * 0.012 / stamina * random.lognormal(0, 0.12, muscles)).tolist()),
            recovery_per_s=recovering * 0.006 * random.lognormal(0, 0.15),
            tolerance=random.uniform(0.34, 0.58),
            sex="female" if np.random.default_rng([seed, 1]).random() < 0.5 else "male",
            chance=seed,
        )
