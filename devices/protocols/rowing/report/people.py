"""The appendix with a row for each session."""

from analytics.exhibits import Section, Table
from analytics.wording import number
from devices.messages.records import Ending
from devices.protocols.cohort import Case, Chapter
from devices.protocols.rowing.report.arms import Arms

_COLUMNS = {
    "active_s": "Active (s)",
    "repetitions": "Strokes",
    "repetitions_per_min": "Pace (/min)",
    "first_detected_fatigue_s": "Detected (s)",
    "first_reported_fatigue_s": "Reported (s)",
    "median_damping_ns_m": "Damping (N·s/m)",
    "work_j": "Work (J)",
}
_ENDINGS: dict[str, str] = {Ending.COMPLETED: "Top level rowed"}


def people(arms: Arms) -> Chapter:
    rows = [
        [case.participant, arm, *(number(case.outcomes.get(name)) for name in _COLUMNS), _ending(case)]
        for arm, cases in arms.cases.items()
        for case in cases
    ]
    table = Table(
        title="Each participant's outcomes",
        caption="Detected and reported are the first times of fatigue, with a dash if there was none.",
        columns=["Participant", "Arm", *_COLUMNS.values(), "Ending"],
        rows=rows,
    )
    return Chapter([], [], [], {}, [Section(title="Each participant", exhibits=[table])])


def _ending(case: Case) -> str:
    return _ENDINGS.get(case.ended, case.ended.replace("_", " ").capitalize())
