"""Surface EMG as shaped noise."""

import numpy as np
import scipy
from numpy.typing import NDArray

from analytics.filters import Samples

_FULL_EFFORT_UV = 600.0
_NOISE_UV = 3.0
_HUM_UV = 6.0
_ARTEFACT_UV = 250.0
_ARTEFACTS_PER_S = 0.02
_WANDER = 0.015  # slow scatter of the spectrum, as recruitment shifts between strokes
_WANDER_S = 8.0
_HIGH_CORNER = 1.6  # over the low corner of the spectrum
_MDF_OVER_LOW_CORNER = 1.72  # for that shape, between 20 and 450 Hz


class EmgSource:
    """Makes one block at a time. Blocks overlap by half under a sine window, so the spectrum changes smoothly."""

    def __init__(self, channels: int, rate_hz: float, mains_hz: float, block_s: float, seed: int) -> None:
        self._random = np.random.default_rng([seed, 1])
        self._rate_hz = rate_hz
        self._mains_hz = mains_hz
        self._block_s = block_s
        self._block = round(block_s * rate_hz)
        self._squared_hz = scipy.fft.rfftfreq(2 * self._block, 1 / rate_hz).astype(np.float32) ** 2
        self._window = np.sin(np.pi * (np.arange(2 * self._block) + 0.5) / (2 * self._block))
        self._tail = np.zeros((channels, self._block))
        self._wander = np.zeros(channels)
        self._made = 0
        self._unused = np.empty((2, channels, 0))

    def sample(self, drive: Samples, mdf_hz: NDArray[np.float64]) -> Samples:
        """The next samples in µV, one for each row of `drive`, which is 1 at full effort."""
        while self._unused.shape[2] < len(drive):
            self._unused = np.concatenate([self._unused, [self._muscle(mdf_hz), self._interference()]], axis=2)
        (muscle, interference), self._unused = self._unused[:, :, : len(drive)], self._unused[:, :, len(drive) :]
        return np.asarray((muscle * drive.T + interference).T)

    def _muscle(self, mdf_hz: NDArray[np.float64]) -> NDArray[np.float64]:
        kept = 1 - self._block_s / _WANDER_S
        self._wander = kept * self._wander + self._random.normal(0, _WANDER * np.sqrt(1 - kept**2), len(mdf_hz))
        # A band-pass shape, second order on each side, whose corners both follow fatigue.
        low = (mdf_hz * (1 + self._wander) / _MDF_OVER_LOW_CORNER).astype(np.float32)[:, None] ** 2
        gain = self._squared_hz / ((self._squared_hz + low) * (self._squared_hz + low * _HIGH_CORNER**2))
        gain *= self._block * _FULL_EFFORT_UV / np.sqrt((gain * gain).sum(axis=1, keepdims=True))
        noise = self._noise(len(gain), 2 * gain.shape[1]).view(np.complex64)
        frame = scipy.fft.irfft(noise * gain) * self._window
        muscle, self._tail = self._tail + frame[:, : self._block], frame[:, self._block :]
        return np.asarray(muscle)

    def _interference(self) -> NDArray[np.float64]:
        t_s = (self._made + np.arange(self._block)) / self._rate_hz
        self._made += self._block
        hum = _HUM_UV * np.sin(2 * np.pi * self._mains_hz * t_s)
        picked_up = _NOISE_UV * self._noise(*self._tail.shape) + hum
        if self._random.random() < _ARTEFACTS_PER_S * self._block_s:
            tug = _ARTEFACT_UV * np.hanning(self._block)  # a cable pulled: one slow bump
            picked_up[self._random.integers(len(picked_up))] += tug
        return np.asarray(picked_up)

    def _noise(self, *shape: int) -> NDArray[np.float32]:
        """Unit variance. Uniform, which is much cheaper to draw; a sum over hundreds of bins is Gaussian anyway."""
        return (self._random.random(shape, np.float32) - np.float32(0.5)) * np.float32(12**0.5)
