"""One session's figures and tables."""

import itertools
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from analytics.assessments.reaching_marks import Score
from analytics.assessments.reaching_sides import SIDES
from analytics.exhibits import Figure, Panel, Series, Table
from analytics.spectrum import Values
from analytics.wording import MISSING, number
from devices.protocols.reaching.measuring import FORCES, Measured
from devices.protocols.reaching.summary import MuscleSummary, Numbers, Summary, mean_of

SIDE_NAMES = [f"S{side}" for side in SIDES]
WHICH_SIDES = "S1 leads away from the body, S2 outward, S3 back and S4 inward."
MARKS = f"1 is yes, 0 is no, and {MISSING} could not be measured."
NA = "NA is a correlation that was not significant in one of the two trials."
_LAPS_SHOWN = 2
_POINTS_A_SIDE = 40


def coefficient(rho: float | None) -> str:
    return MISSING if rho is None else f"{rho:z.2f}".replace("-", "−")


def in_one_cell(marks: Sequence[object]) -> str:
    return " · ".join(map(str, marks))


def _percent_of_first(by_trial: Sequence[Numbers]) -> list[float]:
    """Each trial's mean over the sides, each side being taken as a share of its own first usable value."""
    shares = [100 * side / [*side[np.isfinite(side)], np.nan][0] for side in np.array(by_trial, dtype=float).T]
    return list(map(mean_of, np.transpose(shares)))


COURSES: dict[tuple[str, str], Callable[[MuscleSummary], list[float]]] = {
    ("EMG power", "% of first trial"): lambda muscle: _percent_of_first(muscle.power),
    ("Median frequency", "% of first trial"): lambda muscle: _percent_of_first(muscle.mdf_hz),
    ("Correlation with force", "mean |ρ|"): lambda muscle: list(map(mean_of, muscle.abs_rho)),
}
"""By title and unit, what is followed from trial to trial."""


def trials_figure(summary: Summary) -> Figure:
    def panel(title: str, unit: str) -> Panel:
        series = [
            Series("line", summary.trials, COURSES[title, unit](muscle), name=name, look=look)
            for look, (name, muscle) in enumerate(summary.muscles.items())
        ]
        return Panel(x_title="Trial (number)", y_title=f"{title} ({unit})", series=series)

    return Figure(
        title="From trial to trial",
        caption="Means over the sides. With fatigue, power should rise, and the other two fall.",
        panels=list(itertools.starmap(panel, COURSES)),
    )


def sides_figure(measured: Measured, title: str, unit: str, by_muscle: Mapping[str, Values]) -> Figure:
    minutes = np.array([side.end_s / 60 for side in measured.sides])

    def panel(muscle: str, values: Values) -> Panel:
        series = [
            Series("points", minutes[chosen], values[chosen], name=SIDE_NAMES[look], look=look)
            for look, chosen in enumerate(measured.chosen(side=side) for side in SIDES)
        ]
        return Panel(title=muscle, x_title="Active time (min)", y_title=f"{title} ({unit})", series=series)

    return Figure(
        title=f"{title} of every side",
        caption=f"Each point is one side of one lap. {WHICH_SIDES}",
        panels=list(itertools.starmap(panel, by_muscle.items())),
    )


def force_figure(measured: Measured) -> Figure:
    windows = measured.force_n.shape[2]
    shown = np.unique(np.linspace(0, windows - 1, _POINTS_A_SIDE).round().astype(int))
    panels = []
    for title, force_n in zip(FORCES, measured.force_n, strict=True):
        series = []
        for side, force in zip(measured.sides[: _LAPS_SHOWN * len(SIDES)], force_n, strict=False):
            at_s = side.start_s + (shown + 0.5) / windows * (side.end_s - side.start_s)
            series.append(Series("line", at_s, force[shown], name=SIDE_NAMES[side.side - 1], look=side.side - 1))
        panels.append(Panel(x_title="Active time (s)", y_title=f"{title} (N)", series=series))
    mirrored = " The laps went anticlockwise, so Fy is mirrored." * measured.mirrored
    caption = f"Low-passed, as for the correlation. Fx is positive away from the body, Fy inward and Fz up.{mirrored}"
    return Figure(title="The hand's force in the first laps", caption=caption, panels=panels)


def comparison_table(summary: Summary, first: int, last: int) -> Table:
    rows = [
        [
            name,
            number(muscle.power_change_percent),
            in_one_cell(muscle.power_rose),
            number(muscle.mdf_change_percent),
            in_one_cell(muscle.mdf_fell),
            str(Score.of(itertools.chain(*muscle.rho_fell))),
        ]
        for name, muscle in summary.muscles.items()
    ]
    return Table(
        title=f"Trial {last} against trial {first}",
        caption=f"The four marks are of S1 to S4: {MARKS} MDF is median frequency.",
        columns=["Muscle", "Power change (%)", "Power rose", "MDF change (%)", "MDF fell", "|ρ| fell"],
        rows=rows,
    )


def correlations_table(summary: Summary) -> Table:
    def cell(muscle: MuscleSummary, side: int, force: int) -> str:
        return coefficient(muscle.rho[side][force]) + f" ({muscle.rho_fell[side][force]})" * bool(summary.compared)

    marks = f" In brackets, whether |ρ| fell from the first trial to the last: {MARKS} {NA}" * bool(summary.compared)
    return by_side_and_force(
        "Correlation of EMG power with force",
        f"Spearman's ρ over the windows of all trials.{marks}",
        list(summary.muscles),
        lambda name, side, force: cell(summary.muscles[name], side, force),
    )


def by_side_and_force(title: str, caption: str, muscles: list[str], cell: Callable[[str, int, int], str]) -> Table:
    """`cell` is given a muscle's name, and the side and the force counted from 0."""
    rows = [
        [f"{side_name}, {force_name}", *(cell(muscle, side, force) for muscle in muscles)]
        for side, side_name in enumerate(SIDE_NAMES)
        for force, force_name in enumerate(FORCES)
    ]
    return Table(title=title, caption=caption, columns=["Side, force", *muscles], rows=rows)
