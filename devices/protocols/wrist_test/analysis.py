"""The analysis of one wrist test: when the working muscle began to tire, and how the wrist moved meanwhile."""

from typing import Any

import numpy as np

from analytics.assessments.directions import DIRECTIONS
from analytics.assessments.wrist_onset import GOOD_FIT_R2, LEVELS_PERCENT, FrequencyFit, over_task
from analytics.spectrum import Values
from analytics.statistics import Result, describe, pearson
from analytics.wording import number
from devices.capture import Capture
from devices.protocols.results import Outcomes, Results
from devices.protocols.wrist_test.exhibits import exhibits
from devices.protocols.wrist_test.measures import JOULES_PER_CALORIE, Measures, measure, movements_of
from devices.protocols.wrist_test.outcomes import TITLES, onset_key
from devices.protocols.wrist_test.parameters import WristTestParameters


def analyse(parameters: WristTestParameters, capture: Capture) -> Results:
    grip_kg = next((grip["grip_kg"] for grip in reversed(capture.found("grip"))), None)
    outcomes: Outcomes = dict.fromkeys(TITLES) | {"grip_kg": grip_kg}
    if capture.duration_s and "angle_rad" not in capture.signals:
        return Results(outcomes=outcomes, cautions=["There is no wrist angle, so no movement can be found."])
    ways = movements_of(parameters, capture)
    measures = measure(parameters, capture, ways) if any(ways.values()) else None
    if measures is None and any(ways.values()):
        caution = "Neither the torque nor the EMG tells which way the spring resisted, so nothing is measured."
        return Results(outcomes=outcomes, cautions=[caution])
    if measures is None or not measures.movements:
        caution = "No whole movement against the spring was found, so there is nothing to measure."
        return Results(outcomes=outcomes | {"resisted_movements": 0}, cautions=[caution])
    correlation = pearson(measures.speeds_deg_s, measures.frequencies_hz)
    return Results(
        outcomes=outcomes | _outcomes(measures, correlation),
        findings=_findings(measures, correlation, capture),
        cautions=measures.cautions + _cautions(measures, capture),
        exhibits=exhibits(measures, correlation),
        data=_data(measures),
    )


def _outcomes(measures: Measures, correlation: Result) -> Outcomes:
    outcomes: Outcomes = {
        "resisted_movements": len(measures.movements),
        "mean_speed_deg_s": measures.speeds_deg_s.mean(),
        "energy_j": measures.energies_j.sum(),
    }
    if fit := measures.fit:
        outcomes |= {onset_key(level): fit.onset(level) for level in LEVELS_PERCENT}
        outcomes |= {"frequency_fall_percent": fit.fall_percent, "fit_r2": fit.r2}
        outcomes["speed_frequency_r"] = correlation.statistic
    return outcomes


def _findings(measures: Measures, correlation: Result, capture: Capture) -> list[str]:
    count, energy_j = len(measures.movements), measures.energies_j.sum()
    findings = _fatigue(measures.fit, measures.muscle) if measures.fit else []
    findings.append(
        f"The wrist made {count:,} {DIRECTIONS[measures.direction]} movement{'s' * (count > 1)} against the spring, "
        f"at a mean speed of {number(measures.speeds_deg_s.mean())}°/s."
    )
    if np.isfinite(energy_j):
        findings.append(f"The work against it was {number(energy_j)} J ({number(energy_j / JOULES_PER_CALORIE)} cal).")
    if reaches := capture.found("movement"):
        late = sum(reach["late"] for reach in reaches)
        findings.append(f"Targets reached late, counting both directions: {late:,} of {len(reaches):,}.")
    if measures.fit and correlation.significant:
        findings.append(
            f"Speed and mean frequency changed together (r = {number(correlation.statistic, 2)}), "
            "so a change of pace may account for some of the change in frequency."
        )
    return findings


def _fatigue(fit: FrequencyFit, muscle: str) -> list[str]:
    if not fit.fall_hz:
        return [f"The {muscle}'s fitted mean frequency never fell under its start, so no onset of fatigue is given."]
    quarter, half, most = map(fit.onset, LEVELS_PERCENT)
    lead = "Fatigue set in at" if fit.is_clear else "No clear fatigue was seen. On the fit alone, its onset would be"
    return [
        f"{lead} movement {quarter}, by which the {muscle}'s mean frequency had made a quarter of its fall. "
        f"It had made half by movement {half}, and three quarters by movement {most}.",
        f"The fitted mean frequency fell by {number(fit.fall_percent, 2)}%, "
        f"from {number(fit.start_hz)} to {number(fit.start_hz - fit.fall_hz)} Hz.",
    ]


def _cautions(measures: Measures, capture: Capture) -> list[str]:
    cautions = []
    if (fit := measures.fit) and fit.fall_hz:
        if not fit.is_clear:
            cautions.append("The fall in mean frequency is within its scatter, so the onsets may be chance.")
        elif fit.r2 <= GOOD_FIT_R2:
            cautions.append(f"The fit is loose (R² = {number(fit.r2, 2)}), so the onsets are rough.")
        if fit.movements[0] > 1:
            cautions.append(f"The fall is measured from movement {fit.movements[0]:.0f}, the first with usable EMG.")
    if capture.cuts_s:
        cautions.append("The test was interrupted. A muscle recovers in a rest, which the fit does not allow for.")
    if any(level["percent"] < 100 for level in capture.found("level")):
        cautions.append("The spring was weakened by hand, so this test does not compare with others.")
    if not np.isfinite(measures.energies_j).all():
        cautions.append("The energy is unknown, as the torque is missing for some or all of the movements.")
    return cautions


def _data(measures: Measures) -> dict[str, Any]:
    """The curves are over `TASK_PERCENT`."""
    data: dict[str, Any] = {"mean_peak_percent": describe(measures.peaks_percent).mean}
    if fit := measures.fit:
        data |= {"fit_rmse_hz": fit.rmse_hz, "unclear_fall": bool(fit.fall_hz) and not fit.is_clear}
        speeds = over_task(measures.speeds_deg_s)
        data["curves"] = {
            "frequency_percent": _listed(100 * over_task(measures.frequencies_hz) / fit.start_hz),
            "speed_percent": _listed(100 * speeds / speeds[0]),
            "peak_percent": _listed(over_task(measures.peaks_percent)),
        }
    return data


def _listed(curve: Values) -> list[float | None]:
    return [round(value, 2) if np.isfinite(value) else None for value in curve.tolist()]
