"""Time to an event that some people never have."""

import math
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import scipy

from analytics.spectrum import Values
from analytics.statistics.result import ALPHA, TWO_GROUPS, Estimate, Result
from analytics.statistics.samples import ROUNDING, complete, filled

_LARGEST_LOG = 700
"""Beyond it a float overflows."""

Times = Iterable[tuple[float | None, bool]]
"""For each person, the time of the event and True, or the time at which watching stopped and False."""


@dataclass(frozen=True)
class Survival:
    """`free` is the share still without the event from each of `times`. A median or bound not reached is None."""

    n: int
    missing: int
    events: int
    times: list[float]
    free: list[float]
    censored: list[float]
    median: float | None = None
    low: float | None = None
    high: float | None = None

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def kaplan_meier(people: Times) -> Survival:
    """The median's interval is where the curve's log-log Greenwood band reaches a half."""
    rows, missing = _rows(people)
    if not len(rows):
        return Survival(0, missing, 0, [], [], [])
    times, happened = rows[:, 0], rows[:, 1] > 0
    curve = scipy.stats.ecdf(scipy.stats.CensoredData.right_censored(times, ~happened)).sf
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # There is no band where it is 0 or 1.
        band: Any = curve.confidence_interval(1 - ALPHA, method="log-log")
    halves = (curve.quantiles[each.probabilities <= 0.5 + ROUNDING] for each in (curve, band.low, band.high))
    return Survival(
        len(rows),
        missing,
        int(happened.sum()),
        curve.quantiles.tolist(),
        curve.probabilities.tolist(),
        sorted(times[~happened].tolist()),
        *(float(half[0]) if len(half) else None for half in halves),
    )


def log_rank(groups: Mapping[str, Times]) -> Result:
    """Of any number of groups, where SciPy's takes two.

    For two, the effect is Peto's hazard ratio, first to second. For more, it is how far their hazards are spread.
    """
    found = {name: _rows(people) for name, people in groups.items()}
    kept = [rows for rows, _ in found.values() if len(rows)]
    note = filled({name: rows[:, 0] for name, (rows, _) in found.items()})[2]
    result = Result("Log-rank test", "chi2", sum(map(len, kept)), sum(missing for _, missing in found.values()), note)
    if len(kept) < 2:
        return result.untested(TWO_GROUPS)
    excess, covariance = _observed_less_expected(kept)
    df = int(np.linalg.matrix_rank(covariance, tol=ROUNDING))
    if not df:
        return result.untested("no event happened that could tell the groups apart")
    chi2 = max(0.0, float(excess @ np.linalg.pinv(covariance, rcond=ROUNDING) @ excess))
    events = sum(rows[:, 1].sum() for rows in kept)
    effect = _hazard_ratio(excess[0], covariance[0, 0]) if len(kept) == 2 else _spread(chi2, df, events)
    return result.found(chi2, scipy.special.chdtrc(df, chi2), df, effect=effect)


def _rows(people: Times) -> tuple[Values, int]:
    listed = list(people)
    return complete([[time for time, _ in listed], [happened for _, happened in listed]])


def _observed_less_expected(groups: list[Values]) -> tuple[Values, Values]:
    """For each group, and their covariance."""
    everyone = np.concatenate(groups)
    times = np.unique(everyone[everyone[:, 1] > 0, 0])[:, None]
    at_risk = np.column_stack([(rows[:, 0] >= times).sum(axis=1) for rows in groups])
    observed = np.column_stack([(rows[:, 0] == times) @ rows[:, 1] for rows in groups])
    risked, events = at_risk.sum(axis=1), observed.sum(axis=1)
    shares = at_risk / risked[:, None]
    weights = events * (risked - events) / np.maximum(risked - 1, 1)
    return observed.sum(axis=0) - events @ shares, np.diag(weights @ shares) - shares.T * weights @ shares


def _hazard_ratio(excess: float, variance: float) -> Estimate:
    margin = scipy.special.ndtri(1 - ALPHA / 2) / variance**0.5
    logs = (excess / variance + each for each in (0, -margin, margin))
    return Estimate("hazard ratio", *(math.exp(min(log, _LARGEST_LOG)) for log in logs))


def _spread(chi2: float, df: int, events: float) -> Estimate:
    """The statistic's noncentrality is about the number of events times the variance of the groups' log hazards."""
    central = scipy.special.chdtr(df, chi2)
    bounds = (
        scipy.special.chndtrinc(chi2, df, share) if central > share else 0 for share in (1 - ALPHA / 2, ALPHA / 2)
    )
    return Estimate("SD of log hazard", *(math.sqrt(each / events) for each in (chi2, *bounds)))
