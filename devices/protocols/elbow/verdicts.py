"""One session's findings and cautions, in plain words."""

from collections import Counter
from collections.abc import Iterator, Sequence

from analytics.assessments.regression import FEWEST_POINTS
from analytics.wording import number
from devices.protocols.elbow.features import Muscle
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.elbow.scoring import Scorer
from devices.protocols.elbow.sets import Scored
from devices.protocols.elbow.summary import FSI, Summary, Trend, by_index, mean, title_of

_PACE_TOLERANCE = 0.2  # of a cycle on the beat


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def findings(summary: Summary) -> list[str]:
    sentences = [f"The elbow made {counted(summary.cycles, 'whole cycle')} in {counted(len(summary.sets), 'set')}."]
    if summary.final_fsi is not None:
        sentences.append(f"The Freshness Similarity Index (FSI) ended at {summary.final_fsi:.2f}, where 1 is fresh.")
    if trends := summary.trends("fsi"):
        sentences.append(_course_of_fsi(trends))
    if summary.recovery is not None:
        change = f"{abs(summary.recovery):.2f} {'higher' if summary.recovery >= 0 else 'lower'}"
        sentences.append(f"After a rest FSI was {'no different' if change.startswith('0.00') else change}.")
    if muscles := by_index(summary.trends("flexor", "extensor")):
        sentences.append(_course_of_imnf(muscles))
    svrs = {
        index: svr
        for index, each in by_index(summary.trends("fsi", "flexor", "extensor")).items()
        if (svr := mean(trend.svr for trend in each)) is not None
    }
    if len(svrs) > 1:
        best = max(svrs, key=svrs.__getitem__)
        other = f", against {number(svrs[FSI])} for FSI" if best != FSI and FSI in svrs else ""
        sentences.append(f"{title_of(best)} had the clearest trend for its scatter: SVR {number(svrs[best])}{other}.")
    return sentences


def _in_sets(count: int, trends: Sequence[Trend]) -> str:
    return f"{count} of {counted(len(trends), 'set')}"


def _course_of_fsi(trends: Sequence[Trend]) -> str:
    fell, rose = sum(trend.fell for trend in trends), sum(trend.rose for trend in trends)
    course = f"fell significantly in {_in_sets(fell, trends)}" if fell else "did not fall significantly in any set"
    slope = number(mean(trend.line.slope for trend in trends), 2)
    return f"FSI {course}{f', and rose in {rose}' if rose else ''}; its mean slope was {slope} a minute."


def _course_of_imnf(muscles: dict[str, list[Trend]]) -> str:
    falls = [
        f"{name} in {_in_sets(fell, trends)}"
        for name, trends in muscles.items()
        if (fell := sum(trend.fell for trend in trends))
    ]
    if not falls:
        return "No muscle's mean frequency (IMNF) fell significantly, as it would with local fatigue."
    return f"The mean frequency (IMNF) fell significantly, a sign of local fatigue, for {'; '.join(falls)}."


def cautions(parameters: ElbowParameters, summary: Summary, cycles: Sequence[Scored], scorer: Scorer) -> list[str]:
    return [*_of_model(parameters, cycles, scorer), *_of_signals(cycles, scorer), *_of_sets(parameters, summary)]


def _of_model(parameters: ElbowParameters, cycles: Sequence[Scored], scorer: Scorer) -> Iterator[str]:
    if not scorer.muscles:
        usable = " with usable signals" if len(cycles) >= parameters.fresh_cycles else ""
        yield f"There is no FSI or IMNF: they need {parameters.fresh_cycles} fresh cycles{usable} to compare with."
        return
    if not scorer.model:
        yield f"There is no FSI: the fresh cycles are too short to model {counted(len(scorer.muscles), 'muscle')}."
    elif all(scored.fsi is None for scored in cycles):
        yield "There is no FSI, as no usable cycle came after the fresh ones."
    if late := scorer.learnt_after - parameters.fresh_cycles:
        yield f"Unusable signals put off the fresh cycles by {counted(late, 'cycle')}, so fatigue may be understated."
    left_out = {muscle: fault for fresh in scorer.fresh for muscle, fault in fresh.faults.items()}
    for muscle, fault in left_out.items():
        yield f"{muscle.name} is left out, because in the fresh cycles its signal {fault.phrase}."


def _of_signals(cycles: Sequence[Scored], scorer: Scorer) -> Iterator[str]:
    def lost(count: int) -> str:
        return f"in {count:,} of {counted(len(cycles), 'cycle')}, which gave no FSI"

    watched: Sequence[Muscle] = scorer.muscles or list(cycles[0].imnf_hz)
    for muscle in watched:
        for fault, count in Counter(scored.faults[muscle] for scored in cycles if muscle in scored.faults).items():
            yield f"The signal of {muscle.name} {fault.phrase} {lost(count)}."
    if count := sum(not scored.has_motion for scored in cycles):
        yield f"The angle or the torque has gaps {lost(count)}."


def _of_sets(parameters: ElbowParameters, summary: Summary) -> Iterator[str]:
    long_sets = summary.long_sets
    for work in summary.sets:
        if work not in long_sets:
            yield f"Set {work.number} had only {counted(len(work.minutes), 'cycle')}, so it is left out of the means."
        elif 0 < len(work.scores) < FEWEST_POINTS:
            yield f"Set {work.number} has too few cycles with an FSI for a slope."
        elif abs(work.cycle_s / parameters.cycle_s - 1) > _PACE_TOLERANCE:
            asked = f"{number(work.cycle_s)} s rather than {number(parameters.cycle_s)} s"
            yield f"In set {work.number} a cycle took {asked}. A change of pace can lower FSI, as fatigue does."
