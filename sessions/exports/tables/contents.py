"""The tables of what happened within sessions: answers, events and windows."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, get_args

from django.db.models import QuerySet

from analytics.detectors import MuscleState
from analytics.quality import Quality
from devices.messages.records import Event
from devices.visit.questions import Form, Question, asked
from sessions.exports.disclosure import Disclosure
from sessions.exports.tables.columns import Column, Table
from sessions.exports.tables.sessions import KEYS, entries
from sessions.models import Session

_FORMS = {"before": "Before the exercise", "after": "After the exercise"}
_QUALITIES = {quality.value: f"The signal {quality.phrase}" for quality in Quality}
_STATES = {state.value: state.value.capitalize() for state in MuscleState} | {"baseline": "No baseline yet"}
_FEATURES = {
    "mdf_hz": ("Median frequency.", "Hz"),
    "mnf_hz": ("Mean frequency.", "Hz"),
    "rms": ("Root mean square of the filtered EMG.", "emg_unit"),
    "work_rms": ("The same while the muscle worked.", "emg_unit"),
    "low_band_power": ("Power of the raw EMG from 0.8 to 2.5 Hz.", "emg_unit^2"),
    "clipped_share": ("The share of samples at the window's highest or lowest value, from 0 to 1.", ""),
    "baseline_hz": ("The detector's baseline.", "Hz"),
    "lower_hz": ("The lower edge of the detector's band.", "Hz"),
    "upper_hz": ("The upper edge of the detector's band.", "Hz"),
    "drop_percent": ("The fall from the baseline.", "%"),
}


@dataclass(frozen=True)
class _Answer:
    form: Form
    question: Question
    choice: int | None

    @property
    def words(self) -> str | None:
        return next((option for number, option in enumerate(self.question.options) if number == self.choice), None)


@dataclass(frozen=True)
class _Detail:
    event: Event
    name: str
    value: object


def answers(chosen: QuerySet[Session]) -> Table:
    columns = [
        *KEYS,
        Column("form", "When it was asked.", "item.form", coding=_FORMS),
        Column("question", "The question's key.", "item.question.key"),
        Column("wording", "The question as it was asked.", "item.question.text"),
        Column("choice", "The chosen option, counted from 0. Empty if there was no answer.", "item.choice"),
        Column("answer", "That option in words.", "item.words"),
    ]
    description = "One row for each question asked, or for each choice where several were made."
    return Table("answers", description, columns, entries(chosen, _answers))


def _answers(session: Session) -> Iterator[_Answer]:
    questions = session.questions
    for form in get_args(Form):
        for question in asked(questions, form):
            choices = session.answers.get(form, {}).get(question.key) or [None]
            yield from (_Answer(form, question, choice) for choice in choices)


def _event_columns(path: str) -> list[Column]:
    return [
        *KEYS,
        Column("event", "The session's events count from 0.", f"{path}.number"),
        Column("active_s", "Active time, which stands still in calibration, breaks and pauses.", f"{path}.t", "s"),
        Column("kind", "What happened.", f"{path}.kind"),
    ]


def events(chosen: QuerySet[Session], disclosure: Disclosure) -> Table:
    columns = [*_event_columns("item"), Column("text", "The event in words.", "item.text", needs="free_text")]
    return Table("events", "One row for each event.", columns, entries(chosen, disclosure.events_of))


def event_details(chosen: QuerySet[Session], disclosure: Disclosure) -> Table:
    def details(session: Session) -> Iterator[_Detail]:
        for event in disclosure.events_of(session):
            for name, value in event.data.items():
                yield from (_Detail(event, name, each) for each in (value if isinstance(value, list) else [value]))

    def numeric(value: object) -> bool:
        return isinstance(value, int | float)

    columns = [
        *_event_columns("item.event"),
        Column("detail", "What is told. The name ends in the unit, if there is one.", "item.name"),
        Column(
            "number", "Its value, if a number. Yes is 1.", lambda e: e.item.value if numeric(e.item.value) else None
        ),
        Column("word", "Its value otherwise.", lambda e: None if numeric(e.item.value) else e.item.value),
    ]
    return Table("event_details", "One row for each value that an event carries.", columns, entries(chosen, details))


def windows(chosen: QuerySet[Session]) -> Table:
    def column(name: str, description: str, unit: str = "", **more: Any) -> Column:
        return Column(name, description, lambda entry: entry.item.get(name), unit, **more)

    columns = [
        *KEYS,
        column("window", "The session's windows count from 1."),
        column("active_s", "Active time at its end.", "s"),
        column("muscle", "The channel's name."),
        column("quality", "Only a good window has features.", coding=_QUALITIES),
        column("state", "The detector's verdict after it.", coding=_STATES),
        *(column(name, description, unit) for name, (description, unit) in _FEATURES.items()),
    ]
    return Table("windows", "One row for each muscle in each window of EMG.", columns, entries(chosen, _windows))


def _windows(session: Session) -> Iterator[dict[str, Any]]:
    names = session.opening_json["signal"]["muscles"] if session.opening_json else ()
    for number, active_s, muscles in session.windows.values_list("number", "t", "muscles"):
        for name, features in zip(names, muscles, strict=False):
            yield {**features, "window": number, "active_s": active_s, "muscle": name}
