"""What both documents say of a participant and of a session."""

from datetime import date, datetime

from django.utils import timezone

from analytics.wording import MISSING
from devices.messages.records import Ending
from devices.protocols.one_page import Pairs
from sessions.models import Exclusion, Identity, Participant, Session

ENDINGS = {
    Ending.COMPLETED: "Completed",
    Ending.FATIGUE_REPORTS: "On reports of fatigue",
    Ending.TIME_LIMIT: "At the time limit",
    Ending.STOPPED: "Stopped",
    Ending.RECORDING_ENDED: "With the recording",
    Ending.FAULT: "By a fault",
    None: "Not yet",
}


def who(participant: Participant, identity: bool) -> Pairs:
    facts = [("Participant", participant.code)]
    if identity and (known := Identity.objects.filter(participant=participant).first()):
        born = day(known.born_on) if known.born_on else ""
        facts += [("Name", known.name), ("Date of birth", born), ("Hospital number", known.record_number)]
    return [fact for fact in [*facts, ("Affected side", participant.get_side_display())] if fact[1]]


def day(when: date | None) -> str:
    local = timezone.localdate(when) if isinstance(when, datetime) else when
    return f"{local.day} {local:%b %Y}" if local else MISSING


def clock(seconds: float) -> str:
    return "{:02}:{:02}".format(*divmod(int(seconds), 60))


def exclusion_of(session: Session) -> Exclusion | None:
    return getattr(session, "exclusion", None)


def times_of(session: Session, kind: str) -> list[str]:
    return [clock(t) for t in session.events.filter(kind=kind).values_list("t", flat=True)]
