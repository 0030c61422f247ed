"""How much each muscle changed from the first trial to the last, with one value a person."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from analytics.exhibits import Figure, Mark, Panel, Table
from analytics.statistics import Estimate, Result, adjusted, box_panel, mean_series, one_sample_t, results_table
from devices.protocols.reaching.exhibits import COURSES
from devices.protocols.reaching.report_scores import People, muscles_of
from devices.protocols.reaching.summary import MuscleSummary


@dataclass(frozen=True)
class Change:
    key: str
    """A field of `MuscleSummary`."""
    title: str
    is_percent: bool = True

    @property
    def unit(self) -> str:
        return "%" if self.is_percent else "|ρ|"

    def values(self, people: People) -> dict[str, list[float | None]]:
        return {name: [getattr(each.muscle(name), self.key) for each in people.values()] for name in muscles_of(people)}

    def tests(self, people: People) -> dict[str, Result]:
        test = _percent_against_zero if self.is_percent else one_sample_t
        return adjusted({name: test(values) for name, values in self.values(people).items()})

    def table(self, tests: dict[str, Result]) -> Table:
        caption = "The test is of the logarithm of last over first, so the mean is geometric." * self.is_percent
        return results_table(f"Change in {self.title}, first to last trial", tests, "Muscle", caption)

    def in_words(self, tests: dict[str, Result]) -> str:
        changes = [
            f"{name} {'+' * (each.difference.value > 0)}{each.difference.cell(2)}"
            for name, each in tests.items()
            if each.significant and each.difference
        ]
        if changes:
            return (
                f"The significant mean changes in {self.title} ({self.unit}, with 95% CI) were: {'; '.join(changes)}."
            )
        if any(each.p is not None for each in tests.values()):
            return f"No muscle's {self.title} changed significantly, which does not show that none changed."
        return f"The change in {self.title} was not tested, as {next(iter(tests.values())).reason}."


POWER = Change("power_change_percent", "EMG power")
MDF = Change("mdf_change_percent", "median frequency")
RHO = Change("abs_rho_change", "correlation with force", is_percent=False)
CHANGES = (POWER, MDF, RHO)


def changes_figure(people: People) -> Figure:
    def panel(change: Change) -> Panel:
        y_title = f"Change in {change.title} ({change.unit})"
        return box_panel(change.values(people), y_title, "Muscle").model_copy(update={"marks": [Mark(axis="y", at=0)]})

    caption = "Each point is a participant, averaged over the sides."
    return Figure(title="Change from the first trial to the last", caption=caption, panels=list(map(panel, CHANGES)))


def trials_figure(people: People) -> Figure:
    trials = sorted({trial for each in people.values() for trial in each.trials})

    def panel(y_title: str, course: Callable[[MuscleSummary], list[float]]) -> Panel:
        series = []
        for look, name in enumerate(muscles_of(people)):
            courses = [dict(zip(each.trials, course(each.muscle(name)), strict=False)) for each in people.values()]
            series.append(mean_series(trials, ([each.get(trial) for each in courses] for trial in trials), name, look))
        return Panel(x_title="Trial (number)", y_title=y_title, series=series)

    counts = ", ".join(str(sum(trial in each.trials for each in people.values())) for trial in trials)
    return Figure(
        title="From trial to trial",
        caption=f"Means with standard errors. Whoever tires stops; the participants in each trial were {counts}.",
        panels=[panel(f"{title} ({unit})", course) for (title, unit), course in COURSES.items()],
    )


def _percent_against_zero(changes_percent: list[float | None]) -> Result:
    """A ratio is skewed: its plain mean would rise by chance alone."""
    result = one_sample_t(None if change is None else math.log1p(change / 100) for change in changes_percent)
    if not (mean := result.difference):
        return result
    value, low, high = (100 * math.expm1(each or 0) for each in (mean.value, mean.low, mean.high))
    return replace(result, difference=Estimate("mean change, %", value, low, high), details={})
