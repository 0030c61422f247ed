"""The analysis of one reaching session: how the EMG changed from first trial to last, and how it followed force."""

from collections.abc import Iterator

import numpy as np

from analytics.assessments.reaching_marks import Score
from analytics.exhibits import Exhibit
from analytics.statistics.samples import is_flat
from analytics.wording import number
from devices.capture import Capture
from devices.protocols.reaching import exhibits
from devices.protocols.reaching.comparing import summarise
from devices.protocols.reaching.measuring import FORCES, Measured, measure, sides_of
from devices.protocols.reaching.outcomes import TITLES
from devices.protocols.reaching.parameters import ReachingParameters
from devices.protocols.reaching.summary import Summary, mean_change_percent, mean_of
from devices.protocols.results import Outcomes, Results

_NO_SIDE = "The session ended before the first side was finished, so there is nothing to analyse."
_LEVEL_CHANGED = "The level of the spring was changed during the session, which changes the EMG and the force too."
_NO_RECTANGLE = "No laps of a rectangle were found in the hand's path (x_m and y_m), so there is nothing to analyse."


def analyse(parameters: ReachingParameters, capture: Capture) -> Results:
    if not (sides := sides_of(parameters, capture)):
        caution = _NO_SIDE if capture.events or not len(capture.emg) else _NO_RECTANGLE
        return Results(outcomes=dict.fromkeys(TITLES) | {"trials": 0}, cautions=[caution])
    measured = measure(parameters, capture, sides)
    data = summarise(measured, capture.unit, parameters.alpha).as_data()
    summary = Summary.model_validate(data)
    changed = len({level["percent"] for level in capture.found("level")}) > 1
    return Results(
        outcomes=_outcomes(summary),
        findings=list(_findings(summary, measured)),
        cautions=[*_cautions(summary, measured), *[_LEVEL_CHANGED] * changed, *measured.cautions],
        exhibits=_exhibits(summary, measured),
        data=data,
    )


def _scores(summary: Summary) -> tuple[Score, Score, Score]:
    """How often power rose, median frequency fell and the correlation fell."""
    muscles = summary.muscles.values()
    return (
        Score.of(mark for muscle in muscles for mark in muscle.power_rose),
        Score.of(mark for muscle in muscles for mark in muscle.mdf_fell),
        Score.of(mark for muscle in muscles for side in muscle.rho_fell for mark in side),
    )


def _correlations(summary: Summary) -> list[tuple[float, str]]:
    """Each that could be measured, and what it is of."""
    return [
        (rho, f"{name} with {force} on {side}")
        for name, muscle in summary.muscles.items()
        for side, row in zip(exhibits.SIDE_NAMES, muscle.rho, strict=True)
        for force, rho in zip(FORCES, row, strict=True)
        if rho is not None
    ]


def _outcomes(summary: Summary) -> Outcomes:
    power, mdf, rho = _scores(summary)
    return {
        "trials": len(summary.trials),
        "power_change_percent": mean_change_percent(each.power_change_percent for each in summary.muscles.values()),
        "mdf_change_percent": mean_change_percent(each.mdf_change_percent for each in summary.muscles.values()),
        "power_rose_percent": power.percent,
        "mdf_fell_percent": mdf.percent,
        "rho_fell_percent": rho.percent,
        "mean_abs_rho": mean_of(abs(each) for each, _ in _correlations(summary)),
    }


def _findings(summary: Summary, measured: Measured) -> Iterator[str]:
    power, mdf, rho = _scores(summary)
    if summary.compared and power.comparisons:
        first, last = summary.compared
        yield (
            f"From trial {first} to trial {last}, EMG power rose in {power} comparisons (one for each muscle and side) "
            f"and median frequency fell in {mdf}. Chance alone would give about half."
        )
        changes = ((muscle.mdf_change_percent or 0, name) for name, muscle in summary.muscles.items())
        change, name = min(changes)
        if change < 0:
            yield f"Median frequency fell most in {name}, by {number(-change, 2)}%."
    if rho.comparisons:
        unsure = f", and in {rho.not_significant} it was not significant" * bool(rho.not_significant)
        yield f"The correlation of EMG power with force weakened in {rho} comparisons{unsure}."
    if correlations := _correlations(summary):
        strongest, what = max(correlations, key=lambda each: abs(each[0]))
        yield f"The strongest correlation was that of {what} (ρ = {exhibits.coefficient(strongest)})."
    laps = len({(side.trial, side.lap) for side in measured.sides})
    yield f"Sides analysed: {len(measured.sides)}. Laps begun: {laps}. Trials: {len(summary.trials)}."


def _cautions(summary: Summary, measured: Measured) -> Iterator[str]:
    if len(summary.trials) == 1:
        yield "There is only one trial, so the first and the last cannot be compared."
    elif not summary.compared:
        yield "Fewer than two trials are long enough, so the first and the last cannot be compared."
    else:
        first, last = summary.compared
        yield from (f"Trial {n} is too short to be compared." for n in summary.trials if not first <= n <= last)
    for force, values in zip(FORCES, measured.force_n, strict=True):
        if np.isnan(values).all():
            yield f"{force} was not recorded, so nothing is correlated with it."
        elif is_flat(values[np.isfinite(values)]):
            yield f"{force} never changes, so nothing is correlated with it."
        elif lost := int(np.isnan(values).any(axis=1).sum()):
            yield f"{force} has gaps in {lost} of {len(values)} sides, and those windows are not correlated."


def _exhibits(summary: Summary, measured: Measured) -> list[Exhibit]:
    shown: list[Exhibit] = []
    if any(np.isfinite(mdf_hz).any() for mdf_hz in measured.mdf_hz.values()):
        if summary.compared:
            shown += [exhibits.trials_figure(summary), exhibits.comparison_table(summary, *summary.compared)]
        power = {muscle: by_window.mean(axis=1) for muscle, by_window in measured.power.items()}
        shown += [
            exhibits.sides_figure(measured, "Median frequency", "Hz", measured.mdf_hz),
            exhibits.sides_figure(measured, "EMG power", f"{summary.unit or 'a.u.'}²", power),
            exhibits.correlations_table(summary),
        ]
    if np.isfinite(measured.force_n).any():
        shown.append(exhibits.force_figure(measured))
    return shown
