"""One sample in a few numbers."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import scipy

from analytics.statistics.result import ALPHA
from analytics.statistics.samples import Sample, is_flat, present
from analytics.wording import MISSING, number


@dataclass(frozen=True)
class Summary:
    """What too few values cannot give is None. `low` and `high` bound the mean's 95% confidence interval."""

    n: int
    missing: int
    mean: float | None = None
    minimum: float | None = None
    q1: float | None = None
    median: float | None = None
    q3: float | None = None
    maximum: float | None = None
    sd: float | None = None
    se: float | None = None
    low: float | None = None
    high: float | None = None

    @property
    def mean_and_sd(self) -> str:
        return number(self.mean) if self.sd is None else f"{number(self.mean)} ± {number(self.sd)}"

    @property
    def median_and_quartiles(self) -> str:
        return number(self.median) + (f" ({number(self.q1)} to {number(self.q3)})" if self.n > 1 else "")

    @property
    def interval(self) -> str:
        return MISSING if self.low is None else f"{number(self.low)} to {number(self.high)}"

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def describe(sample: Sample) -> Summary:
    values, missing = present(sample)
    n = len(values)
    if not n:
        return Summary(n, missing)
    mean = float(values.mean())
    summary = Summary(n, missing, mean, *np.quantile(values, [0, 0.25, 0.5, 0.75, 1]).tolist())
    if n == 1:
        return summary
    sd = 0.0 if is_flat(values) else float(values.std(ddof=1))
    se = sd / n**0.5
    margin = critical_t(n - 1) * se
    return replace(summary, sd=sd, se=se, low=mean - margin, high=mean + margin)


def critical_t(df: float) -> float:
    """A 95% interval reaches this many standard errors each way."""
    return float(scipy.special.stdtrit(df, 1 - ALPHA / 2))
