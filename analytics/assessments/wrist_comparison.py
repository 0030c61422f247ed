"""Compares the arms of either wrist study, by the tests that suit a crossover or a parallel design."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from analytics import statistics
from analytics.statistics import Result, describe
from analytics.wording import number

Session = TypeVar("Session")
ByName = dict[str, list[float | None]]


@dataclass(frozen=True)
class Comparison:
    groups: ByName
    overall: Result
    pairs: dict[str, Result]
    centre: str
    """The "mean" or the "median", whichever the tests are about."""

    def finding(self, subject: str, unit: str = "") -> str:
        """`subject` starts in lower case, and `unit` with a space if it takes one."""
        summaries = {arm: describe(values) for arm, values in self.groups.items()}
        centres = [f"{number(getattr(s, self.centre))}{unit} in {arm}" for arm, s in summaries.items() if s.n]
        if not centres:
            return f"Nobody has a value for {subject}."
        values = f"The {self.centre} was {listed(centres)}."
        if self.overall.reason:
            return f"The arms could not be compared on {subject}, as {self.overall.reason}. {values}"
        if not self.overall.significant:
            return f"No difference between the arms was shown in {subject} ({self.overall}). {values}"
        differing = sum(pair.significant for pair in self.pairs.values())
        tested = sum(not pair.reason for pair in self.pairs.values())
        pairs = f" After adjustment, {differing} of {tested} pairs of arms differed." * (tested > 1)
        return f"The arms differed in {subject} ({self.overall}). {values}{pairs}"

    def as_json(self) -> dict[str, Any]:
        summaries = {arm: describe(values) for arm, values in self.groups.items()}
        return dict(statistics.as_json({"arms": summaries, "overall": self.overall, "pairs": self.pairs}))


@dataclass(frozen=True)
class Design(Generic[Session]):
    sessions: Mapping[tuple[str, str], Session]
    """By participant and arm."""
    arms: Sequence[str]
    crossover: bool

    @property
    def people(self) -> list[str]:
        return sorted({person for person, _ in self.sessions})

    def values(self, measure: Callable[[Session], float | None]) -> ByName:
        """By arm. In a crossover each arm lists everyone in one order, so a missing day counts as a missing value."""
        measured, people = {key: measure(session) for key, session in self.sessions.items()}, self.people
        return {
            arm: [measured.get((person, arm)) for person in people if self.crossover or (person, arm) in measured]
            for arm in self.arms
        }

    def means(self, groups: ByName) -> Comparison:
        overall = statistics.repeated_anova if self.crossover else statistics.one_way_anova
        test = statistics.paired_t if self.crossover else statistics.welch_t
        return Comparison(groups, overall(groups), statistics.pairs(_with_values(groups), test), "mean")

    def ranks(self, groups: ByName) -> Comparison:
        if self.crossover:
            pairs = statistics.pairs(_with_values(groups), statistics.wilcoxon)
            return Comparison(groups, statistics.friedman(groups), pairs, "median")
        pairs = statistics.kruskal_wallis_pairs(_with_values(groups))
        return Comparison(groups, statistics.kruskal_wallis(groups), pairs, "median")

    def two_way(self, levels: Mapping[str, ByName], factor: str) -> dict[str, Result]:
        """Arm by a factor that is repeated within a session. Arms and levels that nobody has are left out."""
        filled = {level: _with_values(groups) for level, groups in levels.items() if _with_values(groups)}
        arms = [arm for arm in self.arms if any(arm in groups for groups in filled.values())]
        cells = {arm: {level: levels[level][arm] for level in filled} for arm in arms}
        test = statistics.two_way_repeated_anova if self.crossover else statistics.mixed_anova
        return test(cells, ("Arm", factor))


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def _with_values(groups: ByName) -> ByName:
    return {name: values for name, values in groups.items() if describe(values).n}
