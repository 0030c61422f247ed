"""How long before a report each threshold of the published detector flags fatigue: the study's table 4."""

from collections import defaultdict
from functools import partial
from statistics import fmean

from analytics.exhibits import Exhibit, Figure, Section, Table
from analytics.statistics import as_json, box_panel, describe, descriptives_table
from analytics.wording import listed, number
from devices.protocols.cohort import Case, Chapter
from devices.protocols.rowing.details import THRESHOLDS_SD
from devices.protocols.rowing.report.arms import Arms, ByArm
from devices.protocols.rowing.report.onset import REPORTED

_GAP = "A gap is the time of the first report less that of the first flag, so a positive one means the flag came first."
_LIMITS = (
    "Each threshold has a gap only for those with both a flag and a report, so the thresholds describe different "
    "people. The EMG is as it was recorded: it cannot show how anyone would have rowed under another threshold."
)
_METHOD = (
    f"The published detector was run again on the stored EMG at {listed(map(str, THRESHOLDS_SD))} SD, on the windows "
    "of the live session. Its first flag in any muscle was compared with the first report."
)


def thresholds(arms: Arms) -> Chapter:
    gaps = {f"{sd} SD": _by_participant(arms, sd) for sd in THRESHOLDS_SD}
    by_arm = {f"{sd} SD": arms.values(partial(_gap_s, arms, sd)) for sd in THRESHOLDS_SD}
    statistics = {
        name: {"everyone": describe(gaps[name]), "arms": {arm: describe(values) for arm, values in each.items()}}
        for name, each in by_arm.items()
    }
    findings = _findings(gaps)
    if not findings:
        nobody = (
            "Nobody had both a report and a flag of the published detector, so there is no gap between them to give."
        )
        section = Section(title="From detection to report", paragraphs=[nobody])
        return Chapter([], [section], [_METHOD], as_json({"gap_s": statistics}))
    rows = {
        f"{name}: {arm}": values
        for name, each in by_arm.items()
        for arm, values in (("all arms", gaps[name]), *each.items())
    }
    note = "Over all arms, a participant counts once, with their mean gap." if arms.cohort.crossover else ""
    exhibits: list[Exhibit] = [
        Figure(
            title="Gap from detected to reported fatigue",
            caption="Each point is a participant, of any arm.",
            panels=[box_panel(gaps, "Gap (s)", "Threshold (SD under the baseline)")],
        ),
        descriptives_table("Gap from detected to reported fatigue (s)", rows, "Threshold and arm", note),
    ]
    return Chapter(
        findings,
        [Section(title="From detection to report", paragraphs=[f"{_GAP} {_LIMITS}"], exhibits=exhibits)],
        [_METHOD],
        as_json({"gap_s": statistics}),
        [Section(title="Each participant's gaps", exhibits=[_each_participant(arms)])],
    )


def _gap_s(arms: Arms, sd: int, case: Case) -> float | None:
    reported_s, detected_s = case.outcomes.get(REPORTED), arms.details(case).detected_s.get(sd)
    return None if reported_s is None or detected_s is None else reported_s - detected_s


def _by_participant(arms: Arms, sd: int) -> list[float | None]:
    gaps_s = defaultdict(list)
    for case in arms.cohort.cases:
        gaps_s[case.participant].append(_gap_s(arms, sd, case))
    known = ([gap_s for gap_s in each if gap_s is not None] for each in gaps_s.values())
    return [fmean(each) if each else None for each in known]


def _findings(gaps: ByArm) -> list[str]:
    summaries = {name: summary for name, values in gaps.items() if (summary := describe(values)).n}
    if not summaries:
        return []
    name, lowest = next(iter(summaries.items()))
    earlier = sum(gap_s is not None and gap_s > 0 for gap_s in gaps[name])
    medians = listed(f"{number(each.median)} s at {name} (n = {each.n})" for name, each in summaries.items())
    return [
        f"At {name}, the published detector flagged fatigue before it was reported in {earlier} of the {lowest.n} who "
        f"had both. The median time from flag to report was {medians}."
    ]


def _each_participant(arms: Arms) -> Table:
    rows = [
        [case.participant, arm, *(number(_gap_s(arms, sd, case)) for sd in THRESHOLDS_SD)]
        for arm, cases in arms.cases.items()
        for case in cases
        if case.outcomes.get(REPORTED) is not None
    ]
    return Table(
        title="Gaps of those who reported fatigue",
        caption=f"{_GAP} A dash means that there was no flag.",
        columns=["Participant", "Arm", *(f"At {sd} SD (s)" for sd in THRESHOLDS_SD)],
        rows=rows,
    )
