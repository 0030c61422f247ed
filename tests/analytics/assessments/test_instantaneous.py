from math import comb

import numpy as np
import pytest
from scipy import signal

from analytics.assessments.instantaneous import amplitude_and_frequency, moments
from analytics.assessments.offline import band_pass
from analytics.filters import Band
from analytics.spectrum import Spectrum
from tests.signals import contraction

RATE_HZ = 1000


def binomial_distribution(samples):
    """The whole of it, from every lag: a row for each sample and a column for each frequency."""
    count = len(samples)
    analytic = np.pad(signal.hilbert(samples), count)
    lags = np.arange(1 - count, count)
    correlation = np.zeros((count, len(lags)), complex)
    now = count + np.arange(count)
    for column, lag in enumerate(lags):
        for k in range(abs(lag) + 1):
            later, earlier = analytic[now + k], analytic[now + k - abs(lag)]
            product = later * earlier.conj() if lag >= 0 else earlier * later.conj()
            correlation[:, column] += comb(abs(lag), k) / 2.0 ** abs(lag) * product
    radians = 2 * np.pi * np.arange(2 * count) / (2 * count)
    distribution = correlation @ np.exp(-1j * np.outer(lags, radians)) / len(radians)
    assert np.allclose(distribution.imag, 0)
    return distribution.real, radians


def test_the_moments_are_those_of_the_full_distribution():
    samples = contraction(np.linspace(60, 140, 128))
    distribution, radians = binomial_distribution(samples)
    power, frequency_hz = moments(samples, RATE_HZ)
    assert power == pytest.approx(distribution.sum(axis=1))
    assert frequency_hz == pytest.approx(np.angle(distribution @ np.exp(1j * radians)) * RATE_HZ / (2 * np.pi))


@pytest.mark.parametrize("rate_hz", [1000, 2048])
def test_a_chirp_gives_back_its_frequency_and_its_amplitude(rate_hz):
    t_s = np.arange(3 * rate_hz) / rate_hz
    chirp = (1 + t_s) * signal.chirp(t_s, 40, 3, 340)
    edges = np.round(np.arange(20, 281) * rate_hz / 100).astype(int)
    amplitude, frequency_hz = amplitude_and_frequency(chirp, rate_hz, edges).T
    middles_s = (edges[:-1] + edges[1:] - 1) / 2 / rate_hz
    assert frequency_hz == pytest.approx(40 + 100 * middles_s, abs=0.3)
    assert amplitude == pytest.approx(1 + middles_s, rel=0.002)


@pytest.mark.parametrize("mdf_hz", [60, 110])
def test_imnf_averaged_by_power_is_the_spectrum_s_mean_frequency(mdf_hz):
    emg = band_pass(contraction(np.full(20_000, mdf_hz)), RATE_HZ, Band(low_hz=10, high_hz=400), 50)
    amplitude, imnf_hz = amplitude_and_frequency(emg, RATE_HZ, np.arange(0, len(emg), 10)).T
    assert np.average(imnf_hz, weights=amplitude**2) == pytest.approx(Spectrum.of(emg, RATE_HZ).mean_hz, rel=0.02)


def test_silence_has_no_amplitude_and_no_frequency():
    assert not amplitude_and_frequency(np.zeros(100), RATE_HZ, np.arange(0, 101, 10)).any()
