"""The study's 0/1 tables, with their totals, fatigue scores and percentages."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from analytics.assessments.reaching_marks import Score
from analytics.exhibits import Table
from analytics.wording import number
from devices.protocols.reaching.exhibits import MARKS, NA, SIDE_NAMES, in_one_cell
from devices.protocols.reaching.measuring import FORCES
from devices.protocols.reaching.summary import MuscleSummary, Summary

People = Mapping[str, Summary]
"""By participant."""


@dataclass(frozen=True)
class Tally:
    title: str
    legend: str
    columns: list[str]
    marks: Mapping[str, list[list[str]]]
    """By participant, the several marks of each column."""

    def scores(self) -> dict[str, Score]:
        return {name: Score.of(itertools.chain(*self._column(index))) for index, name in enumerate(self.columns)}

    def overall(self) -> Score:
        return Score.of(mark for row in self.marks.values() for cell in row for mark in cell)

    def table(self, *, with_people: bool = True) -> Table:
        people = [[code, *map(in_one_cell, row)] for code, row in self.marks.items()] * with_people
        scores = self.scores().values()
        rows = [
            ["Total", *(in_one_cell(self._totals(index)) for index in range(len(self.columns)))],
            ["Fatigue score", *map(str, scores)],
            ["Percentage", *(number(score.percent) for score in scores)],
        ]
        caption = f"{self.legend} The fatigue score is the sum of the totals."
        return Table(title=self.title, caption=caption, columns=["Participant", *self.columns], rows=people + rows)

    def as_json(self) -> dict[str, Any]:
        return {
            name: {"totals": self._totals(index), **asdict(score), "percent": score.percent}
            for index, (name, score) in enumerate(self.scores().items())
        }

    def _column(self, index: int) -> list[list[str]]:
        return [row[index] for row in self.marks.values()]

    def _totals(self, index: int) -> list[int]:
        return [Score.of(marks).total for marks in zip(*self._column(index), strict=True)]


def muscles_of(people: People) -> list[str]:
    return list(dict.fromkeys(name for summary in people.values() for name in summary.muscles))


def by_muscle(title: str, people: People, marks: Callable[[MuscleSummary], list[str]]) -> Tally:
    muscles = muscles_of(people)
    rows = {code: [marks(summary.muscle(name)) for name in muscles] for code, summary in people.items()}
    return Tally(title, f"A cell holds S1 to S4: {MARKS}", muscles, rows)


def by_force(people: People, side: int) -> Tally:
    """Where the correlation fell, on one side, counted from 0."""
    muscles = muscles_of(people)
    rows = {
        code: [[summary.muscle(name).rho_fell[side][force] for name in muscles] for force in range(len(FORCES))]
        for code, summary in people.items()
    }
    title = f"Where |ρ| fell from the first trial to the last, on {SIDE_NAMES[side]}"
    return Tally(title, f"A cell holds, in order, {', '.join(muscles)}: {MARKS} {NA}", list(FORCES), rows)


def sides_table(tallies: list[Tally]) -> Table:
    def cell(score: Score) -> str:
        return f"{score} ({score.percent:.0f}%)" if score.comparisons else str(score)

    rows = [
        [side, *map(cell, tally.scores().values()), cell(tally.overall()), str(tally.overall().not_significant)]
        for side, tally in zip(SIDE_NAMES, tallies, strict=True)
    ]
    return Table(
        title="How often |ρ| fell, on every side",
        caption=f"Over participants and muscles. {NA} As in the published study, it counts as not having fallen.",
        columns=["Side", *FORCES, "All forces", "NA"],
        rows=rows,
    )
