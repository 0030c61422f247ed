"""The figures and tables of one wrist test."""

import numpy as np

from analytics.assessments.wrist_onset import LEVELS_PERCENT, FrequencyFit
from analytics.exhibits import Exhibit, Figure, Mark, Panel, Series, Table
from analytics.spectrum import Values
from analytics.statistics import Result, describe
from analytics.wording import number
from devices.protocols.wrist_test.measures import JOULES_PER_CALORIE, Measures

_MOVEMENT = "Movement against the spring (number)"


def exhibits(measures: Measures, correlation: Result) -> list[Exhibit]:
    shown: list[Exhibit] = [_frequency(measures)] if np.isfinite(measures.frequencies_hz).any() else []
    if measures.fit:
        shown.append(_onsets(measures, measures.fit))
    return [*shown, _kinematics(measures), _summary(measures, correlation)]


def _frequency(measures: Measures) -> Figure:
    series, marks = [_each(measures.frequencies_hz, "Measured")], []
    caption = "Each point is one movement. The frequency falls as a muscle tires."
    if fit := measures.fit:
        series.append(Series("fit", fit.movements, fit.fitted_hz, name="Fit", look=1))
        marks = [Mark(axis="x", at=at, label=f"{level}%") for level in LEVELS_PERCENT if (at := fit.onset(level))]
        caption += " The upright lines mark the onsets, where the fit has made that share of its fall." * bool(marks)
    panel = Panel(x_title=_MOVEMENT, y_title="Mean frequency (Hz)", series=series, marks=marks)
    return Figure(title=f"Mean frequency of the {measures.muscle}", caption=caption, panels=[panel])


def _onsets(measures: Measures, fit: FrequencyFit) -> Table:
    rows = [
        [
            f"{level}%",
            str(onset),
            number(measures.movements[onset - 1].end_s),
            number(100 * onset / len(measures.movements), 2),
            number(fit.threshold_hz(level)),
        ]
        if (onset := fit.onset(level))
        else [f"{level}%", "none", *[number(None)] * 3]
        for level in LEVELS_PERCENT
    ]
    return Table(
        title="Onset of fatigue",
        caption=f"The fit starts at {number(fit.start_hz)} Hz and falls by {number(fit.fall_hz)} Hz. Its R² is "
        f"{number(fit.r2, 2)} and its RMSE {number(fit.rmse_hz)} Hz.",
        columns=["Share of the fall", "Movement", "Active time (s)", "Share of the task (%)", "Threshold (Hz)"],
        rows=rows,
    )


def _kinematics(measures: Measures) -> Figure:
    plotted = {
        ("Mean speed", "Speed (°/s)"): measures.speeds_deg_s,
        ("Time to peak speed", "Share of the movement (%)"): measures.peaks_percent,
        ("Energy", "Energy (J)"): measures.energies_j,
    }
    panels = [
        Panel(title=title, x_title=_MOVEMENT, y_title=y_title, series=[_each(values)], y_range=_from_zero(values))
        for (title, y_title), values in plotted.items()
        if np.isfinite(values).any()
    ]
    caption = "If these stay level, a change in frequency is not due to a change in how the wrist moved."
    return Figure(title="How the wrist moved", caption=caption, panels=panels)


def _summary(measures: Measures, correlation: Result) -> Table:
    energy_j = measures.energies_j.sum()
    rows = {
        "Movements against the spring": number(len(measures.movements)),
        "Of them, with usable EMG": number(int(np.isfinite(measures.frequencies_hz).sum())),
        "Extent (°)": describe(np.degrees(movement.extent_rad) for movement in measures.movements).mean_and_sd,
        "Mean speed (°/s)": describe(measures.speeds_deg_s).mean_and_sd,
        "Time to peak speed (% of the movement)": describe(measures.peaks_percent).mean_and_sd,
        "Correlation of speed with frequency (95% CI)": (
            correlation.effect.cell(2) if measures.fit and correlation.effect else number(None)
        ),
        "Energy (J)": number(energy_j),
        "Energy (cal)": number(energy_j / JOULES_PER_CALORIE),
    }
    caption = "Means ± SD over the movements. The energy is their mechanical work, not what the body spent."
    return Table(title="The movements", caption=caption, columns=["Measure", "Value"], rows=[*map(list, rows.items())])


def _each(values: Values, name: str = "") -> Series:
    return Series("points", range(1, len(values) + 1), values, name=name)


def _from_zero(values: Values) -> tuple[float, float] | None:
    """So that a level run looks level."""
    return (0, 1.15 * float(np.nanmax(values))) if np.nanmin(values) > 0 else None
