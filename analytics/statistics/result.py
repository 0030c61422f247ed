"""What every test gives back, as numbers, as JSON and in words."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self, SupportsFloat

from analytics.wording import number, stated_p

ALPHA = 0.05
"""Tests are two-sided at this level, and intervals cover the rest."""

TWO_GROUPS = "fewer than two groups have values"
TWO_EACH = "each group needs at least two values"
ONE_EACH = "no group has more than one value"
TWO_PEOPLE = "fewer than two people have every value"
ALL_EQUAL = "all the values are equal"
NO_SPREAD = "the values do not vary within the groups"
SAME_CHANGE = "the differences are the same for everyone"


@dataclass(frozen=True)
class Estimate:
    """With its 95% confidence interval, where there is one."""

    name: str
    value: float
    low: float | None = None
    high: float | None = None

    @classmethod
    def around(cls, name: str, value: SupportsFloat, margin: SupportsFloat) -> Self:
        return cls(name, float(value), float(value) - float(margin), float(value) + float(margin))

    def cell(self, digits: int = 3) -> str:
        interval = "" if self.low is None else f" ({number(self.low, digits)} to {number(self.high, digits)})"
        return number(self.value, digits) + interval

    def __str__(self) -> str:
        interval = "" if self.low is None else f", 95% CI {number(self.low)} to {number(self.high)}"
        return f"{self.name} = {number(self.value)}{interval}"


@dataclass(frozen=True)
class Result:
    """Either it has a statistic and a p, or it has the `reason` why not."""

    test: str
    symbol: str
    """The statistic's, and its key in the JSON."""
    n: int
    """People, or in a test of independent groups, values."""
    missing: int
    note: str = ""
    reason: str = ""
    statistic: float | None = None
    df: tuple[float, ...] = ()
    p: float | None = None
    """After any correction. The one before it is `details["p_uncorrected"]`."""
    effect: Estimate | None = None
    """Free of the unit."""
    difference: Estimate | None = None
    """In the values' unit: the first sample less the second, or the mean of a lone sample."""
    details: Mapping[str, float] = field(default_factory=dict)

    def untested(self, reason: str) -> Self:
        return replace(self, reason=reason)

    def found(self, statistic: SupportsFloat, p: SupportsFloat, *df: SupportsFloat, **more: Any) -> Self:
        return replace(self, statistic=float(statistic), p=float(p), df=tuple(map(float, df)), **more)

    @property
    def significant(self) -> bool:
        return self.p is not None and self.p < ALPHA

    @property
    def is_its_own_effect(self) -> bool:
        return self.symbol in ("r", "rho")

    @property
    def stated(self) -> str:
        """Such as "F(2, 27) = 14.8"."""
        df = f"({', '.join(map(number, self.df))})" if self.df else ""
        return f"{self.symbol.replace('chi2', 'χ²').replace('rho', 'ρ')}{df} = {number(self.statistic)}"

    def __str__(self) -> str:
        """To go in brackets after a claim, such as "F(2, 27) = 14.8, p < 0.001; η² = 0.523, 95% CI …; n = 30"."""
        count = f"n = {self.n:,}" + (f", {self.missing:,} missing" if self.missing else "")
        if self.reason:
            return f"not tested, as {self.reason}; {count}"
        p = stated_p(self.p)
        if self.is_its_own_effect:
            return f"{self.effect}, {p}; {count}"
        return "; ".join(str(part) for part in (f"{self.stated}, {p}", self.effect, count) if part)

    def sentence(self) -> str:
        return f"{self.test}: {self}. {self.note}".rstrip()

    def as_json(self) -> dict[str, Any]:
        return {
            "test": self.test,
            "n": self.n,
            "missing": self.missing,
            self.symbol: self.statistic,
            "df": list(self.df),
            "p": self.p,
            "effect": self.effect and asdict(self.effect),
            "difference": self.difference and asdict(self.difference),
            **self.details,
            "reason": self.reason or None,
            "note": self.note or None,
        }


def as_json(results: Any) -> Any:
    """Of a result, a summary or a survival curve, or of mappings of them to any depth."""
    if isinstance(results, Mapping):
        return {name: as_json(result) for name, result in results.items()}
    return results.as_json()
