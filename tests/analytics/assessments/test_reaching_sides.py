"""Finding a rectangle's sides in the hand's path."""

import itertools

import numpy as np
import pytest

from analytics.assessments.reaching_sides import find_sides

CLOCKWISE = np.array([0, 0.2, 0.2 - 0.3j, -0.3j])
SIDE_S = 3


def travel(corners, pause_s=0.5, minimum_jerk=True):
    """x + iy at 100 Hz, with a pause before each side."""
    share = np.arange(100 * SIDE_S) / (100 * SIDE_S)
    along = share**3 * (10 - 15 * share + 6 * share**2) if minimum_jerk else share
    along = np.concatenate([np.zeros(round(100 * pause_s)), along])
    return np.concatenate([start + along * (end - start) for start, end in itertools.pairwise(corners)])


def laps(count, corners=CLOCKWISE, **how):
    return travel([*np.tile(corners, count), corners[0]], **how)


def found(path, cuts_s=()):
    noise_m = np.random.default_rng(0).normal(0, 0.0005, (2, len(path)))
    return find_sides(path.real + noise_m[0], path.imag + noise_m[1], 100, cuts_s, rest_s=30)


def numbers(sides):
    return [(side.trial, side.lap, side.side) for side in sides]


def whole(trials, laps):
    return list(itertools.product(range(1, trials + 1), range(1, laps + 1), range(1, 5)))


@pytest.mark.parametrize(
    "corners",
    [CLOCKWISE, CLOCKWISE.conj(), 0.4 * CLOCKWISE + 1 - 2j, CLOCKWISE * np.exp(0.5j), CLOCKWISE.conj() * np.exp(-0.6j)],
    ids=["right arm", "left arm", "small and far", "turned", "turned and mirrored"],
)
def test_the_sides_of_any_rectangle_are_numbered_and_timed(corners):
    sides = found(laps(3, corners))
    assert numbers(sides) == whole(1, 3)
    assert [side.start_s for side in sides] == pytest.approx(0.5 + 3.5 * np.arange(12), abs=0.1)
    assert [side.end_s - side.start_s for side in sides] == pytest.approx([SIDE_S] * 12, abs=0.15)


def test_sides_at_a_steady_speed_with_no_pause_meet_at_the_corners():
    sides = found(laps(2, pause_s=0, minimum_jerk=False))
    assert [side.end_s for side in sides] == pytest.approx(SIDE_S * np.arange(1, 9), abs=0.1)
    assert [side.start_s for side in sides[1:]] == [side.end_s for side in sides[:-1]]


def test_side_one_leads_away_wherever_the_recording_begins():
    assert numbers(found(laps(1, np.roll(CLOCKWISE, 2)))) == [(1, 1, 3), (1, 1, 4), (1, 2, 1), (1, 2, 2)]


def test_a_cut_or_a_long_rest_starts_a_trial_and_a_short_rest_does_not():
    two = np.concatenate([laps(1), np.zeros(1000), laps(1)])
    path = np.concatenate([two, np.full(6000, -0.3 + 0.2j), two, two])
    assert numbers(found(path, cuts_s=[(len(path) - len(two)) / 100])) == whole(3, 2)


def test_a_retreat_a_short_cut_and_an_unfinished_side_are_no_sides():
    strays = travel(CLOCKWISE[[0, 3, 1]])
    path = np.concatenate([laps(4), strays, travel(CLOCKWISE[1:3])[:200]])
    assert numbers(found(path)) == whole(1, 4)


def test_lost_samples_do_not_lose_the_side():
    path = laps(2)
    path[180:220] = np.nan
    assert numbers(found(path)) == whole(1, 2)


@pytest.mark.parametrize(
    "path",
    [
        np.zeros(0),
        np.zeros(3000),
        np.full(50, np.nan),
        0.2 * np.exp(1j * np.arange(3000) / 100),
        laps(4, CLOCKWISE[:2]),
    ],
    ids=["empty", "still", "lost", "a circle", "to and fro"],
)
def test_a_path_that_is_no_rectangle_has_no_sides(path):
    assert found(path) == []
