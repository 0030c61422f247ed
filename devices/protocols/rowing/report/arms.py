"""A cohort arranged by arm, with the tests that suit its design and the words for their results."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import combinations
from typing import Literal, TypeVar

from analytics import statistics
from analytics.exhibits import Figure, Panel, Table
from analytics.statistics import Groups, Result, describe, pair_name
from analytics.wording import listed, number
from devices.protocols.cohort import Case, Cohort
from devices.protocols.rowing.details import Details
from devices.protocols.rowing.outcomes import TITLES
from devices.protocols.rowing.parameters import RowingParameters

ByArm = dict[str, list[float | None]]
_Group = TypeVar("_Group")

_NOUNS = {
    "active_s": "active time",
    "repetitions": "count",
    "repetitions_per_min": "pace",
    "median_damping_ns_m": "damping",
    "work_j": "work",
}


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

    def boxes(self, title: str, caption: str, outcomes: Iterable[str]) -> list[Figure]:
        panels = (statistics.box_panel(self.outcome(name), titled(name), title=TITLES[name][0]) for name in outcomes)
        return figure_of(title, f"Each point is a participant. {caption}", panels)

    def compared(self, groups: Mapping[str, _Group]) -> dict[str, _Group]:
        """Recordings that ran under no rule are described, but are no arm to test against."""
        return {arm: group for arm, group in groups.items() if self.cohort.arms[arm]}

    def anova(self, groups: Groups) -> Result:
        return (statistics.repeated_anova if self.cohort.crossover else statistics.one_way_anova)(self.compared(groups))

    def mean_pairs(self, groups: Groups) -> dict[str, Result]:
        if self.cohort.crossover:
            return statistics.pairs(groups, statistics.paired_t)
        return statistics.games_howell(self.compared(groups))

    def ranks(self, groups: Groups) -> Result:
        return (statistics.friedman if self.cohort.crossover else statistics.kruskal_wallis)(self.compared(groups))

    def rank_pairs(self, groups: Groups) -> dict[str, Result]:
        if self.cohort.crossover:
            return statistics.pairs(groups, statistics.wilcoxon)
        return statistics.kruskal_wallis_pairs(self.compared(groups))

    def descriptives(self, title: str, outcomes: Iterable[str]) -> Table:
        rows = {f"{titled(name)}: {arm}": each for name in outcomes for arm, each in self.outcome(name).items()}
        return statistics.descriptives_table(title, rows, "Outcome and arm")

    @property
    def comparable(self) -> bool:
        return sum(map(bool, self.compared(self.cases).values())) > 1

    def finding(self, subject: str, figures: str, overall: Result, pairs: Mapping[str, Result]) -> str:
        """`subject` starts in lower case, and `figures` is a sentence. Nothing is said of what nobody has."""
        if not figures or not self.comparable:
            return figures
        if overall.reason:
            return f"{figures} The arms could not be compared, as {overall.reason}."
        if not overall.significant:
            claim = f"No difference between the arms was shown in {subject}."
            return sentences(claim, figures, overall.sentence(), statistics.despite(pairs))
        return sentences(f"The arms differed in {subject}.", figures, self._differing(pairs), overall.sentence())

    def _differing(self, pairs: Mapping[str, Result]) -> str:
        if sum(not pair.reason for pair in pairs.values()) < 2:
            return ""
        if all(pair.significant for pair in pairs.values()):
            return "Every pair differed."
        others = defaultdict(list)
        for first, second in combinations(self.compared(self.cases), 2):
            if pairs[pair_name(first, second)].significant:
                others[first].append(quoted(second))
        named = "; ".join(f"{quoted(arm)} differed from {listed(each)}" for arm, each in others.items())
        untested = any(pair.reason for pair in pairs.values())
        if named:
            return f"In pairs, {named}."
        return f"No single pair was shown to differ{', but not every pair could be tested' * untested}."


def figure_of(title: str, caption: str, panels: Iterable[Panel]) -> list[Figure]:
    """Without its empty panels, and none if they all are."""
    drawn = [panel for panel in panels if panel.series]
    return [Figure(title=title, caption=caption, panels=drawn)] if drawn else []


def titled(outcome: str) -> str:
    title, unit = TITLES[outcome]
    return f"{title} ({unit or 'count'})"


def centres(outcome: str, groups: Groups, centre: Literal["mean", "median"]) -> str:
    unit = TITLES[outcome][1] or "strokes"
    values = {arm: getattr(describe(sample), centre) for arm, sample in groups.items()}
    each = [f"{number(value)} {unit} in {quoted(arm)}" for arm, value in values.items() if value is not None]
    return f"The {centre} {_NOUNS[outcome]} was {listed(each)}." if each else ""


def quoted(arm: str) -> str:
    """An arm may be named for its rule, and “detected” must not read as a verb."""
    return f"“{arm}”"


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def flattened(nested: Mapping[str, Mapping[str, Result]]) -> dict[str, Result]:
    """Rows for a table, from results by outcome and then by pair."""
    return {f"{TITLES[name][0]}: {pair}": result for name, pairs in nested.items() for pair, result in pairs.items()}
