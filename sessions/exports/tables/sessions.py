"""The table of sessions, with their outcomes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from devices.messages.records import Ending
from sessions.exports.selection import is_simulated, session_number
from sessions.exports.tables.columns import CODE, YES_NO, Column, Table, dated
from sessions.models import Arm, Exclusion, Participant, Session, Study

_CHUNK = 50
_CORE_OUTCOMES = {
    "active_s": ("Active time", "s"),
    "repetitions": ("Repetitions", ""),
    "first_detected_fatigue_s": ("Fatigue first detected", "s"),
    "first_reported_fatigue_s": ("Fatigue first reported", "s"),
}
_ENDINGS = {
    Ending.COMPLETED: "The protocol was completed",
    Ending.FATIGUE_REPORTS: "The patient reported fatigue as often as the protocol allows",
    Ending.TIME_LIMIT: "The time limit was reached",
    Ending.STOPPED: "Someone stopped it",
    Ending.RECORDING_ENDED: "The recording ran out",
    Ending.FAULT: "A fault",
}
_ORIGINS = {"measured": "From an amplifier", "replayed": "From a file", "simulated": "From a computer model"}


@dataclass(frozen=True)
class Entry:
    """A session, or one `item` of it."""

    session: Session
    number: int
    arm: Arm | None
    item: Any = None

    @property
    def participant(self) -> Participant:
        return self.session.participant

    @property
    def excluded(self) -> bool:
        return hasattr(self.session, "exclusion")

    @property
    def exclusion(self) -> Exclusion:
        """A blank one if there is none."""
        return self.session.exclusion if self.excluded else Exclusion()

    @property
    def signal(self) -> dict[str, Any]:
        return dict((self.session.opening_json or {}).get("signal", {}))


KEYS = (
    CODE,
    Column("session", "The participant's sessions count from 1 as scheduled, cancelled ones included.", "number"),
    Column("arm", "The arm that the session ran. An uploaded recording may have none.", "arm"),
    Column("simulated", "Not all of it was measured on a person.", lambda e: is_simulated(e.session), coding=YES_NO),
    Column("excluded", "The study report leaves the session out.", "excluded", coding=YES_NO),
)


def entries(chosen: QuerySet[Session], items: Callable[[Session], Iterable[Any]] = lambda _: [None]) -> Iterator[Entry]:
    for session in chosen.iterator(_CHUNK):
        number = session_number(session)
        arm = session.arm or session.participant.study.arms.filter(rule=rule_of(session) or "").first()
        yield from (Entry(session, number, arm, item) for item in items(session))


def sessions(study: Study, chosen: QuerySet[Session]) -> Table:
    columns = [
        *KEYS,
        Column("exclusion_reason", "Why it is excluded.", "exclusion.reason", coding=dict(Exclusion.Reason.choices)),
        Column("exclusion_detail", "The same in the staff's words.", "exclusion.detail", needs="free_text"),
        Column("rule", "What the arm does.", lambda e: rule_of(e.session), coding=study.definition.arms),
        Column("visit", "Its place in the schedule.", "session.visit"),
        Column("period", "The visit's period in a crossover.", lambda e: e.session.visit and e.session.visit.period),
        *dated("day", "started_at", "The session's start, or the recording's upload", lambda e: e.session.started_at),
        Column("uploaded", "It was made from an uploaded recording.", lambda e: not e.session.rig_id, coding=YES_NO),
        Column("rig", "The rig's name.", "session.rig", needs="free_text"),
        Column("protocol", "The protocol.", "session.protocol_version.protocol"),
        Column("protocol_version", "Its set of parameters.", "session.protocol_version.number"),
        Column("ended", "How it ended.", "session.status.ended", coding={k.value: v for k, v in _ENDINGS.items()}),
        Column("ended_because", "The same in the rig's words.", "session.status.notice", needs="free_text"),
        Column("pain", "The patient reported pain.", "session.status.pain", coding=YES_NO),
        Column("forms_missing", "A question was not answered.", "session.forms_missing", coding=YES_NO),
        Column("intact", "What was stored has the checksum of the rig's journal.", "session.intact", coding=YES_NO),
        Column("emg_origin", "Where the EMG came from.", lambda e: e.signal.get("origin"), coding=_ORIGINS),
        Column("emg_rate_hz", "The EMG's sampling rate.", lambda e: e.signal.get("rate_hz"), "Hz"),
        Column("emg_unit", "The EMG's unit, if it is known.", lambda e: e.signal.get("unit")),
        Column("mvc_eq_ns_m", "The damping that stands for full strength.", "session.mvc_eq_ns_m", "N.s/m"),
    ]
    titles = _CORE_OUTCOMES | dict(study.definition.outcome_titles)
    for outcomes in chosen.values_list("outcomes", flat=True).iterator(_CHUNK):
        titles |= {name: (name.replace("_", " ").capitalize(), "") for name in outcomes or () if name not in titles}
    columns = [column for column in columns if column.name not in titles]
    columns += [_outcome(name, title, unit) for name, (title, unit) in titles.items()]
    return Table("sessions", "One row for each session that has ended, with its outcomes.", columns, entries(chosen))


def rule_of(session: Session) -> str | None:
    return session.arm.rule if session.arm else (session.opening_json or {}).get("arm")


def _outcome(name: str, title: str, unit: str) -> Column:
    return Column(name, f"{title}.", lambda entry: (entry.session.outcomes or {}).get(name), unit)
