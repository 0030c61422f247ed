"""One participant's median frequency and fatigue flags: the study's figures 8 and 9."""

from analytics.exhibits import Figure, Panel, Section, Series
from devices.protocols.cohort import Case, Chapter
from devices.protocols.rowing.details import FREQUENCY_TITLE, TIME_TITLE
from devices.protocols.rowing.report.arms import Arms


def muscles(arms: Arms) -> Chapter:
    case = _typical(arms)
    if case is None:
        return Chapter([], [], [], {})
    details = arms.details(case)
    flagged = [sum(window) for window in zip(*(muscle.flagged for muscle in details.muscles), strict=True)]
    frequency = Panel(x_title=TIME_TITLE, y_title=FREQUENCY_TITLE, series=details.frequency_series())
    flags = Panel(
        x_title=TIME_TITLE,
        y_title="Muscles flagged (count)",
        series=[Series("steps", [0, *details.windows_s], [0, *flagged])],
        y_range=(-0.2, len(details.muscles) + 0.2),
    )
    figures = [
        Figure(
            title=f"Median frequency of {case.participant}",
            caption="Markers show the windows in which a muscle was flagged as fatigued.",
            panels=[frequency],
        ),
        Figure(
            title=f"Fatigue flags of {case.participant}",
            caption="The limb counts as fatigued while any muscle is flagged.",
            panels=[flags],
        ),
    ]
    chosen = (
        f"This is {case.participant}, of the arm {case.arm}, as an example and not as evidence. Sessions with a flag, "
        "and then those whose load followed the EMG, were preferred. Of these, this one has the middle active time."
    )
    return Chapter([], [Section(title="The EMG of one participant", paragraphs=[chosen], exhibits=figures)], [], {})


def _typical(arms: Arms) -> Case | None:
    cases = [case for case in arms.cohort.cases if arms.details(case).muscles]
    cases = [case for case in cases if any(any(each.flagged) for each in arms.details(case).muscles)] or cases
    cases = [case for case in cases if arms.cohort.arms.get(case.arm) == "detected"] or cases
    cases.sort(key=lambda case: (arms.details(case).duration_s, case.participant))
    return cases[len(cases) // 2] if cases else None
