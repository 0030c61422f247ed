"""The elbow chapter of a study report. Each module here writes a part of it, as a chapter in small."""

from devices.protocols.cohort import Chapter, Cohort
from devices.protocols.elbow.report.arms import arms
from devices.protocols.elbow.report.course import course
from devices.protocols.elbow.report.group import Group
from devices.protocols.elbow.report.methods import methods
from devices.protocols.elbow.report.sensitivity import sensitivity
from devices.protocols.elbow.report.slopes import slopes
from devices.protocols.elbow.report.strength import strength


def chapter(cohort: Cohort) -> Chapter:
    group = Group(cohort)
    parts = [part(group) for part in (strength, slopes, course, sensitivity, arms)]
    statistics = {name: values for part in parts for name, values in part.statistics.items()}
    if not cohort.cases:
        return Chapter(["No session has been analysed, so there are no results."], [], methods(cohort), statistics)
    return Chapter(
        findings=[finding for part in parts for finding in part.findings],
        sections=[section for part in parts for section in part.sections],
        methods=methods(cohort),
        statistics=statistics,
        appendix=[section for part in parts for section in part.appendix],
    )
