"""What one reaching session comes to, as it is stored for the study's report."""

import base64
import json
from collections.abc import Iterable
from typing import Any

import numpy as np
from pydantic import BaseModel

from analytics.assessments.reaching_sides import SIDES
from analytics.spectrum import Values
from analytics.wording import MISSING
from devices.protocols.reaching.measuring import FORCES

Numbers = list[float | None]
_PACKED = np.dtype("<f4")


class MuscleSummary(BaseModel):
    """The marks and the changes compare the first trial with the last. The defaults are those of no signal."""

    power_rose: list[str] = [MISSING] * len(SIDES)
    mdf_fell: list[str] = [MISSING] * len(SIDES)
    rho_fell: list[list[str]] = [[MISSING] * len(FORCES)] * len(SIDES)
    power_change_percent: float | None = None
    mdf_change_percent: float | None = None
    abs_rho_change: float | None = None
    rho: list[Numbers] = [[None] * len(FORCES)] * len(SIDES)
    """By side and force, over all trials."""
    power: list[Numbers] = []
    """By trial and side, the mean over the laps."""
    mdf_hz: list[Numbers] = []
    abs_rho: list[Numbers] = []
    """By trial and side, the mean over the forces."""
    sampled_power: str = ""
    """Packed, by side and window: of the same windows as `Summary.sampled_force_n`."""


class Summary(BaseModel):
    unit: str | None = None
    trials: list[int] = []
    compared: tuple[int, int] | None = None
    """The trials that count as first and last."""
    muscles: dict[str, MuscleSummary] = {}
    force_profile_n: list[list[Numbers]] = []
    """By force and side, the first trial's mean at even steps along the side."""
    sampled_force_n: str = ""
    """Packed, by force, side and window: a random sample, for correlations that pool everyone's windows."""

    def as_data(self) -> dict[str, Any]:
        data: dict[str, Any] = json.loads(self.model_dump_json())
        return data

    def muscle(self, name: str) -> MuscleSummary:
        return self.muscles.get(name, _UNMEASURED)


_UNMEASURED = MuscleSummary()


def packed(values: Values) -> str:
    """As text, which in memory takes a sixth of what a list would."""
    return base64.b64encode(values.astype(_PACKED).tobytes()).decode()


def unpacked(text: str, *shape: int) -> Values:
    return np.frombuffer(base64.b64decode(text), _PACKED).reshape(*shape, -1).astype(float)


def mean_of(values: Iterable[float | None]) -> float:
    """Of those that there are, or NaN."""
    array = np.array(list(values), dtype=float)
    return float(np.nanmean(array)) if np.isfinite(array).any() else np.nan


def mean_change_percent(changes_percent: Iterable[float | None]) -> float:
    """The geometric mean, in which a doubling and a halving cancel."""
    return float(100 * np.expm1(mean_of(np.log1p(np.array(list(changes_percent), dtype=float) / 100))))
