"""What an export may say of people, beyond their coded data."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any, Self

from django.utils import timezone

from devices.messages.records import Event
from sessions.models import Identity, Participant, Session

OLDEST_YEARS = 89

_CODED = {"action", "cause", "ended", "form", "muscle", "outcome", "quality", "question", "source", "unit", "when"}
"""The fields of an event whose words come from a fixed list or name a channel. Any other words may be anyone's."""


@dataclass(frozen=True)
class Disclosure:
    identity: bool = False
    free_text: bool = False
    dates: bool = False

    def about(self, participant: Participant) -> Self:
        """An erasure outranks any request."""
        return replace(self, identity=False, free_text=False) if participant.erased_at else self

    def identity_of(self, participant: Participant) -> Identity:
        """A blank one if it is withheld, or there is none."""
        known = self.about(participant).identity and hasattr(participant, "identity")
        return participant.identity if known else Identity()

    def events_of(self, session: Session) -> list[Event]:
        events = session.logged_events()
        if self.about(session.participant).free_text:
            return events
        return [event.model_copy(update={"text": "", "data": _coded(event.data)}) for event in events]

    def __str__(self) -> str:
        parts = {"identity": self.identity, "free text": self.free_text, "true dates": self.dates}
        return " ".join(f"{name.capitalize()}: {'included' if on else 'left out'}." for name, on in parts.items())


def days_enrolled(participant: Participant, when: date | None) -> int | None:
    """Day 0 is that of the consent or, without one, that on which the participant was entered."""
    day = timezone.localdate(when) if isinstance(when, datetime) else when
    return (day - (participant.consented_on or timezone.localdate(participant.created_at))).days if day else None


def capped_age(participant: Participant) -> int | None:
    return participant.age_years and min(participant.age_years, OLDEST_YEARS)


def _coded(data: dict[str, Any]) -> dict[str, Any]:
    return {
        name: value for name, value in data.items() if _wordless(value) or (name in _CODED and isinstance(value, str))
    }


def _wordless(value: object) -> bool:
    return all(map(_wordless, value)) if isinstance(value, list) else not isinstance(value, str | dict)
