import numpy as np
import pytest
from scipy import optimize, signal

from analytics.assessments.armax import Armax, fit_armax
from analytics.assessments.freshness import fit_fresh_model, sensitivity_to_variability
from analytics.assessments.regression import FALLS, NOT_SIGNIFICANT, fit_line
from analytics.assessments.stepwise import finish

A, B, C = [1, -1.5, 0.7], [[1.0], [0.5, -0.8, 0.4], [-0.6, 0.3]], [1, 0.6]


def system(samples, seed, gain=1.0, c=C):
    """The output and three inputs. `gain` scales what the first input does."""
    random = np.random.default_rng(seed)
    inputs = signal.lfilter([1], [1, -0.5], random.normal(size=(3, samples)))
    driven = [signal.lfilter([0, *b], [1], u) for b, u in zip(B, inputs, strict=True)]
    noise = signal.lfilter(c, [1], random.normal(0, 0.3, samples))
    return np.column_stack([signal.lfilter([1], A, gain * driven[0] + sum(driven[1:]) + noise + 2), *inputs])


@pytest.mark.parametrize("c", [C, [1, -0.8], [1, 0.5, 0.3], [1]])
def test_known_coefficients_and_orders_are_recovered(c):
    model = finish(fit_armax([system(1000, seed, c=c) for seed in range(4)], 2, len(c) - 1, 4))
    assert model.orders == (2, 1, 3, 2)
    assert model.a == pytest.approx(A, abs=0.01)
    assert np.concatenate(model.b) == pytest.approx(np.concatenate(B), abs=0.025)
    assert model.c == pytest.approx(c, abs=0.04)
    assert model.errors(system(4000, seed=9, c=c)).std() == pytest.approx(0.3, rel=0.04)


def test_a_general_optimiser_finds_no_smaller_prediction_errors():
    segment = system(500, seed=0)
    model = finish(fit_armax([segment], 2, 1, 4))
    start = np.zeros(len(model.weights) + 1)
    best = optimize.least_squares(lambda x: Armax(model.orders, x[:-1], np.array([1, x[-1]])).errors(segment), start)
    assert np.append(model.weights, model.c[1]) == pytest.approx(best.x, abs=2e-3)


def test_the_predictor_stays_stable_when_the_noise_is_on_the_edge():
    model = finish(fit_armax([system(1000, seed=1, c=[1, -1])], 2, 1, 4))
    assert -1 < model.c[1] < -0.9


def test_an_input_that_is_constant_or_a_copy_changes_no_prediction():
    segment = system(1000, seed=2)
    padded = np.column_stack([segment, np.ones(1000), np.zeros(1000), segment[:, 1]])
    errors = [finish(fit_armax([each], 2, 1, 4)).errors(each) for each in (segment, padded)]
    assert errors[1] == pytest.approx(errors[0], abs=1e-3)


def course_of_fsi(gain):
    cycles = np.split(system(240 * 64, seed=3, gain=gain), 64)
    model = finish(fit_fresh_model(cycles[:4], 2, 1, 4, bins=20))
    fsi = np.array([model.fsi(cycle) for cycle in cycles[4:]])
    return fsi, fit_line(np.arange(len(fsi)), fsi)


def test_fsi_stays_level_for_an_unchanging_system():
    fsi, line = course_of_fsi(gain=1)
    assert fsi.min() > 0.96
    assert line.mark() == NOT_SIGNIFICANT


def test_fsi_falls_for_a_drifting_system():
    fsi, line = course_of_fsi(gain=np.linspace(1, 0.4, 240 * 64))
    assert fsi[:5].min() > 0.96
    assert fsi[-5:].mean() < 0.9
    assert line.mark() == FALLS


def test_fsi_is_one_for_the_fresh_errors_and_least_when_all_fall_in_one_bin():
    fresh = system(963, seed=4)
    model = finish(fit_fresh_model([fresh], 2, 1, 4, bins=20))
    assert model.fresh_shares == pytest.approx([0.05] * 20)
    assert model.fsi(fresh) == pytest.approx(1)
    assert model.fsi(fresh + np.array([1000, 0, 0, 0])) == pytest.approx(0.05**0.5)


@pytest.mark.parametrize(
    ("y", "svr"),
    [([1, 1, 3, 7], 6), ([7, 3, 1, 1, np.nan], 6), ([1, 2, 3, 4], None), ([5, 5, 5], None), ([1, 2], None)],
)
def test_svr_is_the_line_s_range_over_the_rms_of_its_residuals(y, svr):
    x, y = np.arange(len(y), dtype=float), np.array(y, dtype=float)
    assert sensitivity_to_variability(fit_line(x, y), x, y) == pytest.approx(svr)
