"""One rowing session beyond its outcomes: the level, each muscle's frequency, and the other thresholds."""

from collections.abc import Iterator

import numpy as np

from analytics.assessments.offline import pieces
from analytics.detectors import MuscleState
from analytics.exhibits import Exhibit, Figure, Series
from analytics.features import Features, FeatureStream
from analytics.spectrum import Values
from analytics.what_if import Course, what_if
from analytics.wording import number
from devices.capture import HAND, Capture
from devices.motion import MOTION_HZ
from devices.protocols.results import Results
from devices.protocols.rowing.details import (
    POOLED_HZ,
    THRESHOLDS_SD,
    Details,
    Muscle,
    level_panel,
)
from devices.protocols.rowing.parameters import RowingParameters

_MARKED = {"fatigued": "Fatigue detected", "reported": "Fatigue reported"}


def analyse(parameters: RowingParameters, capture: Capture) -> Results:
    times_s, windows = _windows(parameters, capture)
    courses = what_if(windows, times_s, parameters.detection.detector, settings=parameters.detection)
    published = {sd: what_if(windows, times_s, "published", sd, parameters.detection) for sd in THRESHOLDS_SD}
    details = Details(
        duration_s=capture.events[-1].t if capture.events else capture.duration_s,
        windows_s=times_s,
        muscles=list(map(_muscle, capture.muscles, zip(*windows, strict=True), courses)),
        detected_s={sd: _first_flag_s(each) for sd, each in published.items() if any(map(_has_baseline, each))},
        levels=[(level["t"], level["percent"]) for level in capture.found("level")],
        damping_counts=_counts(_damping_ns_m(capture).round(1)),
        index_counts=_counts(_two_digits(_index_n_cm(capture))),
    )
    # A rig's session has these two from its own events.
    imported = {"active_s": capture.duration_s, "first_detected_fatigue_s": _first_flag_s(courses)}
    return Results(
        outcomes={} if capture.events else imported,
        findings=[*_level_findings(details), *_fatigue_findings(capture, courses)],
        cautions=list(_cautions(details, courses)),
        exhibits=list(_figures(details, capture, parameters)),
        data=details.model_dump(mode="json"),
    )


def _windows(parameters: RowingParameters, capture: Capture) -> tuple[list[float], list[tuple[Features, ...]]]:
    """When each ended, and its features. As in a live session, a window spans a cut, less the settling time."""
    stream = FeatureStream(len(capture.muscles), capture.rate_hz, capture.mains_hz, parameters.detection.features)
    times_s, windows = [], []
    for rows in pieces(len(capture.emg), capture.rate_hz, capture.cuts_s):
        row = min(rows.stop, rows.start + round(parameters.settle_s * capture.rate_hz)) if rows.start else 0
        stream.skip(capture.emg[rows.start : row].astype(float))
        while row < rows.stop:
            first, row = row, min(rows.stop, row + stream.samples_to_next_window)
            for window in stream.push(capture.emg[first:row].astype(float)):
                times_s.append(round(row / capture.rate_hz, 2))
                windows.append(window)
    return times_s, windows


def _muscle(name: str, windows: tuple[Features, ...], course: Course) -> Muscle:
    return Muscle(
        name=name,
        mdf_hz=[window.mdf_hz and round(window.mdf_hz, 1) for window in windows],
        flagged=[verdict.state is MuscleState.FATIGUED for verdict in course.verdicts],
    )


def _has_baseline(course: Course) -> bool:
    return any(verdict.state is not MuscleState.BASELINE for verdict in course.verdicts)


def _first_flag_s(courses: list[Course]) -> float | None:
    return min((course.onset_s for course in courses if course.onset_s is not None), default=None)


def _damping_ns_m(capture: Capture) -> Values:
    """The under-water damping at each pooled sample."""
    levels = capture.found("level")
    starts = np.round([level["t"] * POOLED_HZ for level in levels]).astype(int)
    held = np.diff(starts, append=round(capture.events[-1].t * POOLED_HZ)) if levels else starts
    return np.repeat(np.array([level["damping_ns_m"] for level in levels], dtype=float), held)


def _index_n_cm(capture: Capture) -> Values:
    """The study's equation 4, ΔF·Δd, for each step that crosses no cut."""
    if not set(HAND) <= set(capture.signals):
        return np.empty(0)
    hand = np.column_stack([capture.signals[name][:: MOTION_HZ // POOLED_HZ] for name in HAND])
    changes = [np.diff(hand[rows], axis=0) for rows in pieces(len(hand), POOLED_HZ, capture.cuts_s)]
    moved_m, force_n = np.hsplit(np.concatenate(changes or [hand]), 2)
    return np.asarray(100 * (moved_m * force_n).sum(axis=1))


def _two_digits(values: Values) -> Values:
    """And no finer than a thousandth, which leaves a few hundred different values."""
    step = 10 ** (np.floor(np.log10(np.fmax(np.abs(values), 0.01))) - 1)
    return np.asarray((np.round(values / step) * step).round(3))


def _counts(values: Values) -> list[tuple[float, int]]:
    distinct, counts = np.unique(values[np.isfinite(values)], return_counts=True)
    return list(zip(distinct.tolist(), counts.tolist(), strict=True))


def _level_findings(details: Details) -> Iterator[str]:
    if percents := [percent for _, percent in details.levels]:
        first, highest, last = map(number, (percents[0], max(percents), percents[-1]))
        yield f"The level began at {first}% of MVC-Eq, reached {highest}% and ended at {last}%."


def _fatigue_findings(capture: Capture, courses: list[Course]) -> Iterator[str]:
    onsets = [(course.onset_s, name) for name, course in zip(capture.muscles, courses, strict=False) if course.onset_s]
    if onsets:
        flags = ", ".join(f"{name} at {onset_s:.0f} s" for onset_s, name in sorted(onsets))
        yield f"The EMG first showed fatigue in {flags}."
    elif any(map(_has_baseline, courses)):
        yield "The detector flagged no muscle as fatigued."
    if reports := capture.found("reported"):
        yield f"Fatigue was reported at {', '.join(format(report['t'], '.0f') + ' s' for report in reports)}."


def _cautions(details: Details, courses: list[Course]) -> Iterator[str]:
    if not courses:
        yield "There is less than one window of EMG, so fatigue cannot be judged."
    for muscle, course in zip(details.muscles, courses, strict=True):
        if unusable := muscle.mdf_hz.count(None):
            yield f"{muscle.name}: {unusable} of {len(muscle.mdf_hz)} windows were left out for a poor signal."
        if not _has_baseline(course):
            yield f"{muscle.name}: there was too little usable EMG for a baseline, so its fatigue cannot be judged."


def _figures(details: Details, capture: Capture, parameters: RowingParameters) -> Iterator[Exhibit]:
    if details.levels:
        series = [details.level_series("Level")]
        for look, (kind, name) in enumerate(_MARKED.items(), 1):
            if times_s := [event["t"] for event in capture.found(kind)]:
                series.append(Series("points", times_s, map(details.level_at, times_s), name=name, look=look))
        yield Figure(
            title="Level and fatigue",
            caption="The damping under water, with each time that the limb became fatigued or fatigue was reported.",
            panels=[level_panel(series, parameters)],
        )
    if details.muscles:
        yield Figure(
            title="Each muscle's median frequency",
            caption="It falls as a muscle tires. Markers show the windows in which the muscle was flagged as fatigued.",
            panels=[details.frequency_panel(details.muscles)],
        )
