"""What was done, worded from the parameters that the sessions ran with."""

from analytics.detectors import DetectionSettings
from devices.protocols.cohort import Cohort
from devices.protocols.rowing.parameters import RowingParameters
from devices.protocols.rowing.report.arms import quoted, sentences

_TESTS = (
    "Tests are two-sided at the 5% level, and intervals are 95% confidence intervals. No adjustment was made for the "
    "number of outcomes. Missing values were counted, and not filled in. Where no difference was shown, there may "
    "still be one."
)


def methods(cohort: Cohort) -> list[str]:
    p: RowingParameters = cohort.parameters
    rules = sentences(*(f"In {quoted(arm)}, {_rule(rule, p)}" for arm, rule in cohort.arms.items() if rule))
    return [paragraph for paragraph in (_task(p), rules, _detection(p.detection, p.settle_s), _TESTS) if paragraph]


def _task(p: RowingParameters) -> str:
    return (
        "Participants rowed a robot against a damper, as in Thacham Poyil, Steuber and Amirabdollahian (2020), "
        "doi:10.1371/journal.pone.0233545. The level is the damping under water as a percentage of MVC-Eq, the most "
        f"that the participant could row (strength trials: {p.strength_trials}, averaged). In air the damping was "
        f"{p.air_damping_ns_m:g} N·s/m. The level began at {p.start_percent:g}% and stayed between "
        f"{p.floor_percent:g}% and {p.top_percent:g}%. A trial lasted {p.trial_s:g} s of active time, which leaves out "
        f"breaks and pauses, and a step up added {p.step_percent:g} points. A run ended after a whole trial at "
        f"{p.top_percent:g}%, at fatigue report number {p.most_reports}, after {p.time_limit_s:g} s of active time, or "
        "when it was stopped."
    )


def _rule(rule: str, p: RowingParameters) -> str:
    eased = f"multiplied the level by {p.ease_factor:g}"
    support = f" A limb still fatigued at the floor had {p.support_n:g} N of support." if p.support_n else ""
    return {
        "detected": f"detected fatigue {eased}, at once and at the end of each trial while it lasted; otherwise the "
        f"level stepped up after each trial.{support}",
        "reported": f"a report of fatigue {eased} and held it for {p.hold_s:g} s or until the participant had "
        "recovered; otherwise the level stepped up after each trial.",
        "fixed": f"each trial was followed by a break of {p.break_s:g} s and a step up, and a report of fatigue ended "
        "the trial early.",
    }[rule]


def _detection(settings: DetectionSettings, settle_s: float) -> str:
    band, published, sequential = settings.features.band, settings.published, settings.sequential
    return sentences(
        f"EMG was notched at the mains frequency, band-passed from {band.low_hz:g} Hz to at most {band.high_hz:g} Hz "
        f"and cut into windows of {settings.features.window_s:g} s, leaving out {settle_s:g} s after each break or "
        f"pause. The published detector skips the first {published.skipped_windows} windows, takes the next "
        f"{published.baseline_windows} as a baseline, and flags a muscle whose median frequency is more than a "
        f"threshold under it for {published.windows_in_a_row} in a row.",
        f"It ran in every arm, with a threshold of {published.band_sd:g} SD."
        if settings.detector == "published"
        else "The sessions ran another, the sequential detector, in every arm. It flags a muscle whose mean frequency "
        f"over the last {sequential.recent_s:g} s of work is {sequential.drop_percent:g}% under that of its first "
        f"{sequential.baseline_s:g} s, once the falls add up to {sequential.evidence_sd:g} SD.",
        "The limb was fatigued while any muscle was.",
    )
