"""Movements are found and measured from the angle alone."""

import numpy as np
import pytest

from analytics.assessments.wrist_movements import Smoothing, find_movements

SMOOTHING = Smoothing(23, 6)


def swings(seconds, first=-1):
    """Between ±0.8 rad, a second each way."""
    return first * 0.8 * np.cos(np.pi * np.arange(round(100 * seconds) + 1) / 100)


def test_a_known_speed_and_energy_are_recovered():
    angle = swings(10)
    movements = find_movements(angle, 0.5 * (angle + 0.8), 100, SMOOTHING)
    assert [movement.direction for movement in movements] == [1, -1] * 5
    for movement in movements:
        assert movement.extent_rad == pytest.approx(1.6, rel=1e-3)
        assert movement.mean_speed_rad_s == pytest.approx(1.6, rel=0.025)
        assert movement.peak_ratio == pytest.approx(0.5, abs=0.01)
        assert movement.energy_j == pytest.approx(movement.direction * 0.5 * 1.6**2 / 2, rel=0.005)


def test_an_early_peak_of_speed_is_found_where_it_is():
    speed = np.concatenate([np.linspace(0, 1, 25, endpoint=False), np.linspace(1, 0, 75)])
    angle = np.cumsum(np.concatenate([speed, -speed] * 3)) / 50
    ratios = [movement.peak_ratio for movement in find_movements(angle, None, 100, SMOOTHING)]
    assert ratios == pytest.approx([0.26] * 6, abs=0.02)


def test_waiting_at_a_target_and_an_encoders_noise_do_not_slow_a_movement():
    out = swings(1)
    angle = np.concatenate([np.full(6000, -0.8), *[out, np.full(150, 0.8), -out, np.full(70, -0.8)] * 4])
    noisy = angle + np.random.default_rng(0).normal(0, np.radians(0.05), len(angle))
    speeds = [movement.mean_speed_rad_s for movement in find_movements(noisy, None, 100, SMOOTHING)]
    assert speeds == pytest.approx([1.6] * 8, rel=0.05)


def test_a_stumble_does_not_split_a_movement():
    angle = swings(6)
    angle[240:270] -= 0.4 * np.sin(np.linspace(0, np.pi, 30)) ** 2
    assert len(find_movements(angle, None, 100, SMOOTHING)) == 6


def test_half_a_movement_at_either_end_is_left_out():
    movements = find_movements(swings(5.5)[50:], None, 100, SMOOTHING)
    assert [round(movement.start_s, 1) for movement in movements] == [0.5, 1.5, 2.5, 3.5]


def test_no_movement_spans_a_cut_or_a_gap():
    angle = swings(10)
    angle[640:650] = np.nan
    movements = find_movements(angle, None, 100, SMOOTHING, cuts_s=[2.5])
    assert [round(movement.start_s) for movement in movements] == [0, 1, 3, 4, 5, 7, 8, 9]


def test_pieces_too_short_for_a_whole_movement_give_none():
    assert find_movements(swings(10), None, 100, SMOOTHING, cuts_s=np.arange(0.5, 10)) == []


@pytest.mark.parametrize("angle", [[], [0.1] * 10, [0.1] * 500, [np.nan] * 500, swings(5) / 100])
def test_a_wrist_that_only_trembles_makes_no_movement(angle):
    assert find_movements(np.array(angle, float), None, 100, SMOOTHING) == []
