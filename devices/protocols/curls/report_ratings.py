"""Ratings before and after the curls, and Wilcoxon's test of the change."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from analytics.exhibits import Exhibit, Figure, Panel, Series, Table
from analytics.statistics import Result, before_after_table, wilcoxon
from analytics.wording import MISSING, number
from devices.protocols.curls.report_people import Person, by_sex, rating
from devices.visit.questions import Question

EVERYONE = "Everyone"


@dataclass(frozen=True)
class Ratings:
    question: Question
    before: dict[str, list[float | None]]
    """Everyone's, then each sex's."""
    after: dict[str, list[float | None]]

    @classmethod
    def of(cls, people: Sequence[Person], question: Question) -> Self:
        def given(form: str) -> dict[str, list[float | None]]:
            sexes = by_sex(people, lambda person: rating(person.case, form, question))
            return {EVERYONE: [each for ratings in sexes.values() for each in ratings], **sexes}

        return cls(question, given("before"), given("after"))

    @property
    def tests(self) -> dict[str, Result]:
        return {group: wilcoxon(after, self.before[group]) for group, after in self.after.items()}

    def in_words(self) -> str:
        test, asked = self.tests[EVERYONE], f"“{self.question.text}”"
        if test.statistic is None:
            return f"The change in the answers to {asked} was {test}."
        change = ("higher" if test.statistic > 0 else "lower") if test.significant else "not significantly different"
        return f"The answers to {asked} were {change} after the curls ({test})."

    def exhibits(self) -> list[Exhibit]:
        if all(each is None for each in (*self.before[EVERYONE], *self.after[EVERYONE])):
            return []
        options = self.question.options
        scale = f"The scale runs from 0, “{options[0]}”, to {len(options) - 1}, “{options[-1]}”."
        pairs = {group: (before, self.after[group]) for group, before in self.before.items()}
        table = before_after_table(f"Before and after: {self.question.text}", pairs, "Group", scale)
        return [self._figure(), table, self._ranks_table()]

    def _figure(self) -> Figure:
        def panel(sex: str) -> Panel:
            options = self.question.options
            series = [
                Series("bars", options, list(map(given[sex].count, range(len(options)))), name=form, look=look)
                for look, (form, given) in enumerate({"Before": self.before, "After": self.after}.items())
            ]
            return Panel(title=sex, x_title="Answer", y_title="Participants (number)", series=series)

        panels = [panel(sex) for sex in self.after if sex != EVERYONE]
        return Figure(title=self.question.text, caption="How many gave each answer, by sex.", panels=panels)

    def _ranks_table(self) -> Table:
        return Table(
            title="The ranks behind Wilcoxon's test",
            caption="Each participant's change is ranked by its size, and those with none carry no rank.",
            columns=["Group", "Lower", "Mean rank", "Sum", "Higher", "Mean rank", "Sum", "Unchanged"],
            rows=[[group, *_ranks(test)] for group, test in self.tests.items()],
        )


def _ranks(test: Result) -> list[str]:
    if test.statistic is None:
        return [MISSING] * 7
    lower, higher, smaller = (test.details[name] for name in ("lower", "higher", "W"))
    larger = (lower + higher) * (lower + higher + 1) / 2 - smaller
    sums = (smaller, larger) if test.statistic > 0 else (larger, smaller)
    cells = [(n, total / n if n else None, total) for n, total in zip((lower, higher), sums, strict=True)]
    return [number(cell) for cell in (*cells[0], *cells[1], test.n - lower - higher)]
