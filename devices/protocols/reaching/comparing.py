"""Sums up the measured sides by trial, and compares the first trial with the last."""

from collections import Counter

import numpy as np

from analytics.assessments.reaching_marks import exceeds, weakened
from analytics.assessments.reaching_sides import SIDES
from analytics.spectrum import Values
from devices.protocols.reaching.measuring import Measured
from devices.protocols.reaching.summary import MuscleSummary, Summary, mean_change_percent, mean_of, packed

SAMPLED_WINDOWS = 300
"""Of each side, for each person."""
ENOUGH_LAPS = 3
_PROFILE_POINTS = 21


def summarise(measured: Measured, unit: str | None, alpha: float) -> Summary:
    compared = _first_and_last(measured)
    return Summary(
        unit=unit,
        trials=measured.trials,
        compared=compared,
        muscles={muscle: _muscle(measured, muscle, compared, alpha) for muscle in measured.power},
        force_profile_n=[[_profile(measured, force_n, side) for side in SIDES] for force_n in measured.force_n],
        sampled_force_n=packed(np.array([_sample(measured, force_n) for force_n in measured.force_n])),
    )


def _first_and_last(measured: Measured) -> tuple[int, int] | None:
    """A trial that was cut short counts if it has `ENOUGH_LAPS`, or a lap and half as many sides as the longest."""
    counts = Counter(side.trial for side in measured.sides)
    fewest = np.clip(max(counts.values()) / 2, len(SIDES), ENOUGH_LAPS * len(SIDES))
    trials = [trial for trial in measured.trials if counts[trial] >= fewest]
    return (trials[0], trials[-1]) if len(trials) > 1 else None


def _muscle(measured: Measured, muscle: str, compared: tuple[int, int] | None, alpha: float) -> MuscleSummary:
    power = _by_trial_and_side(measured, measured.power[muscle].mean(axis=1))
    mdf_hz = _by_trial_and_side(measured, measured.mdf_hz[muscle])
    correlations = [[measured.correlations(muscle, side, trial) for side in SIDES] for trial in measured.trials]
    abs_rho = np.abs(np.array([[[each.statistic for each in side] for side in row] for row in correlations], float))
    summary = MuscleSummary(
        rho=[[each.statistic for each in measured.correlations(muscle, side)] for side in SIDES],
        power=power.tolist(),
        mdf_hz=mdf_hz.tolist(),
        abs_rho=[list(map(mean_of, trial)) for trial in abs_rho],
        sampled_power=packed(_sample(measured, measured.power[muscle])),
    )
    if compared:
        first, last = map(measured.trials.index, compared)
        summary.power_rose = list(map(exceeds, power[last], power[first]))
        summary.mdf_fell = list(map(exceeds, mdf_hz[first], mdf_hz[last]))
        summary.rho_fell = [
            [weakened(before, after, alpha) for before, after in zip(*side, strict=True)]
            for side in zip(correlations[first], correlations[last], strict=True)
        ]
        summary.power_change_percent = mean_change_percent(100 * (power[last] / power[first] - 1))
        summary.mdf_change_percent = mean_change_percent(100 * (mdf_hz[last] / mdf_hz[first] - 1))
        summary.abs_rho_change = mean_of((abs_rho[last] - abs_rho[first]).ravel())
    return summary


def _by_trial_and_side(measured: Measured, values: Values) -> Values:
    return np.array([[mean_of(values[measured.chosen(trial, side)]) for side in SIDES] for trial in measured.trials])


def _profile(measured: Measured, force_n: Values, side: int) -> list[float | None]:
    windows = np.linspace(0, force_n.shape[1] - 1, _PROFILE_POINTS).round().astype(int)
    return list(map(mean_of, force_n[measured.chosen(measured.trials[0], side)][:, windows].T))


def _sample(measured: Measured, by_window: Values) -> Values:
    """The seed is fixed, so that every signal is sampled at the same windows, and every analysis alike."""
    sample = np.full((len(SIDES), SAMPLED_WINDOWS), np.nan)
    for row, side in zip(sample, SIDES, strict=True):
        drawn = np.random.default_rng(side).permutation(by_window[measured.chosen(side=side)].ravel())[:SAMPLED_WINDOWS]
        row[: len(drawn)] = drawn
    return sample
