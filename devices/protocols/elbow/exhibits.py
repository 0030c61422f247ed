"""The figures and tables of one session. The study's report borrows two of them for its example."""

from collections.abc import Mapping, Sequence

import numpy as np

from analytics.assessments.armax import Armax
from analytics.assessments.regression import Line
from analytics.exhibits import Column, Exhibit, Figure, Mark, Panel, Series, Table
from analytics.spectrum import Values
from analytics.wording import MISSING, number, p_value
from devices.protocols.elbow.features import Muscle
from devices.protocols.elbow.scoring import Scorer
from devices.protocols.elbow.summary import (
    END_CYCLES,
    FSI,
    SKETCH_HZ,
    Sketch,
    Summary,
    WorkSet,
    slope_unit,
    title_of,
)

FSI_AXIS = "FSI (1 = fresh)"
SVR_MEANING = "SVR is the range of the fitted line over the RMS of its residuals: the higher, the clearer the trend."
_TIME_AXIS = "Active time (min)"


def of_session(summary: Summary, imnf: Mapping[int, Mapping[Muscle, Values]], scorer: Scorer) -> list[Exhibit]:
    """`imnf` is in per cent, by the set's number."""
    shown: list[Exhibit] = [fsi_figure(summary.sets)] if summary.final_fsi is not None else []
    shown.append(_sets_table(summary.sets))
    if scorer.muscles:
        shown += [_imnf_figure(summary.sets, imnf, scorer.muscles), _trends_table(summary.sets)]
    if summary.fresh and scorer.model:
        shown += [fresh_figure(summary.fresh), _model_table(scorer.model.armax, scorer.muscles)]
    return shown


def fsi_figure(sets: Sequence[WorkSet], whose: str = "") -> Figure:
    panel = _course(sets, FSI, [np.array(work.fsi, dtype=float) for work in sets], FSI_AXIS)
    caption = (
        "A point for each cycle after the fresh ones, and a line fitted to each set. FSI falls as the movement "
        "departs from what a model of the fresh arm predicts."
    )
    return Figure(title=f"Freshness Similarity Index{whose}", caption=caption, panels=[panel])


def _imnf_figure(
    sets: Sequence[WorkSet], imnf: Mapping[int, Mapping[Muscle, Values]], muscles: Sequence[Muscle]
) -> Figure:
    panels = [
        _course(sets, muscle.name, [imnf[work.number][muscle] for work in sets], "IMNF (% of fresh)", muscle.name)
        for muscle in muscles
    ]
    caption = "Averaged over each flexion for a flexor, and each extension for an extensor. It falls as a muscle tires."
    return Figure(title="Instantaneous mean frequency (IMNF)", caption=caption, panels=on_one_scale(panels))


def on_one_scale(panels: Sequence[Panel], *also: float) -> list[Panel]:
    """So that a muscle which hardly changed does not look like one that did."""
    values = [*also, *(y for panel in panels for each in panel.series for y in each.y if isinstance(y, float))]
    low, high = min(values, default=0), max(values, default=0)
    room = (high - low) / 20 or 1
    return [panel.model_copy(update={"y_range": (low - room, high + room)}) for panel in panels]


def _course(sets: Sequence[WorkSet], index: str, values: Sequence[Values], y_title: str, title: str = "") -> Panel:
    points, fits = [], []
    for work, y in zip(sets, values, strict=True):
        minutes = np.array(work.minutes)[np.isfinite(y)]
        points.append(Series("points", minutes, y[np.isfinite(y)]))
        line = next(trend.line for trend in work.trends if trend.index == index)
        if line.slope is not None:
            fits.append(Series("fit", minutes[[0, -1]], line.at(minutes[[0, -1]]), look=1))
    marks = [Mark(axis="x", at=work.minutes[0], label=f"Set {work.number}") for work in sets if len(sets) > 1]
    return Panel(title=title, x_title=_TIME_AXIS, y_title=y_title, series=[*points, *fits], marks=marks)


def fresh_figure(fresh: Sketch, whose: str = "") -> Figure:
    def panel(title: str, columns: Mapping[str, Column]) -> Panel:
        t_s = np.arange(len(fresh.angle)) / SKETCH_HZ
        series = [Series("line", t_s, y, name=name, look=look) for look, (name, y) in enumerate(columns.items())]
        return Panel(title=title, x_title="Time (s)", y_title="Scaled (0–1)", series=series)

    panels = [
        panel("Output: the elbow's angle", {"": fresh.angle}),
        panel("Input: the torque", {"": fresh.torque}),
        panel("Inputs: instantaneous amplitude", fresh.amplitude),
        panel("Inputs: IMNF", fresh.imnf),
    ]
    caption = f"What the model was fitted on, averaged over each {number(1 / SKETCH_HZ, 1)} s for clarity."
    return Figure(title=f"The fresh cycles{whose}", caption=caption, panels=panels)


def _sets_table(sets: Sequence[WorkSet]) -> Table:
    rows = [
        [
            f"Set {work.number}",
            *map(number, (len(work.minutes), len(work.scores), work.range_deg, work.cycle_s)),
            *map(number, (work.first_fsi, work.last_fsi)),
        ]
        for work in sets
    ]
    columns = ["Set", "Cycles", "With an FSI", "Range (°)", "Cycle (s)", "First FSI", "Last FSI"]
    caption = f"Range and time are medians. The first and last FSI are means of {END_CYCLES} cycles."
    return Table(title="The sets", caption=caption, columns=columns, rows=rows)


def _trends_table(sets: Sequence[WorkSet]) -> Table:
    rows = [
        [
            f"{title_of(trend.index)} ({slope_unit(trend.index)})",
            str(work.number),
            *_cells(trend.line),
            number(trend.svr),
        ]
        for trends in zip(*(work.trends for work in sets), strict=True)
        for work, trend in zip(sets, trends, strict=True)
    ]
    columns = ["Index", "Set", "Cycles", "Slope", "95% CI", "p", "SVR"]
    return Table(title="Trends in each set", caption=SVR_MEANING, columns=columns, rows=rows)


def _cells(line: Line) -> list[str]:
    interval = " to ".join(number(end, 2) for end in line.interval) if line.interval else MISSING
    return [number(line.n), number(line.slope, 2), interval, p_value(line.p)]


def _model_table(armax: Armax, muscles: Sequence[Muscle]) -> Table:
    inputs = ["torque", *(f"{muscle.name} {feature}" for muscle in muscles for feature in ("amplitude", "IMNF"))]
    polynomials = {
        "A: angle": armax.a[1:],
        **{f"B: {name}": b for name, b in zip(inputs, armax.b, strict=True)},
        "C: errors": armax.c[1:],
    }
    rows = [[name, str(len(each)), ", ".join(map(number, each)) or MISSING] for name, each in polynomials.items()]
    caption = "Of signals scaled to 0–1, from a lag of one sample on. Each B has the order of least description length."
    return Table(title="The fresh model", caption=caption, columns=["Polynomial", "Order", "Coefficients"], rows=rows)
