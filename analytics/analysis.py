"""Fatigue analysis of a whole recording."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from analytics.detectors import DETECTORS, DetectionSettings, DetectorName, MuscleState
from analytics.errors import InputError
from analytics.filters import Mains
from analytics.monitor import FatigueMonitor, MuscleReading
from analytics.quality import LIGHT_CLIPPING, Quality
from analytics.recording import Channel, Recording
from analytics.what_if import Course


@dataclass(frozen=True)
class ChannelAnalysis:
    """`windows` are as the chosen detector saw them. `courses` has what each detector makes of them."""

    name: str
    rate_hz: float
    unit: str | None
    windows: tuple[MuscleReading, ...]
    courses: dict[DetectorName, Course]

    @property
    def onset_s(self) -> dict[DetectorName, float | None]:
        """None where that detector never flags."""
        return {name: course.onset_s for name, course in self.courses.items()}

    @property
    def unusable(self) -> Counter[Quality]:
        return Counter(w.features.quality for w in self.windows if w.features.quality is not Quality.GOOD)

    @property
    def has_baseline(self) -> bool:
        return self.windows[-1].verdict.state is not MuscleState.BASELINE

    def as_json(self) -> dict[str, Any]:
        features = [window.features for window in self.windows]
        return {
            "name": self.name,
            "rate_hz": self.rate_hz,
            "unit": self.unit,
            "mdf_hz": [f.mdf_hz and round(f.mdf_hz, 3) for f in features],
            "mnf_hz": [f.mnf_hz and round(f.mnf_hz, 3) for f in features],
            "rms": [f.rms for f in features],
            "low_band_power": [f.low_band_power for f in features],
            "quality": [f.quality for f in features],
            "lower_limit_hz": self.courses["published"].last.lower_hz,
            "upper_limit_hz": self.courses["published"].last.upper_hz,
            "onset_s": self.onset_s,
            "baseline_hz": {name: course.last.baseline_hz for name, course in self.courses.items()},
            "drop_percent": {
                name: [v.drop_percent and round(v.drop_percent, 2) for v in course.verdicts]
                for name, course in self.courses.items()
            },
            "fatigued_s": {name: course.fatigued_s for name, course in self.courses.items()},
        }


@dataclass(frozen=True)
class Analysis:
    window_s: float
    channels: tuple[ChannelAnalysis, ...]
    warnings: tuple[str, ...]
    detector: DetectorName

    def as_json(self) -> dict[str, Any]:
        channels = [channel.as_json() for channel in self.channels]
        return {"window_s": self.window_s, "channels": channels, "warnings": list(self.warnings)}


def analyze(
    recording: Recording,
    mains_hz: Mains = 50,
    settings: DetectionSettings | None = None,
    *,
    needs_baseline: bool = True,
) -> Analysis:
    """Analyse every EMG channel. Raises `InputError` if the recording cannot say anything about fatigue.

    Without `needs_baseline`, one that is too short for a baseline gives its windows and a warning.
    """
    settings = settings or DetectionSettings()
    try:
        if not recording.emg:
            raise InputError("holds no EMG channel; name the ones to use with --channels")
        channels = tuple(_analyze_channel(channel, mains_hz, settings) for channel in recording.emg)
        _check_usable(channels)
        if needs_baseline:
            _check_length(channels, settings)
    except InputError as error:
        raise InputError(f"{recording.name}: {error}") from None
    warnings = [*recording.warnings, *(line for channel in channels for line in _warnings(channel, settings))]
    return Analysis(settings.features.window_s, channels, tuple(dict.fromkeys(warnings)), settings.detector)


def _analyze_channel(channel: Channel, mains_hz: Mains, settings: DetectionSettings) -> ChannelAnalysis:
    window_s = settings.features.window_s
    monitor = FatigueMonitor([channel.name], channel.rate_hz, mains_hz, settings)
    windows = tuple(reading.muscles[0] for reading in monitor.push(channel.samples[:, None]))
    if not windows:
        raise InputError(_too_short(f"lasts {channel.duration_s:.3g} s", settings))

    features = [window.features for window in windows]
    times_s = [k * window_s for k in range(1, len(windows) + 1)]
    courses = {name: Course.of(features, times_s, settings.choosing(name)) for name in DETECTORS}
    return ChannelAnalysis(channel.name, channel.rate_hz, channel.unit, windows, courses)


def _check_usable(channels: tuple[ChannelAnalysis, ...]) -> None:
    if all(channel.unusable.total() == len(channel.windows) for channel in channels):
        [(cause, _)] = sum((channel.unusable for channel in channels), Counter[Quality]()).most_common(1)
        raise InputError(f"the signal {cause.phrase}, so no window can be analysed; check the sensors and the channels")


def _check_length(channels: tuple[ChannelAnalysis, ...], settings: DetectionSettings) -> None:
    longest = max(len(channel.windows) for channel in channels)
    if longest < _windows_needed(settings):
        raise InputError(_too_short(f"holds only {longest} whole window{'s' * (longest > 1)}", settings))


def _windows_needed(settings: DetectionSettings) -> int:
    """An analysis gives both onsets, and the published detector's baseline is the one with a fixed length."""
    return settings.published.skipped_windows + settings.published.baseline_windows


def _too_short(length: str, settings: DetectionSettings) -> str:
    needed_s = _windows_needed(settings) * settings.features.window_s
    return f"too short: it {length}, and a fatigue baseline needs the first {needed_s:g} s"


def _warnings(channel: ChannelAnalysis, settings: DetectionSettings) -> list[str]:
    total = len(channel.windows)
    lines = [
        f"{channel.name}: {count} of {total} windows were left out because the signal {cause.phrase}"
        for cause, count in channel.unusable.items()
    ]
    _, top_hz = settings.features.band.edges_hz(channel.rate_hz)
    if top_hz < settings.features.band.high_hz:
        lines.append(f"at {channel.rate_hz:g} Hz the band ends at {top_hz:g} Hz, so frequencies read a little low")
    clipped = max(window.features.clipped_share for window in channel.windows)
    if clipped >= LIGHT_CLIPPING:
        lines.append(f"{channel.name}: up to {clipped:.0%} of a window's samples are clipped; lower the gain next time")
    if not channel.has_baseline:
        few = settings.detector == "published" or total < _windows_needed(settings)
        lack = "too few usable windows" if few else "too little muscle activity"
        lines.append(f"{channel.name}: {lack} for a baseline, so fatigue cannot be judged")
    elif total < _windows_needed(settings) + settings.published.windows_in_a_row:
        lines.append("the recording ends before the earliest moment at which the published detector could flag fatigue")
    return lines
