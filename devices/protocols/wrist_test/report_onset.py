"""The part of the study report that compares the onsets of fatigue, by arm and by level."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import scipy

from analytics import statistics
from analytics.assessments.wrist_comparison import ByName, Design, verdict
from analytics.assessments.wrist_onset import LEVELS_PERCENT
from analytics.exhibits import Exhibit, Figure, Panel, Section, Series
from analytics.statistics import Result, describe
from analytics.wording import listed, stated_p
from devices.protocols.cohort import Case
from devices.protocols.wrist_test.outcomes import onset_key

_ONSET = "Onset (movement number)"


@dataclass(frozen=True)
class Onsets:
    design: Design[Case]
    levels: dict[str, ByName]
    """By level and arm."""
    ordinary: dict[str, Result]
    repeated: dict[str, Result]
    level_pairs: dict[str, Result]
    arm_pairs: dict[str, Result]

    @classmethod
    def of(cls, design: Design[Case]) -> Self:
        levels = {f"{level}%": _onsets(design, level) for level in LEVELS_PERCENT}
        arm_pairs = {
            f"{pair}, at {level}": result
            for level, groups in levels.items()
            for pair, result in design.t_tests(groups).items()
        }
        return cls(
            design,
            levels,
            ordinary=statistics.two_way_anova(_z_scores(levels, design), ("Arm", "Level")),
            repeated=design.two_way(levels, "Level"),
            level_pairs=statistics.pairs(_by_person(design), statistics.paired_t, "Bonferroni"),
            arm_pairs=statistics.adjusted(arm_pairs, "Bonferroni"),
        )

    @property
    def rows(self) -> ByName:
        return {f"{arm}, {level}": groups[arm] for arm in self.design.arms for level, groups in self.levels.items()}

    def findings(self) -> list[str]:
        pooled = {level: describe(values) for level, values in _by_person(self.design).items()}
        found = sum(
            case.outcomes.get(onset_key(LEVELS_PERCENT[0])) is not None for case in self.design.sessions.values()
        )
        if not found:
            return ["No test gave an onset of fatigue."]
        onsets = listed([f"{each.mean_and_sd} at the {level} level" for level, each in pooled.items()])
        findings = [
            f"An onset of fatigue was found in {found:,} of {len(self.design.sessions):,} tests. "
            f"It came at movement {onsets} (mean ± SD over people)."
        ]
        spreads = {level: each.sd for level, each in pooled.items() if each.sd}
        if len(set(spreads.values())) == len(pooled):
            findings[0] += f" People agreed most at the {min(spreads, key=spreads.__getitem__)} level."
        if unclear := sum(case.data.get("unclear_fall", False) for case in self.design.sessions.values()):
            findings[0] += f" In {unclear:,} of the tests the fall was within the scatter, so the onset may be chance."
        both = self.repeated["Arm × Level"]
        depends = f" The gap between them depended on the level ({stated_p(both.p)})." * both.significant
        return [*findings, verdict("the onset of fatigue", self.repeated["Arm"]) + depends]

    def section(self) -> Section:
        paragraphs = [
            "The onset at a level is the first movement by which the fitted mean frequency has made that share of its "
            "fall. A test with too few usable movements, or whose fit never falls, has none and counts as missing.",
            "The published ANOVA takes each person's three onsets as independent. The second allows for their being "
            "one person's, and the findings rest on it. The levels come in order by definition, so that they differ "
            "says little.",
        ]
        exhibits: list[Exhibit] = [*self._figures()] if any(describe(row).n for row in self.rows.values()) else []
        exhibits += [
            statistics.descriptives_table("Onset of fatigue (movement number)", self.rows, "Arm and level"),
            statistics.anova_table("Arm by level, on z-scores, as published", self.ordinary),
            statistics.anova_table("Arm by level, with level repeated within people", self.repeated),
            statistics.pairs_table("Levels in pairs (movements)", self.level_pairs),
        ]
        if self.arm_pairs:
            exhibits.append(statistics.pairs_table("Arms at each level (movements)", self.arm_pairs))
        return Section(title="Onset of fatigue", paragraphs=paragraphs, exhibits=exhibits)

    def as_json(self) -> dict[str, Any]:
        summaries = {level: {arm: describe(v) for arm, v in groups.items()} for level, groups in self.levels.items()}
        tests = {"anova": self.ordinary, "repeated_anova": self.repeated}
        pairs = {"level_pairs": self.level_pairs, "arm_pairs": self.arm_pairs}
        return dict(statistics.as_json({"levels": summaries, **tests, **pairs}))

    def _figures(self) -> list[Figure]:
        by_arm = {arm: {level: groups[arm] for level, groups in self.levels.items()} for arm in self.design.arms}
        filled = {arm: levels for arm, levels in by_arm.items() if any(describe(v).n for v in levels.values())}
        top = 1.08 * max(describe(row).maximum or 0 for row in self.rows.values())
        boxes = [
            statistics.box_panel(levels, _ONSET, "Level (% of the fall)", arm).model_copy(update={"y_range": (0, top)})
            for arm, levels in filled.items()
        ]
        means = [
            statistics.mean_series(levels, levels.values(), arm, look)
            for look, (arm, levels) in enumerate(by_arm.items())
            if arm in filled
        ]
        mean_panel = Panel(x_title="Level (% of the fall)", y_title=_ONSET, series=means)
        figures = [
            Figure(title="Each person's onsets", caption="A point is one test.", panels=boxes),
            Figure(title="Mean onsets", caption="With their standard errors.", panels=[mean_panel]),
        ]
        if densities := [panel for arm, levels in filled.items() if (panel := _densities(arm, levels, top)).series]:
            caption = "Normal curves with each onset's mean and SD. A narrow one is an onset on which people agree."
            figures.append(Figure(title="How the onsets are distributed", caption=caption, panels=densities))
        return figures


def _onsets(design: Design[Case], level: int) -> ByName:
    return design.values(lambda case: case.outcomes.get(onset_key(level)))


def _by_person(design: Design[Case]) -> ByName:
    """By level. In a crossover a person counts once, with the mean of their tests."""
    own: dict[str, list[Case]] = {person: [] for person in design.people}
    for (person, _), case in design.sessions.items():
        own[person].append(case)
    return {
        f"{level}%": [describe(case.outcomes.get(onset_key(level)) for case in cases).mean for cases in own.values()]
        for level in LEVELS_PERCENT
    }


def _z_scores(levels: dict[str, ByName], design: Design[Case]) -> dict[str, ByName]:
    """By arm and level, over all the onsets at once."""
    everyone = describe(value for groups in levels.values() for values in groups.values() for value in values)
    mean, sd = everyone.mean or 0, everyone.sd or 1
    return {
        arm: {level: [None if v is None else (v - mean) / sd for v in groups[arm]] for level, groups in levels.items()}
        for arm in design.arms
    }


def _densities(arm: str, levels: ByName, top: float) -> Panel:
    movements = np.linspace(0, 1.25 * top, 200)
    series = [
        Series("line", movements, 100 * scipy.stats.norm.pdf(movements, each.mean, each.sd), name=level, look=look)
        for look, (level, values) in enumerate(levels.items())
        if (each := describe(values)).sd and each.mean is not None
    ]
    return Panel(title=arm, x_title=_ONSET, y_title="Density (%/movement)", series=series)
