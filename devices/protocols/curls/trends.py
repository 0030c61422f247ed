"""One session's windows, as they are stored for the study's report, and the lines through them."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import BaseModel

from analytics.assessments.curls_windows import Feature
from analytics.assessments.regression import Line, fit_line
from analytics.spectrum import Values

HEAVY_TRIAL = 3


class Trial(BaseModel):
    number: int
    start_s: float
    end_s: float
    load_kg: float | None = None
    curls: int | None = None


@dataclass(frozen=True)
class Trend:
    line: Line
    """On window number."""
    scale: float = 1
    """From the line's slope to the feature's `slope_unit`."""

    @property
    def slope(self) -> float | None:
        return None if self.line.slope is None else self.scale * self.line.slope

    @property
    def interval(self) -> list[float]:
        return [self.scale * bound for bound in self.line.interval or ()]


class Windows(BaseModel):
    """The defaults are those of a session with no exercise."""

    unit: str | None = None
    window_s: float = 1
    biceps: str = ""
    """The channel that stands for it."""
    trials: list[Trial] = []
    reached_heavy_trial: bool = False
    """The last trial of an imported recording is taken to be the heavy one."""
    numbers: list[int] = []
    """Each window's place in the session, counting those that were skipped."""
    in_trial: list[int] = []
    muscles: dict[str, dict[str, list[float | None]]] = {}
    """By muscle and feature, a value for each window."""

    def as_data(self) -> dict[str, Any]:
        data: dict[str, Any] = json.loads(self.model_dump_json())
        return data

    def unit_of(self, feature: Feature) -> str:
        return f"{self.unit or 'a.u.'}²" if feature.is_power else "Hz"

    def points(self, muscle: str, feature: Feature, trial: int | None = None) -> tuple[Values, Values]:
        """The numbers and values of the usable windows of that trial, or of all."""
        if muscle not in self.muscles:
            return np.empty(0), np.empty(0)
        values = np.array(self.muscles[muscle][feature.key], dtype=float)
        chosen = np.isfinite(values) & (trial is None or np.array(self.in_trial) == trial)
        return np.array(self.numbers, dtype=float)[chosen], values[chosen]

    def mean(self, muscle: str, feature: Feature, trial: int) -> float | None:
        _, values = self.points(muscle, feature, trial)
        return float(values.mean()) if len(values) else None

    def within_last(self, muscle: str, feature: Feature) -> Trend:
        return self._trend(muscle, feature, self.trials[-1].number if self.trials else None)

    def across(self, muscle: str, feature: Feature) -> Trend:
        return self._trend(muscle, feature, None)

    def _trend(self, muscle: str, feature: Feature, trial: int | None) -> Trend:
        numbers, values = self.points(muscle, feature, trial)
        share = 100 / float(values.mean()) if feature.is_power and values.any() else 1
        return Trend(fit_line(numbers, values), share * 60 / self.window_s)
