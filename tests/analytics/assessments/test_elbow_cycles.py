import numpy as np
import pytest

from analytics.assessments.elbow_cycles import find_cycles
from tests.signals import course


def waves(cycles, first=0.0):
    return 45 * (1 - np.cos(2 * np.pi * np.arange(round(240 * first), round(240 * cycles)) / 240))


def rows_of(angle_deg):
    return np.array([(cycle.start, cycle.turn, cycle.end) for cycle in find_cycles(angle_deg, 100, 22)])


def test_cycles_run_from_one_straight_arm_to_the_next_despite_noise_and_an_offset():
    angle_deg = 30 + (waves(5) + np.random.default_rng(0).normal(0, 0.2, 1200)).round(1)
    found = rows_of(angle_deg)
    assert found[:, 0] == pytest.approx(240 * np.arange(5), abs=1)
    assert found[:, 1] == pytest.approx(240 * np.arange(5) + 120, abs=5)
    assert found[:, 2].tolist() == [*found[1:, 0], 1200]


@pytest.mark.parametrize(("first", "last", "whole"), [(0.25, 3, 2), (0, 2.75, 2), (0.6, 2.3, 1), (0.05, 2.95, 3)])
def test_a_cycle_that_is_cut_off_is_not_counted(first, last, whole):
    assert len(rows_of(waves(last, first))) == whole


def test_a_wait_between_cycles_belongs_to_neither():
    found = rows_of(np.concatenate([np.zeros(500), waves(1), np.zeros(2000), waves(1), np.zeros(500)]))
    assert found.ravel() == pytest.approx([500, 620, 740, 2740, 2860, 2980], abs=15)


def test_a_hesitation_makes_no_cycle_and_a_shorter_swing_loses_none():
    points = [(0, 0), (0.5, 50), (0.7, 35), (1.2, 90), (2.4, 40), (3.6, 90), (4.8, 0)]
    assert rows_of(course(*points, rate_hz=100))[:, 1].tolist() == [120, 360]


def test_a_cycle_with_a_gap_in_it_is_still_found():
    angle_deg = waves(3)
    angle_deg[[0, *range(280, 300)]] = np.nan
    assert rows_of(angle_deg)[:, 1].tolist() == [120, 360, 600]


@pytest.mark.parametrize(
    "angle_deg",
    [np.empty(0), np.full(500, np.nan), waves(3) / 5, course((0, 0), (1, 90), (30, 90), (31, 0), rate_hz=100)],
    ids=["nothing", "all gaps", "small swings", "a rest with the arm bent"],
)
def test_there_is_no_cycle_in(angle_deg):
    assert not len(rows_of(angle_deg))
