"""All that a report is made from, as the database has it. No signal is read, so a page can afford the checksum."""

from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Self

from django.db.models import Model

from sessions import standing
from sessions.analysis import METHOD, checksum, source_checksum
from sessions.models import Arm, Participant, ProtocolVersion, Session, Study

SOFTWARE = checksum(METHOD, source_checksum(Path(__file__).parent.parent))
_BEGUN = (Session.State.RUNNING, Session.State.ENDED)
_OF_A_STUDY = ("name", "description", "protocol", "design", "eligibility", "strata", "seal", "simulated", "locked_at")
_OF_AN_ADVERSE_EVENT = ("participant", "began_on", "severity", "serious", "relation", "resolved_on")
_OF_ANY_SESSION = ("pk", "participant_id", "arm_id", "title", "protocol_version_id", "state", "complete", "simulated")
_OF_A_WHOLE_SESSION = ("started_at", "checksum", "intact", "status_json", "outcomes", "mvc_eq_ns_m", "answers")


@dataclass(frozen=True)
class Inputs:
    study: Study
    arms: list[Arm]
    participants: list[Participant]
    sessions: list[Session]
    """Those that have begun, earliest first."""
    adverse_events: list[tuple[object, ...]]
    """Without their words."""
    harms: list[standing.Harms]

    @classmethod
    def of(cls, subject: Study | Participant | Session) -> Self:
        """Read afresh, and narrowed to the subject."""
        person = subject.participant if isinstance(subject, Session) else subject
        study = Study.objects.get(pk=person.study_id if isinstance(person, Participant) else person.pk)
        people = study.participants.select_related("allocation").order_by("pk")
        if isinstance(person, Participant):
            people = people.filter(pk=person.pk)
        sessions = Session.objects.filter(participant__in=people, state__in=_BEGUN).order_by("started_at", "pk")
        if isinstance(subject, Session):
            sessions = sessions.filter(pk=subject.pk)
        sessions = sessions.select_related("participant__allocation", "exclusion")
        begun = list(sessions.prefetch_related("arm", "visit", "protocol_version"))
        harms = standing.harms_by_arm(study) if isinstance(subject, Study) else []
        events = standing.adverse_events(study).filter(participant__in=people).values_list(*_OF_AN_ADVERSE_EVENT)
        return cls(study, list(study.arms.all()), list(people), begun, list(events), harms)

    @property
    def versions(self) -> list[ProtocolVersion]:
        return versions_of(self.sessions)

    @property
    def checksum(self) -> str:
        return checksum(
            _values(self.study, *_OF_A_STUDY),
            [_row(row) for row in (*self.arms, *self.versions)],
            [[_row(person), arms_allocated(person)] for person in self.participants],
            [_session(session) for session in self.sessions],
            self.adverse_events,
            self.harms,
        )

    @property
    def provenance(self) -> list[tuple[str, str]]:
        return [
            ("Software", f"rehab {version('rehab')}, build {SOFTWARE[:8]}"),
            ("Protocol", "; ".join(map(str, self.versions)) or "No version has been run"),
            ("Checksum of the inputs", self.checksum),
        ]


def versions_of(sessions: list[Session]) -> list[ProtocolVersion]:
    return sorted({session.protocol_version for session in sessions}, key=lambda each: each.number)


def arms_allocated(participant: Participant) -> list[int]:
    return list(participant.allocation.order) if hasattr(participant, "allocation") else []


def exclusion_words(session: Session) -> str:
    return session.exclusion.words if hasattr(session, "exclusion") else ""


def _session(session: Session) -> list[object]:
    """One that is still arriving changes all the time, and no report uses more of it than that it exists."""
    whole = _OF_A_WHOLE_SESSION if session.complete else ()
    return [*_values(session, *_OF_ANY_SESSION, *whole), exclusion_words(session)]


def _row(row: Model) -> list[object]:
    return _values(row, *(field.attname for field in row._meta.fields))


def _values(row: Model, *names: str) -> list[object]:
    return [getattr(row, name) for name in names]
