"""The analysis of one session of curls: whether median frequency fell and power rose as it went on."""

from collections.abc import Iterator

import numpy as np

from analytics.assessments.curls_windows import INDICATORS, LOW_BAND_POWER, MDF, Feature
from analytics.assessments.regression import FALLS, FEWEST_POINTS, NOT_SIGNIFICANT
from analytics.exhibits import Exhibit
from analytics.wording import number, stated_p
from devices.capture import Capture
from devices.protocols.curls.exhibits import biceps_figure, feature_figure, slopes_table, trials_table
from devices.protocols.curls.measuring import measure_windows
from devices.protocols.curls.outcomes import TITLES
from devices.protocols.curls.parameters import CurlsParameters
from devices.protocols.curls.trends import Trend, Windows
from devices.protocols.muscles import ELBOW_FLEXORS
from devices.protocols.results import Results

_ENOUGH_WINDOWS = 6  # with fewer, only a nearly perfect line is significant
_SPIKE = 20  # times the median of the trial


def analyse(parameters: CurlsParameters, capture: Capture) -> Results:
    if not len(capture.emg):
        return Results(outcomes=dict.fromkeys(TITLES), cautions=["No EMG was recorded during the exercise."])
    windows, set_aside = measure_windows(parameters, capture)
    if not windows.trials:
        return Results(outcomes=dict.fromkeys(TITLES), cautions=["The session ended before the first trial."])
    last = windows.trials[-1]
    in_last = windows.within_last(windows.biceps, MDF).slope is not None
    fit = windows.within_last if in_last else windows.across
    mdf, power = fit(windows.biceps, MDF), fit(windows.biceps, LOW_BAND_POWER)
    scope = "Within the last trial" if in_last else "Across trials"
    return Results(
        outcomes={
            "last_trial_curls": last.curls,
            "last_load_kg": last.load_kg,
            "mdf_slope_hz_min": mdf.slope,
            "mdf_slope_p": mdf.line.p,
            "low_band_power_slope_percent_min": power.slope,
            "low_band_power_slope_p": power.line.p,
        },
        findings=[
            *_trend_in_words(f"{scope}, the median frequency of {windows.biceps}", MDF, mdf, parameters.alpha),
            *_trend_in_words("Its low-band power", LOW_BAND_POWER, power, parameters.alpha),
            *_other_muscles(windows, parameters.alpha),
            *_curls_in_words(windows),
        ],
        cautions=[*_cautions(windows, parameters, imported=not capture.events), *set_aside],
        exhibits=_exhibits(windows, parameters.alpha),
        data=windows.as_data(),
    )


def _trend_in_words(subject: str, feature: Feature, trend: Trend, alpha: float) -> Iterator[str]:
    if trend.slope is None:
        return
    mark, test = trend.line.mark(alpha), f"{stated_p(trend.line.p)}, {trend.line.n} windows"
    if mark == NOT_SIGNIFICANT:
        yield f"{subject} showed no significant trend ({number(trend.slope)} {feature.slope_unit}, {test})."
    else:
        change = f"{'fell' if mark == FALLS else 'rose'} by {number(abs(trend.slope))} {feature.slope_unit}"
        yield f"{subject} {change} ({test})."


def _other_muscles(windows: Windows, alpha: float) -> Iterator[str]:
    others = (muscle for muscle in windows.muscles if muscle != windows.biceps)
    if falling := [muscle for muscle in others if windows.within_last(muscle, MDF).line.mark(alpha) == FALLS]:
        yield f"Other muscles whose median frequency fell within the last trial: {', '.join(falling)}."


def _curls_in_words(windows: Windows) -> Iterator[str]:
    last = windows.trials[-1]
    if last.curls is not None:
        weight = ", as counted from the bursts of EMG" if last.load_kg is None else f" with {last.load_kg:g} kg"
        yield f"The last trial had {last.curls} {'curl' if last.curls == 1 else 'curls'}{weight}."


def _cautions(windows: Windows, parameters: CurlsParameters, *, imported: bool) -> Iterator[str]:
    within, across = windows.within_last(windows.biceps, MDF).line, windows.across(windows.biceps, MDF).line
    if across.slope is None:
        yield (
            f"There are too few usable windows of {windows.biceps} for a slope: {across.n}, where it takes "
            f"{FEWEST_POINTS} of {parameters.window_s:g} s."
        )
    elif within.slope is None:
        yield (
            f"The last trial has too few usable windows for a slope ({within.n}), so the outcomes are slopes across "
            "trials. A change of weight moves them too, so they are no proof of fatigue."
        )
    elif within.n < _ENOUGH_WINDOWS:
        yield f"The last trial has only {within.n} usable windows, so a real trend could well be missed."
    _, low_band = windows.points(windows.biceps, LOW_BAND_POWER, windows.trials[-1].number)
    if len(low_band) and low_band.max() > _SPIKE * np.median(low_band):
        yield "Low-band power has a spike in the last trial, as a moving cable gives. Its slope may mean little."
    if not windows.reached_heavy_trial:
        yield f"The session ended in trial {windows.trials[-1].number}, before the heavy weight."
    if len(windows.muscles) > 1 and not ELBOW_FLEXORS.columns([windows.biceps]):
        yield f"No channel is named for the biceps, so the first, {windows.biceps}, stands for it."
    if imported and windows.trials[-1].curls is None:
        yield "The curls of the last trial could not be counted, as its EMG has no clear and regular bursts."


def _exhibits(windows: Windows, alpha: float) -> list[Exhibit]:
    if not any(len(windows.points(muscle, MDF)[0]) for muscle in windows.muscles):
        return [trials_table(windows)]
    exhibits: list[Exhibit] = [biceps_figure(windows), trials_table(windows)]
    exhibits.append(slopes_table("Slopes within the last trial", windows, windows.within_last, alpha))
    if len(windows.trials) > 1:
        exhibits.append(slopes_table("Slopes across trials", windows, windows.across, alpha))
    if len(windows.muscles) > 1:
        exhibits += [feature_figure(windows, feature) for feature in INDICATORS]
    return exhibits
