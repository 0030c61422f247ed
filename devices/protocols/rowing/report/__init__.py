"""The rowing chapter of a study report. Each module here writes a part of it, as a chapter in small."""

from devices.protocols.cohort import Chapter, Cohort
from devices.protocols.rowing.report.arms import Arms
from devices.protocols.rowing.report.body import body
from devices.protocols.rowing.report.load import load
from devices.protocols.rowing.report.methods import methods
from devices.protocols.rowing.report.muscles import muscles
from devices.protocols.rowing.report.onset import onset
from devices.protocols.rowing.report.people import people
from devices.protocols.rowing.report.performance import performance
from devices.protocols.rowing.report.replication import replication
from devices.protocols.rowing.report.thresholds import thresholds

_PARTS = (performance, load, onset, thresholds, muscles, body, replication, people)


def chapter(cohort: Cohort) -> Chapter:
    arms = Arms(cohort)
    parts = [part(arms) for part in _PARTS]
    statistics = {name: values for part in parts for name, values in part.statistics.items()}
    if all(value is None for case in cohort.cases for value in case.outcomes.values()):
        why = "None of the sessions has an outcome" if cohort.cases else "No session has been analysed"
        return Chapter([f"{why}, so there are no results."], [], methods(cohort), statistics)
    alone = [] if arms.comparable else ["Fewer than two arms have a session, so no arms were compared."]
    return Chapter(
        findings=[*alone, *(finding for part in parts for finding in part.findings if finding)],
        sections=[section for part in parts for section in part.sections],
        methods=[*methods(cohort), *(paragraph for part in parts for paragraph in part.methods)],
        statistics=statistics,
        appendix=[section for part in parts for section in part.appendix],
    )
