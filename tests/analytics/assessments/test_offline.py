"""Zero-lag filters, and the line fit."""

import numpy as np
import pytest
from scipy import stats

from analytics.assessments.offline import band_pass, low_pass, pieces, quality_of
from analytics.assessments.regression import fit_line
from analytics.filters import Band
from analytics.quality import Quality
from tests.signals import band_noise

TIME_S = np.arange(4000) / 1000
MIDDLE = slice(1000, 3000)


def sine(hz):
    return np.sin(2 * np.pi * hz * TIME_S)


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_the_band_pass_removes_offset_drift_and_hum_and_delays_nothing(mains_hz):
    filtered = band_pass(sine(130) + 500 + sine(2) + sine(mains_hz), 1000, Band(), mains_hz)
    assert filtered[MIDDLE] == pytest.approx(sine(130)[MIDDLE], abs=0.01)


def test_the_low_pass_filters_each_column_and_leaves_its_input_alone():
    samples = np.asfortranarray(np.column_stack([sine(1) + sine(40), 3 * sine(2)]))
    before = samples.copy()
    assert low_pass(samples, 1000, 8)[MIDDLE] == pytest.approx(
        np.column_stack([sine(1), 3 * sine(2)])[MIDDLE], abs=0.01
    )
    assert (samples == before).all()


def test_a_gap_stays_a_gap_and_spreads_no_further():
    samples = sine(1)
    samples[[0, 2000, 2001, 3999]] = np.nan, np.inf, np.nan, np.nan
    filtered = low_pass(samples, 1000, 8)
    assert np.flatnonzero(np.isnan(filtered)).tolist() == [0, 2000, 2001, 3999]
    assert np.nanmax(abs(filtered - sine(1))) < 0.01


def test_a_step_at_a_cut_does_not_ring():
    step = np.repeat([0.0, 100.0], 2000)
    assert low_pass(step, 1000, 1, cuts_s=[2]) == pytest.approx(step, abs=1e-6)
    assert pieces(4000, 1000, [9, 2, 0, 2, 4]) == [slice(0, 2000), slice(2000, 4000)]


@pytest.mark.parametrize("length", [0, 1, 2, 20])
def test_very_short_and_wholly_lost_signals_keep_their_shape(length):
    filtered = band_pass(np.column_stack([np.ones(length), np.full(length, np.nan)]), 1000, Band(), 50)
    assert np.isnan(filtered).tolist() == [[False, True]] * length


def test_each_kind_of_bad_signal_is_named():
    emg = band_noise(4, 100)
    signals = {
        Quality.GOOD: emg,
        Quality.GAP: np.where(TIME_S == 2, np.nan, emg),
        Quality.FLAT: emg * (TIME_S < 3),
        Quality.CLIPPED: emg.clip(-0.5, 0.5),
        Quality.HUM: emg + 5 * sine(60),
    }
    assert [quality_of(signal, 1000, Band()) for signal in signals.values()] == list(signals)
    assert quality_of([], 1000, Band()) is Quality.GAP


def test_a_line_agrees_with_scipy_once_the_gaps_are_dropped():
    x = np.arange(12.0)
    y = 5 - 0.4 * x + np.random.default_rng(0).normal(size=12)
    line, expected = fit_line([*x, 12, np.nan], [*y, None, 3]), stats.linregress(x, y)
    assert (line.n, line.slope, line.intercept, line.p) == pytest.approx((12, *expected[:2], expected.pvalue))
    assert line.interval == pytest.approx(stats.t.interval(0.95, 10, expected.slope, expected.stderr))
    assert line.at([0, 10]) == pytest.approx(expected.intercept + expected.slope * np.array([0, 10]))


@pytest.mark.parametrize(
    ("x", "y", "mark"),
    [
        ([1, 2, 3], [2, 4, 6], "+"),
        ([1, 2, 3, 4], [9, 7, 5.1, 3], "−"),
        ([1, 2, 3, 4], [1, 5, 0, 4], "NS"),
        ([1, 2, 3], [0.1, 0.1, 0.1], "NS"),
        ([1, 2, 3], [1, np.nan, 3], "too few"),
        ([2, 2, 2], [1, 2, 3], "too few"),
        ([], [], "too few"),
    ],
)
def test_a_slope_is_marked_by_its_sign_and_significance(x, y, mark):
    assert fit_line(x, y).mark() == mark
