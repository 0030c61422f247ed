"""One participant's median frequency and fatigue flags: the study's figures 8 and 9."""

from analytics.exhibits import Figure, Panel, Section, Series
from devices.protocols.cohort import Case, Chapter
from devices.protocols.rowing.details import TIME_TITLE
from devices.protocols.rowing.report.arms import Arms, quoted

_CAPTION = (
    "An example, not evidence. Markers show the windows in which a muscle was flagged. The limb counts as fatigued "
    "while any muscle is."
)
_METHOD = (
    "The EMG shown as an example is of the session with the middle active time, among those that had a flag and whose "
    "load followed the EMG, where there were any."
)


def muscles(arms: Arms) -> Chapter:
    case = _typical(arms)
    if case is None:
        return Chapter([], [], [], {})
    details = arms.details(case)
    flagged = [sum(window) for window in zip(*(muscle.flagged for muscle in details.muscles), strict=True)]
    flags = Panel(
        title="Fatigue flags",
        x_title=TIME_TITLE,
        y_title="Muscles flagged (count)",
        series=[Series("steps", [0, *details.windows_s], [0, *flagged])],
        y_range=(-0.2, len(details.muscles) + 0.2),
    )
    figure = Figure(
        title=f"Median frequency and fatigue flags of {case.participant}, in {quoted(case.arm)}",
        caption=_CAPTION,
        panels=[*(details.frequency_panel([muscle], muscle.name) for muscle in details.muscles), flags],
    )
    return Chapter([], [Section(title="The EMG of one participant", exhibits=[figure])], [_METHOD], {})


def _typical(arms: Arms) -> Case | None:
    cases = [case for case in arms.cohort.cases if arms.details(case).muscles]
    cases = [case for case in cases if any(any(each.flagged) for each in arms.details(case).muscles)] or cases
    cases = [case for case in cases if arms.cohort.arms.get(case.arm) == "detected"] or cases
    cases.sort(key=lambda case: (arms.details(case).duration_s, case.participant))
    return cases[len(cases) // 2] if cases else None
