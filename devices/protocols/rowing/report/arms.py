"""A cohort arranged by arm, with the tests that suit its design and the words for their results."""

from collections.abc import Callable, Iterable, Mapping
from itertools import combinations

from analytics import statistics
from analytics.exhibits import Panel
from analytics.statistics import Groups, Result, describe, pair_name
from analytics.wording import number
from devices.protocols.cohort import Case, Cohort
from devices.protocols.rowing.details import Details
from devices.protocols.rowing.outcomes import TITLES
from devices.protocols.rowing.parameters import RowingParameters

ByArm = dict[str, list[float | None]]


class Arms:
    def __init__(self, cohort: Cohort) -> None:
        self.cohort = cohort
        self.parameters: RowingParameters = cohort.parameters
        self.cases = {arm: cohort.in_arm(arm) for arm in cohort.arms}
        self._details = {(case.participant, case.arm): Details.model_validate(case.data) for case in cohort.cases}

    def details(self, case: Case) -> Details:
        return self._details[case.participant, case.arm]

    def values(self, measure: Callable[[Case], float | None]) -> ByArm:
        """In a crossover every arm lists everyone, in one order, with None for a session that they lack."""
        if not self.cohort.crossover:
            return {arm: list(map(measure, cases)) for arm, cases in self.cases.items()}
        measured = {(case.participant, case.arm): measure(case) for case in self.cohort.cases}
        everyone = sorted({participant for participant, _ in measured})
        return {arm: [measured.get((participant, arm)) for participant in everyone] for arm in self.cases}

    def outcome(self, name: str) -> ByArm:
        return self.values(lambda case: case.outcomes.get(name))

    def boxes(self, name: str) -> Panel:
        return statistics.box_panel(self.outcome(name), titled(name), title=TITLES[name][0])

    def anova(self, groups: Groups) -> Result:
        return (statistics.repeated_anova if self.cohort.crossover else statistics.one_way_anova)(groups)

    def mean_pairs(self, groups: Groups) -> dict[str, Result]:
        if self.cohort.crossover:
            return statistics.pairs(groups, statistics.paired_t)
        return statistics.games_howell(groups)

    def ranks(self, groups: Groups) -> Result:
        return (statistics.friedman if self.cohort.crossover else statistics.kruskal_wallis)(groups)

    def rank_pairs(self, groups: Groups) -> dict[str, Result]:
        if self.cohort.crossover:
            return statistics.pairs(groups, statistics.wilcoxon)
        return statistics.kruskal_wallis_pairs(groups)

    def differing(self, overall: Result, pairs: Mapping[str, Result]) -> str:
        """Names the pairs that differ, where the arms do and there are more than two."""
        if not overall.significant or sum(not pair.reason for pair in pairs.values()) < 2:
            return ""
        named = [f"{a} and {b}" for a, b in combinations(self.cases, 2) if pairs[pair_name(a, b)].significant]
        if not named:
            return "No single pair of arms differed after adjustment."
        return f"After adjustment, these pairs differed: {'; '.join(named)}."


def titled(outcome: str) -> str:
    title, unit = TITLES[outcome]
    return f"{title} ({unit or 'count'})"


def verdict(subject: str, result: Result) -> str:
    """`subject` starts in lower case."""
    if result.reason:
        return f"The arms could not be compared on {subject}, as {result.reason}."
    if result.significant:
        return f"The arms differed in {subject} ({result})."
    return f"No difference between the arms was shown in {subject} ({result})."


def centres(outcome: str, groups: Groups, centre: str) -> str:
    """A sentence with each arm's "mean" or "median"."""
    unit = TITLES[outcome][1]
    summaries = {arm: describe(values) for arm, values in groups.items()}
    each = [f"{number(getattr(s, centre))} {unit}".strip() + f" in {arm}" for arm, s in summaries.items() if s.n]
    return f"The {centre} was {listed(each)}." if each else ""


def listed(items: Iterable[str]) -> str:
    *most, last = items
    return f"{', '.join(most)} and {last}" if most else last


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def flattened(nested: Mapping[str, Mapping[str, Result]]) -> dict[str, Result]:
    """Rows for a table, from results by outcome and then by pair."""
    return {f"{TITLES[name][0]}: {pair}": result for name, pairs in nested.items() for pair, result in pairs.items()}
