"""What is kept of a session's analysis, for its own page and for the study's report."""

import itertools
from collections.abc import Iterable
from statistics import fmean
from typing import Literal

from pydantic import BaseModel

from analytics.assessments.regression import FALLS, RISES, Line
from analytics.exhibits import Column
from devices.protocols.results import Outcomes

FSI = "FSI"
Kind = Literal["fsi", "flexor", "extensor"]
SKETCH_HZ = 10
END_CYCLES = 5
"""FSI at a set's start or end is the mean of this many."""
ENOUGH_CYCLES = 30
"""A set with this many counts as long, however long the others were."""


def mean(values: Iterable[float | None]) -> float | None:
    """Of those that there are."""
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


class Trend(BaseModel):
    """The course of one index over one set: FSI, or a muscle's IMNF in per cent of its fresh value."""

    index: str
    """`FSI`, or the muscle's name."""
    kind: Kind
    line: Line
    """Against active time in minutes."""
    svr: float | None

    @property
    def fell(self) -> bool:
        return self.line.mark() == FALLS

    @property
    def rose(self) -> bool:
        return self.line.mark() == RISES


class WorkSet(BaseModel):
    number: int
    minutes: list[float]
    """The active time at each cycle's turn."""
    fsi: list[float | None]
    trends: list[Trend]
    range_deg: float
    cycle_s: float
    """Both are medians."""

    @property
    def scores(self) -> list[float]:
        return [fsi for fsi in self.fsi if fsi is not None]

    @property
    def first_fsi(self) -> float | None:
        return mean(self.scores[:END_CYCLES])

    @property
    def last_fsi(self) -> float | None:
        return mean(self.scores[-END_CYCLES:])


class Sketch(BaseModel):
    """The fresh cycles as the model saw them, from 0 to 1, averaged down to `SKETCH_HZ`."""

    angle: Column
    torque: Column
    amplitude: dict[str, Column]
    imnf: dict[str, Column]


class Summary(BaseModel):
    strength_n: float | None = None
    sets: list[WorkSet] = []
    fresh: Sketch | None = None

    @property
    def cycles(self) -> int:
        return sum(len(work.minutes) for work in self.sets)

    @property
    def long_sets(self) -> list[WorkSet]:
        """Only these count in a mean, since the slope of a set that was cut short is mostly noise."""
        longest = max((len(work.minutes) for work in self.sets), default=0)
        return [work for work in self.sets if len(work.minutes) >= min(longest / 2, ENOUGH_CYCLES)]

    def trends(self, *kinds: Kind) -> list[Trend]:
        """Those of the long sets that have a slope."""
        found = (trend for work in self.long_sets for trend in work.trends)
        return [trend for trend in found if trend.kind in kinds and trend.line.slope is not None]

    @property
    def final_fsi(self) -> float | None:
        return next((work.last_fsi for work in reversed(self.sets) if work.scores), None)

    @property
    def recovery(self) -> float | None:
        """The mean rise in FSI over a rest."""
        ends = ((before.last_fsi, after.first_fsi) for before, after in itertools.pairwise(self.sets))
        return mean(after - before for before, after in ends if before is not None and after is not None)

    @property
    def outcomes(self) -> Outcomes:
        return {
            "final_fsi": self.final_fsi,
            "fsi_slope_per_min": mean(trend.line.slope for trend in self.trends("fsi")),
            "fsi_svr": mean(trend.svr for trend in self.trends("fsi")),
            "flexor_imnf_slope_percent_per_min": mean(trend.line.slope for trend in self.trends("flexor")),
            "extensor_imnf_slope_percent_per_min": mean(trend.line.slope for trend in self.trends("extensor")),
            "imnf_svr": mean(trend.svr for trend in self.trends("flexor", "extensor")),
        }


def by_index(trends: Iterable[Trend]) -> dict[str, list[Trend]]:
    grouped: dict[str, list[Trend]] = {}
    for trend in trends:
        grouped.setdefault(trend.index, []).append(trend)
    return grouped


def title_of(index: str) -> str:
    return index if index == FSI else f"{index} IMNF"


def slope_unit(index: str) -> str:
    return "/min" if index == FSI else "%/min"
