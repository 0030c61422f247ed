import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from analytics.errors import InputError
from analytics.features import FeatureSettings, FeatureStream
from analytics.filters import Band, StreamingFilter
from analytics.meter import SignalMeter
from analytics.quality import Quality
from tests.signals import band_noise, contraction

T = np.arange(6000) / 1000


def measure(samples, rate_hz=1000, mains_hz=50):
    return [window[0] for window in FeatureStream(1, rate_hz, mains_hz, FeatureSettings()).push(samples[:, None])]


def test_a_known_spectrum_gives_its_median_mean_and_rms():
    [features] = measure(3 * band_noise(6, 120))
    assert (features.mdf_hz, features.mnf_hz) == pytest.approx((120, 120), abs=0.3)
    assert features.rms == pytest.approx(3, rel=0.01)


def test_low_band_power_is_measured_before_the_band_pass():
    [features] = measure(band_noise(6, 120) + 2 * np.sin(2 * np.pi * 1.5 * T))
    assert features.low_band_power == pytest.approx(2)
    assert features.mdf_hz == pytest.approx(120, abs=0.3)


def test_the_filter_equals_scipys_started_from_the_first_value():
    samples = 2048 + band_noise(2, 100)
    notch = signal.tf2sos(*signal.iirnotch(60, 30, fs=1000))
    sections = np.vstack([notch, signal.butter(4, [20, 450], "bandpass", fs=1000, output="sos")])
    expected, _ = signal.sosfilt(sections, samples, zi=signal.sosfilt_zi(sections) * samples[0])
    assert StreamingFilter(1, 1000, 60, Band()).push(samples[:, None])[:, 0] == pytest.approx(expected, abs=1e-8)


@given(
    rate_hz=st.sampled_from([500, 1000, 1200, 1259.259, 2148.1481]),
    cuts=st.lists(st.floats(0, 1), max_size=25),
    gaps=st.lists(st.floats(0, 0.6), max_size=3),
)
def test_chunking_never_changes_a_result(rate_hz, cuts, gaps):
    samples = 500 + np.column_stack([band_noise(19, 90, rate_hz, seed=seed) for seed in (1, 2)])
    for gap in gaps:
        samples[int(gap * len(samples)) :][:40, 0] = np.nan
    chunks = np.split(samples, sorted(int(cut * len(samples)) for cut in cuts))
    whole, chunked = (FeatureStream(2, rate_hz, 50, FeatureSettings()) for _ in range(2))
    expected = whole.push(samples)
    assert len(expected) == 3
    assert [window for chunk in chunks for window in chunked.push(chunk)] == expected
    at_once, bit_by_bit = SignalMeter(2, rate_hz, 50), SignalMeter(2, rate_hz, 50)
    envelope = np.concatenate([bit_by_bit.envelope(chunk) for chunk in chunks])
    assert envelope == pytest.approx(at_once.envelope(samples), rel=1e-12)


@pytest.mark.parametrize("rate_hz", [2048, 1259.259])
def test_a_whole_recording_measured_in_batches_and_threads_equals_the_live_stream(rate_hz):
    samples = np.column_stack([contraction(np.full(250_000, 80), 1, rate_hz, seed=seed) for seed in (1, 2, 3)])
    samples[20_000, 0], samples[60_000:90_000, 1], samples[150_000:170_000] = np.nan, 0, np.nan
    whole, live = (FeatureStream(3, rate_hz, 50, FeatureSettings()) for _ in range(2))
    expected = [window for chunk in np.array_split(samples, 100) for window in live.push(chunk)]
    assert {features.quality for window in expected for features in window} == {Quality.GOOD, Quality.GAP, Quality.FLAT}
    assert whole.push(samples[:100]) + whole.push(samples[100:]) == expected


@pytest.mark.parametrize("start", [0, 1, 249, 251, 5500])
def test_half_a_second_of_one_value_is_flat_wherever_it_lies_and_a_sample_less_is_not(start):
    for length, quality in ((499, Quality.GOOD), (500, Quality.FLAT)):
        samples = band_noise(6, 100)
        samples[start : start + length] = 0
        assert measure(samples)[0].quality is quality


def test_windows_at_a_fractional_rate_do_not_drift():
    stream, ends = FeatureStream(1, 1259.259, 50, FeatureSettings()), [0]
    for _ in range(30):
        ends.append(ends[-1] + stream.samples_to_next_window)
        assert len(stream.push(np.zeros((ends[-1] - ends[-2], 1)))) == 1
    assert ends == [round(6 * k * 1259.259) for k in range(31)]


@pytest.mark.parametrize(
    ("samples", "quality"),
    [
        (np.zeros(6000), Quality.FLAT),
        (np.full(6000, 2048.1), Quality.FLAT),
        (np.where(T < 3, band_noise(6, 100), 0), Quality.FLAT),
        (np.random.default_rng(0).integers(511, 513, 6000).astype(float), Quality.FLAT),
        (np.exp(-T), Quality.FLAT),
        (np.where(T == 3, np.nan, band_noise(6, 100)), Quality.GAP),
        (np.where(T == 3, np.inf, band_noise(6, 100)), Quality.GAP),
        (np.where(T == 3, 1e300, band_noise(6, 100)), Quality.GAP),
        (np.clip(band_noise(6, 100), -0.8, 0.8), Quality.CLIPPED),
        (band_noise(6, 100) + 3 * np.sin(2 * np.pi * 50 * T), Quality.HUM),
        (band_noise(6, 100) + 3 * np.sin(2 * np.pi * 60 * T), Quality.HUM),
    ],
)
def test_a_bad_window_has_its_cause_and_no_frequency(samples, quality):
    [features] = measure(samples)
    assert (features.quality, features.mdf_hz) == (quality, None)


def test_light_clipping_and_light_hum_are_still_usable():
    [features] = measure(np.clip(band_noise(6, 100) + 0.5 * np.sin(2 * np.pi * 50 * T), -2, 2))
    assert features.quality is Quality.GOOD
    assert 0.03 < features.clipped_share < 0.1


def test_a_gap_does_not_spoil_the_next_window():
    samples = band_noise(12, 100)
    samples[:5] = samples[3000] = np.nan
    assert measure(samples)[1].mdf_hz == pytest.approx(measure(band_noise(12, 100))[1].mdf_hz, abs=0.01)


def test_a_low_rate_narrows_the_band_and_a_very_low_one_is_refused():
    assert Band().edges_hz(600) == (20, 270)
    with pytest.raises(InputError, match=r"499 Hz.*at least 500 Hz"):
        Band().edges_hz(499)
