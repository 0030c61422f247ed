"""Turns the sessions that count into what a protocol's chapter takes."""

from collections import Counter

from devices.protocols.cohort import Case, Cohort
from devices.visit.questions import Questions
from sessions.analysis import is_current, results_of
from sessions.models import Session
from sessions.reports.inputs import Inputs
from sessions.reports.selection import Placed, Selection, is_crossover
from sessions.summary import summarise

_PERSON = ("sex", "age_years", "height_cm", "weight_kg", "bmi", "body_fat_percent", "skeletal_muscle_percent")


def unanalysed(inputs: Inputs) -> list[Session]:
    return [each.session for each in Selection.of(inputs).counted if not is_ready(each.session)]


def bring_up_to_date(session: Session) -> None:
    if not is_ready(session):
        summarise(session)


def cohort_of(selection: Selection) -> Cohort:
    """Its cases are in the order of `selection.counted`."""
    study = selection.inputs.study
    run = Counter(each.session.protocol_version for each in selection.counted)
    parameters = max(run, key=lambda each: (run[each], each.number), default=study.newest_version).parsed
    cases = [_case(each, parameters.questions) for each in selection.counted]
    return Cohort(cases, selection.arms, parameters, is_crossover(study))


def is_ready(session: Session) -> bool:
    return session.outcomes is not None and is_current(session)


def _case(placed: Placed, questions: Questions) -> Case:
    """Answers are numbers of options, so those to a question whose options have changed since would be misread."""
    session = placed.session
    bring_up_to_date(session)
    results, options = results_of(session), {question.key: question.options for question in questions}
    alike = {question.key for question in session.questions if options.get(question.key) == question.options}
    return Case(
        participant=session.participant.code,
        arm=placed.arm,
        outcomes=(session.outcomes or {}) | results.outcomes,
        data=results.data,
        ended=str(session.status.ended),
        answers={form: {key: given[key] for key in given if key in alike} for form, given in session.answers.items()},
        person={name: getattr(session.participant, name) or None for name in _PERSON},
    )
