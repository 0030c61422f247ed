"""An exported session, read back and analysed."""

import json

import edfio
import numpy as np
import pytest
from click.testing import CliRunner

from analytics.errors import InputError
from analytics.features import LOW_BAND_HZ
from analytics.readers import read_recording
from analytics.spectrum import Spectrum
from rehab.commands.analyze import analyze
from sessions.captures import capture_of
from sessions.exports import Disclosure, write_bdf
from tests.sessions.exports.studies import Script, faulted, planned, recording_of, stored, uploaded
from tests.signals import TIRING_HZ, windows_at

pytestmark = pytest.mark.django_db
PAUSE = ("pause", {})


@pytest.fixture
def path(tmp_path):
    return tmp_path / "session.bdf"


def assert_same_analysis(session, path, within_hz):
    """Returns the onsets in the file's time."""
    write_bdf(session, path, Disclosure())
    channels = json.loads(CliRunner().invoke(analyze, [str(path), "--json"]).stdout)["channels"]
    detection = session.protocol_version.parsed.detection
    live = list(zip(*session.windows.values_list("muscles", flat=True), strict=True))
    onsets_s = []
    for channel, windows in zip(channels, live, strict=True):
        assert channel["mdf_hz"] == [pytest.approx(window["mdf_hz"], abs=within_hz) for window in windows]
        spans = channel["fatigued_s"][detection.detector]
        ends_s = 6 * np.arange(1, len(windows) + 1)
        flags = [any(start <= end_s < (end or np.inf) for start, end in spans) for end_s in ends_s]
        assert flags == [window["state"] == "fatigued" for window in windows]
        onsets_s.append(channel["onset_s"][detection.detector])
    return onsets_s


def notes(path, kind):
    return [note for note in edfio.read_bdf(path).annotations if note.text.split(";")[0] == kind]


def test_a_session_with_breaks_and_a_pause_gives_its_own_windows_and_flags(path):
    session = stored(planned("rowing", {"time_limit_s": 260}, "fixed"), script=Script({20: PAUSE}))
    onset_s = min(filter(None, assert_same_analysis(session, path, within_hz=1)))
    assert len(notes(path, "cut")) == 1 + session.events.filter(kind="break_over").count() > 3
    flag = notes(path, "fatigued")[0]
    assert flag.onset == pytest.approx(onset_s)
    assert f"active_s={session.outcomes['first_detected_fatigue_s']};" in flag.text


def test_real_curls_replayed_give_the_same_onset_and_the_same_counts(recordings, path):
    recording = read_recording(recordings / "biceps_curls.csv")
    session = stored(planned("rowing", {}, "detected"), recording)
    [onset_s] = assert_same_analysis(session, path, within_hz=0.001)
    assert onset_s == session.outcomes["first_detected_fatigue_s"] > 0
    [biceps], [original] = read_recording(path).emg, recording.emg
    assert biceps.unit is None
    assert np.array_equal(biceps.samples[: len(original.samples)], original.samples)


def test_real_curls_with_a_break_and_a_pause_give_the_same_flags(recordings, path):
    session = planned("rowing", {}, "fixed")
    session = stored(session, read_recording(recordings / "biceps_curls.csv"), Script({33: PAUSE}))
    assert assert_same_analysis(session, path, within_hz=1) != [None]
    assert len(notes(path, "cut")) >= 2


def test_a_fractional_rate_with_cuts_inside_cycles_keeps_exactly_the_samples_that_were_measured(path):
    rate_hz, samples = 1925.926, windows_at([100] * 13, 1925.926)
    session = planned("rowing", {"time_limit_s": 71.9}, "fixed")
    session = stored(session, recording_of(samples, rate_hz), Script({8: PAUSE}), cycle_s=0.137)
    assert_same_analysis(session, path, within_hz=1)
    [biceps] = read_recording(path).emg
    assert (biceps.rate_hz, biceps.unit) == (pytest.approx(rate_hz, abs=1e-3), "uV")
    last = session.windows.last()
    end = round(last.number * 6 * rate_hz)
    raw = biceps.samples[round((last.number - 1) * 6 * rate_hz) : end] / 1000
    # Of unfiltered samples, so it tells a shift of one sample but not the filter's state.
    power = Spectrum.of(raw, rate_hz).between(*LOW_BAND_HZ).total
    assert power == pytest.approx(last.muscles[0]["low_band_power"], rel=1e-4)


def test_windows_with_a_lost_sample_stay_unusable_and_padding_adds_no_window(trial, path):
    samples = windows_at(TIRING_HZ)[:-100]
    samples[[6 * 9000 + 3, 6 * 13000 - 1]] = np.nan
    session = uploaded(trial.participant, recording_of(samples))
    assert sum(window.muscles[0]["quality"] == "gap" for window in session.windows.all()) == 2
    assert_same_analysis(session, path, within_hz=0.1)


def test_kinematics_are_named_as_an_import_needs_and_are_not_taken_for_emg(path):
    session = stored(planned("rowing", {"time_limit_s": 10}))
    write_bdf(session, path, Disclosure())
    motion = {channel.name: channel for channel in read_recording(path).channels if not channel.emg}
    signals = capture_of(session).signals
    assert list(motion) == list(signals) == ["x_m", "y_m", "z_m", "fx_n", "fy_n", "fz_n"]
    assert {channel.rate_hz for channel in motion.values()} == {100}
    for name, values in signals.items():
        assert motion[name].samples == pytest.approx(values, abs=1e-3)
    assert "SIMULATED" in edfio.read_bdf(path).recording.additional


def test_a_session_with_no_samples_gives_its_events(trial, path):
    with pytest.raises(InputError, match="not all been stored"):
        write_bdf(trial.session, path, Disclosure())
    write_bdf(faulted(trial.session, "The robot is away."), path, Disclosure())
    assert edfio.read_bdf(path).signals == ()
    assert [note.text for note in notes(path, "ended")] == ["ended; active_s=0.0; ended=fault"]
