"""The study report's account of the forms before and after the exercise."""

from collections import Counter
from typing import get_args

from analytics.exhibits import Exhibit, Section, Table
from analytics.statistics import Sample, before_after_table
from analytics.wording import MISSING
from devices.visit.questions import Form, Question, asked
from sessions.models import Session
from sessions.reports.selection import Selection

_FORMS: tuple[Form, ...] = get_args(Form)
_Arms = dict[str, list[Session]]


def questionnaires_sections(selection: Selection) -> list[Section]:
    """There is none if nobody was asked anything. A question that was reworded between versions is two questions."""
    questions = {each.session: each.session.questions for each in selection.counted}

    def arms(question: Question | None = None) -> _Arms:
        put = [p for p in selection.counted if (question in questions[p.session] if question else questions[p.session])]
        return {arm: found for arm in selection.arms if (found := [each.session for each in put if each.arm == arm])}

    if not (distinct := list(dict.fromkeys(question for each in questions.values() for question in each))):
        return []
    exhibits: list[Exhibit] = [_returned(arms())]
    for question in distinct:
        exhibits.append(_answers(question, arms(question)))
        if question.when == "both" and not question.several:
            exhibits.append(_change(question, arms(question)))
    unasked = sum(not each for each in questions.values())
    paragraphs = [f"Sessions that had no forms, such as uploaded recordings: {unasked:,}."] * bool(unasked)
    return [Section(title="Questionnaires", paragraphs=paragraphs, exhibits=exhibits)]


def _returned(arms: _Arms) -> Table:
    rows = []
    for form in _FORMS:
        for arm, sessions in arms.items():
            forms = [[_given(s, form, q) is not None for q in asked(s.questions, form)] for s in sessions]
            if due := [answered for answered in forms if answered]:
                whole, missing = sum(map(all, due)), sum(not any(answered) for answered in due)
                counts = (len(due), whole, len(due) - whole - missing, missing)
                rows.append([f"{arm}, {form}", *(f"{count:,}" for count in counts)])
    columns = ["Arm and form", "Due", "Complete", "Partly answered", "Missing"]
    return Table(title="Forms returned", caption="Of the sessions that were analysed.", columns=columns, rows=rows)


def _answers(question: Question, arms: _Arms) -> Table:
    forms = [form for form in _FORMS if asked((question,), form)]
    tallies = [[_tally(question, form, sessions) for form in forms] for sessions in arms.values()]
    options: list[tuple[int | None, str]] = [*enumerate(question.options), (None, "No answer")]
    rows = [
        [words, *(" → ".join(f"{tally[option]:,}" for tally in arm) for arm in tallies)]
        for option, words in options
        if any(tally[option] for arm in tallies for tally in arm)
    ]
    caption = f"Numbers of people, {' → '.join(forms)} the exercise." + " Each could choose several." * question.several
    caption += " An answer that nobody chose is not listed." * (len(rows) < len(question.options))
    nothing = [["Nothing chosen", *[MISSING] * len(arms)]]
    return Table(title=question.text, caption=caption, columns=["Answer", *arms], rows=rows or nothing)


def _change(question: Question, arms: _Arms) -> Table:
    def ratings(sessions: list[Session], form: Form) -> Sample:
        return [given[0] if (given := _given(session, form, question)) else None for session in sessions]

    pairs = {arm: (ratings(sessions, "before"), ratings(sessions, "after")) for arm, sessions in arms.items()}
    first, *_, last = question.options
    caption = (
        f"The answers are scored in their order, from 0 for “{first}” to {len(question.options) - 1} for “{last}”."
    )
    return before_after_table(f"The change in “{question.text}”", pairs, "Arm", caption)


def _tally(question: Question, form: Form, sessions: list[Session]) -> Counter[int | None]:
    tally: Counter[int | None] = Counter()
    for session in sessions:
        given = _given(session, form, question)
        tally.update([None] if given is None else given)
    return tally


def _given(session: Session, form: Form, question: Question) -> list[int] | None:
    given: list[int] | None = session.answers.get(form, {}).get(question.key)
    return given
