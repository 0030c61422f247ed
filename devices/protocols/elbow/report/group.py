"""A cohort arranged by person. In a crossover, a person's sessions are taken together."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from devices.protocols.cohort import Case, Cohort
from devices.protocols.elbow.summary import FSI, Summary, Trend, WorkSet, mean

FEW_PEOPLE = 8
"""Up to this many are each given their own bars, as in the paper."""
MOST_MUSCLES = 6
"""Those that the most people have. Any others count only among the flexors or the extensors."""


@dataclass(frozen=True)
class Person:
    code: str
    cases: Sequence[Case]
    summaries: Sequence[Summary]

    @property
    def sets(self) -> list[WorkSet]:
        return [work for summary in self.summaries for work in summary.long_sets]

    def trends(self, index: str, number: int | None = None) -> list[Trend]:
        """Those that have a slope, in all sets or in one. Rigs may differ in how they capitalise a muscle."""
        found = (trend for work in self.sets if number in (None, work.number) for trend in work.trends)
        return [trend for trend in found if trend.index.casefold() == index.casefold() and trend.line.slope is not None]

    def slope(self, index: str, number: int | None = None) -> float | None:
        return mean(trend.line.slope for trend in self.trends(index, number))

    def svr(self, index: str) -> float | None:
        return mean(trend.svr for trend in self.trends(index))

    def outcome(self, name: str) -> float | None:
        return mean(case.outcomes.get(name) for case in self.cases)


class Group:
    def __init__(self, cohort: Cohort) -> None:
        self.cohort = cohort
        cases: dict[str, list[Case]] = {}
        for case in sorted(cohort.cases, key=lambda case: case.participant):
            cases.setdefault(case.participant, []).append(case)
        self.people = [
            Person(code, own, [Summary.model_validate(case.data) for case in own]) for code, own in cases.items()
        ]
        self.set_numbers = sorted({work.number for person in self.people for work in person.sets})
        muscles = _muscles(self.people)
        self.muscles, self.rare_muscles = muscles[:MOST_MUSCLES], muscles[MOST_MUSCLES:]
        self.indices = [FSI, *self.muscles]

    def by_index(self, measure: Callable[[Person, str], float | None]) -> dict[str, list[float | None]]:
        """Each index lists everyone, in one order."""
        return {index: [measure(person, index) for person in self.people] for index in self.indices}

    def outcome(self, name: str) -> list[float | None]:
        return [person.outcome(name) for person in self.people]


def _muscles(people: Sequence[Person]) -> list[str]:
    """The commonest first, each as it was first spelt."""
    spellings: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for person in people:
        trends = (trend for summary in person.summaries for trend in summary.trends("flexor", "extensor"))
        counts.update(list(dict.fromkeys(spellings.setdefault(each.index.casefold(), each.index) for each in trends)))
    return [name for name, _ in counts.most_common()]
