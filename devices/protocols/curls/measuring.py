"""Finds a capture's trials, cuts them into windows and measures each."""

import math

import numpy as np

from analytics.assessments.curls_bursts import count_bursts
from analytics.assessments.curls_windows import FEATURES, POWER, measure
from analytics.assessments.offline import pieces
from analytics.assessments.stretches import Muscle, set_aside
from devices.capture import Capture, Span
from devices.protocols.curls.parameters import CurlsParameters
from devices.protocols.curls.trends import HEAVY_TRIAL, Trial, Windows
from devices.protocols.muscles import ELBOW_FLEXORS

_SLACK_S = 0.05  # an event may be logged a few cycles from the sample that it belongs to
_IDLE = 0.05  # of the upper quartile of the biceps' power in the trial


def measure_windows(parameters: CurlsParameters, capture: Capture) -> tuple[Windows, list[str]]:
    """Also gives a caution for each reason why windows were set aside."""
    trials = _logged_trials(capture) if capture.events else _pieces_as_trials(capture)
    biceps = ELBOW_FLEXORS.column(capture.muscles) if ELBOW_FLEXORS.columns(capture.muscles) else 0
    windows = _windows(parameters, trials, capture.cuts_s)
    muscles, cautions = {}, []
    for column, name in enumerate(capture.muscles):
        muscle = Muscle.of(capture.emg[:, column], capture.rate_hz, parameters.band, capture.mains_hz, capture.cuts_s)
        stretches = [muscle.between(window.start_s, window.end_s) for window in windows]
        measured = list(map(measure, (muscle.raw[window.rows(capture.rate_hz)] for window in windows), stretches))
        muscles[name] = {feature.key: [each[feature] for each in measured] for feature in FEATURES}
        cautions += set_aside(name, stretches, "windows")
        if column == biceps and not capture.events:
            for trial in trials:
                trial.curls = _count_curls(muscle, trial)
    measured_windows = Windows(
        unit=capture.unit,
        window_s=parameters.window_s,
        biceps=capture.muscles[biceps],
        trials=trials,
        reached_heavy_trial=bool(trials) and (not capture.events or trials[-1].number == HEAVY_TRIAL),
        numbers=[window.data["number"] for window in windows],
        in_trial=[window.data["trial"] for window in windows],
        muscles=muscles,
    )
    if idle := _blank_idle(measured_windows):
        cautions.append(
            f"{capture.muscles[biceps]} was at rest in {idle} of {len(windows)} windows, which are not used."
        )
    return measured_windows, cautions


def _blank_idle(windows: Windows) -> int:
    """Before the first curl and after the last there is only noise, whose spectrum would pass for a trend."""
    idle = []
    for trial in windows.trials:
        numbers, power = windows.points(windows.biceps, POWER, trial.number)
        if len(power):
            idle += [windows.numbers.index(number) for number in numbers[power < _IDLE * np.percentile(power, 75)]]
    for values in (values for features in windows.muscles.values() for values in features.values()):
        for index in idle:
            values[index] = None
    return len(idle)


def _logged_trials(capture: Capture) -> list[Trial]:
    ends_s = {span.data["trial"]: span.end_s for span in capture.spans("trial")}
    counts = {curl["trial"]: curl["count"] for curl in capture.found("curl")}
    return [
        Trial(
            number=started["trial"],
            start_s=started["t"],
            end_s=ends_s.get(started["trial"], max(started["t"], capture.duration_s)),
            load_kg=started["load_kg"],
            curls=counts.get(started["trial"], 0),
        )
        for started in capture.found("trial_started")
    ]


def _pieces_as_trials(capture: Capture) -> list[Trial]:
    return [
        Trial(number=number, start_s=rows.start / capture.rate_hz, end_s=rows.stop / capture.rate_hz)
        for number, rows in enumerate(pieces(len(capture.emg), capture.rate_hz, capture.cuts_s), 1)
    ]


def _windows(parameters: CurlsParameters, trials: list[Trial], cuts_s: tuple[float, ...]) -> list[Span]:
    """A window with a pause inside it is left out: the seam would pass for low-band power."""
    windows, before = [], 0
    for trial in trials:
        count = math.floor((trial.end_s - trial.start_s + _SLACK_S) / parameters.window_s)
        for index in range(parameters.skipped_windows, count):
            start_s = trial.start_s + index * parameters.window_s
            end_s = start_s + parameters.window_s
            start_s = max([start_s, *(cut_s for cut_s in cuts_s if cut_s <= start_s + _SLACK_S)])
            first_cut_s = min([end_s, *(cut_s for cut_s in cuts_s if cut_s > start_s)])
            if first_cut_s >= end_s - _SLACK_S:
                windows.append(Span(start_s, first_cut_s, {"number": before + index + 1, "trial": trial.number}))
        before += count
    return windows


def _count_curls(biceps: Muscle, trial: Trial) -> int | None:
    whole = biceps.between(trial.start_s, trial.end_s)
    return count_bursts(whole.samples, biceps.rate_hz) if whole.usable else None
