"""Compares the arms of either wrist study, by the tests that suit a crossover or a parallel design."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations
from typing import Any, Generic, TypeVar

from analytics import statistics
from analytics.statistics import Result, describe
from analytics.wording import number, stated_p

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
        centres: dict[str, float] = {arm: getattr(each, self.centre) for arm, each in summaries.items() if each.n}
        if not centres:
            return f"Nobody has a value for {subject}."
        low, high = min(centres, key=centres.__getitem__), max(centres, key=centres.__getitem__)
        ends = [f"{number(centres[arm])}{unit} in “{arm}”" for arm in (low, high)]
        values = f"was {number(centres[low])}{unit}" if low == high else f"ran from {ends[0]} to {ends[1]}"
        return f"{verdict(subject, self.overall)} The {self.centre} {values}."

    def among(self, arms: Sequence[str], called: str) -> str:
        """A sentence on the pairs of those arms, or nothing if none was tested."""
        pairs = {names: self.pairs.get(statistics.pair_name(*names)) for names in permutations(arms, 2)}
        tested = {names: pair for names, pair in pairs.items() if pair and not pair.reason}
        differing = [f"“{first}” and “{second}”" for (first, second), pair in tested.items() if pair.significant]
        if differing:
            return f"Of {called}, these pairs differed: {'; '.join(differing)}."
        return f"No two of {called} were shown to differ." if tested else ""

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
        return Comparison(groups, overall(groups), statistics.adjusted(self.t_tests(groups)), "mean")

    def t_tests(self, groups: ByName) -> dict[str, Result]:
        """Of each pair of arms, not yet adjusted."""
        test = statistics.paired_t if self.crossover else statistics.welch_t
        return {
            statistics.pair_name(a, b): test(groups[a], groups[b]) for a, b in combinations(_with_values(groups), 2)
        }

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


def verdict(subject: str, result: Result) -> str:
    if result.reason:
        return f"The arms could not be compared on {subject}, as {result.reason}."
    claim = "The arms differed" if result.significant else "No difference between the arms was shown"
    return f"{claim} in {subject} ({stated_p(result.p)}, n = {result.n:,})."


def _with_values(groups: ByName) -> ByName:
    return {name: values for name, values in groups.items() if describe(values).n}
