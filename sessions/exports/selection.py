"""Which sessions are exported, and what they are called."""

import re

from django.db.models import Q, QuerySet

from sessions.models import Participant, Session, Study

_NOT_IN_LABELS = "[^A-Za-z0-9]"


def ended_sessions(study: Study) -> QuerySet[Session]:
    """A withdrawal or an exclusion keeps the data, so those sessions are among them."""
    ended = Session.objects.filter(participant__study=study, state=Session.State.ENDED)
    related = ended.select_related("participant__study", "arm", "visit", "protocol_version", "exclusion")
    return related.order_by("participant__code", "created_at", "pk")


def sessions_to_export(study: Study) -> QuerySet[Session]:
    """Those whose signals have all arrived."""
    return ended_sessions(study).exclude(signals="")


def session_number(session: Session) -> int:
    """In the order of scheduling. Cancelled sessions count, so that a number stays the same from export to export."""
    before = Q(created_at__lt=session.created_at) | Q(created_at=session.created_at, pk__lt=session.pk)
    return 1 + Session.objects.filter(before, participant=session.participant_id).count()


def subject_label(participant: Participant) -> str:
    """The code's ASCII letters and digits. Whoever was entered later with the same ones, in any case, gets a suffix."""
    kept = re.sub(_NOT_IN_LABELS, "", participant.code)
    alike = f"{_NOT_IN_LABELS}*".join(["^", *(f"[{character.lower()}{character.upper()}]" for character in kept), "$"])
    earlier = Participant.objects.filter(study=participant.study_id, pk__lt=participant.pk, code__regex=alike)
    return kept if kept and not earlier.exists() else f"{kept or 'P'}+{participant.pk}"


def is_simulated(session: Session) -> bool:
    return session.simulated or session.participant.study.simulated


def simulation_notice(study: Study) -> str:
    """Empty if everything was measured on people."""
    if study.simulated:
        return "SIMULATED DATA. Every participant is a computer model. Nothing here is evidence about patients."
    if ended_sessions(study).filter(simulated=True).exists():
        return "PARTLY SIMULATED DATA. The sessions marked as simulated were not wholly measured on a person."
    return ""
