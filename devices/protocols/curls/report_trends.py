"""The slopes of a whole study: the paper's tables of +, − and NS, and tests with one slope a person."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from analytics.assessments.curls_windows import FEATURES, INDICATORS, Feature
from analytics.assessments.regression import FALLS, NOT_SIGNIFICANT, RISES, TOO_FEW
from analytics.exhibits import Figure, Mark, Panel, Table
from analytics.statistics import Result, adjusted, box_panel, one_sample_t, results_table
from analytics.wording import MISSING
from devices.protocols.curls.exhibits import LOW_BAND, marks_legend
from devices.protocols.curls.report_people import Person, muscles_of
from devices.protocols.curls.trends import Trend

_NOT_RECORDED = "no data"  # a dash would read as a fall
_COUNTED = {RISES: "rising", FALLS: "falling", NOT_SIGNIFICANT: "not_significant", TOO_FEW: "too_few"}


@dataclass(frozen=True)
class Slopes:
    scope: str
    """Completes "slopes …"."""
    people: Sequence[Person]
    muscles: list[str]
    trends: Mapping[tuple[Feature, str], list[Trend | None]]
    """By feature and muscle, each person's. None is for one who lacks the muscle, or never reached the heavy trial."""
    alpha: float

    @classmethod
    def of(cls, people: Sequence[Person], alpha: float, *, across: bool) -> Self:
        def fit(person: Person, feature: Feature, muscle: str) -> Trend | None:
            windows = person.windows
            if muscle not in windows.muscles or not windows.reached_heavy_trial:
                return None
            return (windows.across if across else windows.within_last)(muscle, feature)

        muscles = muscles_of(people)
        trends = {(f, muscle): [fit(person, f, muscle) for person in people] for f in FEATURES for muscle in muscles}
        return cls("across trials" if across else "within the heavy trial", people, muscles, trends, alpha)

    def marks(self, feature: Feature, muscle: str) -> list[str]:
        return [trend.line.mark(self.alpha) if trend else _NOT_RECORDED for trend in self.trends[feature, muscle]]

    def values(self, feature: Feature) -> dict[str, list[float | None]]:
        return {name: [trend.slope if trend else None for trend in self.trends[feature, name]] for name in self.muscles}

    def tests(self, feature: Feature) -> dict[str, Result]:
        return adjusted({muscle: one_sample_t(slopes) for muscle, slopes in self.values(feature).items()})

    def as_in_fatigue(self, feature: Feature, muscle: str, sex: str | None = None) -> str:
        """Of those who have a slope, how many have a significant one in fatigue's direction."""
        marks = zip(self.marks(feature, muscle), self.people, strict=True)
        fitted = [mark for mark, person in marks if mark not in (_NOT_RECORDED, TOO_FEW) and sex in (None, person.sex)]
        count = fitted.count(feature.fatigue_mark)
        return f"{count:,} of {len(fitted):,} ({count / len(fitted):.0%})" if fitted else MISSING

    def people_table(self, feature: Feature, *, with_people: bool = True) -> Table:
        marks = zip(*(self.marks(feature, muscle) for muscle in self.muscles), strict=True)
        rows = [[p.code, p.sex, *each, p.fatigue_after] for p, each in zip(self.people, marks, strict=True)]
        totals = [
            [
                _COUNTED[feature.fatigue_mark].capitalize(),
                sex or "All",
                *(self.as_in_fatigue(feature, m, sex) for m in self.muscles),
                "",
            ]
            for sex in (*sorted({person.sex for person in self.people}), None)
        ]
        return Table(
            title=f"{feature.title}: slopes {self.scope}",
            caption=f"{marks_legend(self.alpha)} Totals are of those who have a slope.",
            columns=["Participant", "Group", *self.muscles, "Reported afterwards"],
            rows=sorted(rows, key=lambda row: row[1]) * with_people + totals,
        )

    def features_table(self) -> Table:
        rows = [
            [f"{f.title}, {_COUNTED[f.fatigue_mark]}", *(self.as_in_fatigue(f, muscle) for muscle in self.muscles)]
            for f in FEATURES
        ]
        return Table(
            title=f"Both features in both bands, {self.scope}",
            caption=f"Participants with a significant slope in fatigue's direction. The low band is {LOW_BAND}.",
            columns=["Feature", *self.muscles],
            rows=rows,
        )

    def tests_table(self, feature: Feature) -> Table:
        title = f"{feature.title}: the mean slope {self.scope} ({feature.slope_unit})"
        return results_table(title, self.tests(feature), "Muscle")

    def figure(self) -> Figure:
        def panel(feature: Feature) -> Panel:
            boxes = box_panel(self.values(feature), f"Slope ({feature.slope_unit})", "Muscle", feature.title)
            return boxes.model_copy(update={"marks": [Mark(axis="y", at=0)]})

        caption = "Each point is a participant. Power's slope is a share of that person's mean power."
        return Figure(title=f"Slopes {self.scope}", caption=caption, panels=list(map(panel, INDICATORS)))

    def as_json(self) -> dict[str, Any]:
        def entry(feature: Feature, muscle: str, test: Result) -> dict[str, Any]:
            counts = Counter(self.marks(feature, muscle))
            marks = {name: counts[mark] for mark, name in _COUNTED.items()}
            return {**marks, "not_recorded": counts[_NOT_RECORDED], "mean_slope": test.as_json()}

        return {f.key: {muscle: entry(f, muscle, test) for muscle, test in self.tests(f).items()} for f in FEATURES}
