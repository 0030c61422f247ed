"""Tracking blocks and holds are found in signals that do not mark them."""

import numpy as np
import pytest

from analytics.assessments.cocontraction_holds import HoldRule, find_pushes
from analytics.assessments.cocontraction_tracking import find_tracks
from analytics.assessments.tracking import sine_target
from tests.signals import course

PERIOD_S = 30 / 7
SINE = sine_target(np.arange(3000) / 100, 0.7, PERIOD_S)
RULE = HoldRule(share=0.2, tolerance=0.1, hold_s=2, maximal_s=10)


def tracks_in(*pieces):
    path = 0.1 + np.concatenate(pieces)
    return find_tracks(path + np.random.default_rng(0).normal(0, 0.05, len(path)), 100, 30, PERIOD_S)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_onset_centre_and_amplitude_are_recovered_whichever_way_is_positive(sign):
    tracks = tracks_in(sign * SINE, np.zeros(1234), sign * SINE)
    assert [track.first for track in tracks] == [0, 4234]
    assert tracks[1].target_rad == pytest.approx(0.1 + sign * SINE, abs=0.005)


@pytest.mark.parametrize("rows", [1000, 2400, 2600, 2900])
def test_a_block_that_was_cut_short_is_not_one(rows):
    assert tracks_in(np.zeros(2000), SINE[:rows]) == []


def test_a_block_broken_off_halfway_through_a_recording_is_not_one():
    assert tracks_in(np.zeros(2000), SINE[:2300], np.zeros(3000)) == []


def test_waiting_at_each_end_stop_in_turn_is_not_tracking():
    path = course((0, 0), (3, 0), (3.3, 1), (5, 1), (5.5, -1), (7.2, -1), (7.5, 0), (10, 0), rate_hz=100)
    assert find_tracks(path, 100, 4.5, 4.5) == []


def pushes_in(*levels_and_seconds, angle=0.9, cuts_s=()):
    torque = np.concatenate([np.pad(level * np.ones(100 * seconds), 100) for level, seconds in levels_and_seconds])
    holds, maximal = find_pushes(angle * np.ones(len(torque)), torque, 100, RULE, cuts_s)
    return [round(push.direction * push.peak_nm, 2) for push in holds], [push.peak_nm for push in maximal]


def test_maximal_pushes_are_told_from_holds_by_their_size():
    assert pushes_in((10, 10), (-6, 3), (2, 3), (-1.2, 9), (9, 10)) == ([2, -1.2], [10, 6, 9])


def test_pushes_of_one_size_are_told_by_their_length():
    assert pushes_in((2, 3), (2.1, 9)) == ([2, 2.1], [])
    assert pushes_in((10, 10), (9, 10)) == ([], [10, 9])


def test_a_hold_is_the_end_of_a_push_that_took_long_to_settle():
    torque = course((0, 0), (0.5, 1.6), (3, 1.6), (3.2, 2), (5.5, 2), (5.6, 0), (8, 0), rate_hz=100)
    [hold], _ = find_pushes(np.zeros(800), torque, 100, RULE)
    assert hold.start_s == pytest.approx(3.5, abs=0.05)


def test_a_hold_is_long_steady_still_and_uncut():
    wobbling = 2 + 0.6 * np.sin(np.arange(300) / 10)
    assert pushes_in((2, 1), (wobbling, 3))[0] == []
    assert pushes_in((2, 3), angle=np.linspace(0, 2, 500))[0] == []
    assert pushes_in((2, 3), cuts_s=[2.5])[0] == []
