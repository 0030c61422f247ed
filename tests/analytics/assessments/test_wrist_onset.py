"""The onset of fatigue is read from the fit."""

import numpy as np
import pytest

from analytics.assessments.wrist_onset import LEVELS_PERCENT, fit_frequencies, over_task

STEPS = np.arange(101.0)


def onsets(frequencies_hz):
    fit = fit_frequencies(frequencies_hz, 3)
    return [fit.onset(level) for level in LEVELS_PERCENT]


def test_a_straight_fall_reaches_each_level_at_its_share_of_the_way():
    assert onsets(120 - 0.3 * STEPS) == [26, 51, 76]


def test_the_fall_is_to_the_lowest_point_and_not_to_the_end():
    frequencies_hz = 80 + 20 * (1 - STEPS / 60) ** 2
    assert onsets(frequencies_hz) == [1 + np.ceil(60 * (1 - (1 - level / 100) ** 0.5)) for level in LEVELS_PERCENT]
    assert fit_frequencies(frequencies_hz, 3).fall_percent == pytest.approx(20)


@pytest.mark.parametrize("slope", [0, 0.2])
def test_a_fit_that_never_falls_has_no_onset(slope):
    assert onsets(90 + slope * STEPS) == [None] * 3


def test_an_unknown_movement_keeps_its_number_and_the_fit_is_not_extrapolated():
    frequencies_hz = 120 - 0.3 * STEPS
    frequencies_hz[[*range(20), 30, 31]] = np.nan
    assert onsets(frequencies_hz) == [41, 61, 81]


def test_the_goodness_of_fit_is_that_of_the_planted_scatter():
    frequencies_hz = 120 - 0.3 * STEPS + 4 * (-1) ** STEPS
    fit = fit_frequencies(frequencies_hz, 3)
    assert fit.rmse_hz == pytest.approx(4, rel=0.01)
    assert fit.r2 == pytest.approx(1 - 16 / frequencies_hz.var(), rel=0.01)
    assert fit.is_clear


def test_scatter_is_seldom_taken_for_a_clear_fall_even_before_a_steep_rise():
    noise = np.random.default_rng(0).normal(0, 5, (100, len(STEPS)))
    for trend in (0, 40 * (STEPS / 100) ** 3):
        assert sum(fit_frequencies(100 + trend + each, 3).is_clear for each in noise) <= 5


def test_seven_movements_are_too_few_for_a_cubic():
    assert fit_frequencies(STEPS[:7], 3) is None


def test_runs_of_any_length_share_one_axis():
    assert over_task(np.linspace(1, 2, 9)) == pytest.approx(over_task(np.linspace(1, 2, 140)))
