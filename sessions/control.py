"""Who is watching a session, and which one of them steers it."""

from collections.abc import Collection
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone

from sessions import audit
from sessions.models import Session, Staff, Watcher
from sessions.models.rigs import SILENCE


def present(session: Session) -> QuerySet[Watcher]:
    return _present().filter(session=session)


def claim(session: Session, staff: Staff) -> bool:
    """Control is free when nobody holds it, or its holder has left. Of two who ask at once, one gets it."""
    row = Session.objects.filter(pk=session.pk)
    if row.filter(controller=staff).exists():
        return True
    free = Q(controller=None) | ~Q(controller__in=present(session).filter(steers=True).values("staff"))
    if claimed := bool(row.filter(free).update(controller=staff)):
        _record(session, staff, f"Took control of {session}")
    return claimed


def hand_over(session: Session, staff: Staff, to_id: int | None) -> bool:
    """To a therapist who is watching, or with None to whoever takes it next."""
    taker = present(session).filter(steers=True, staff_id=to_id).first() if to_id else None
    if to_id and not taker:
        return False
    held = Session.objects.filter(pk=session.pk, controller=staff)
    if handed := bool(held.update(controller=to_id)):
        _record(session, staff, f"Handed {session} over to {taker.staff}" if taker else f"Gave up control of {session}")
    return handed


def teams(sessions: Collection[Session]) -> dict[UUID, dict[str, Any]]:
    """Who watches each, and who has control of it."""
    watchers: dict[UUID, dict[int, dict[str, Any]]] = {session.pk: {} for session in sessions}
    rows = _present().filter(session__in=sessions).order_by("pk")
    names = ("staff__first_name", "staff__last_name", "staff__username")
    for session_id, staff_id, steers, *name in rows.values_list("session", "staff", "steers", *names):
        watchers[session_id][staff_id] = {"id": staff_id, "name": Staff.shown_as(*name), "steers": steers}
    return {session.pk: _team(session, watchers[session.pk]) for session in sessions}


def _team(session: Session, watchers: dict[int, dict[str, Any]]) -> dict[str, Any]:
    holder = watchers.get(session.controller_id or 0)
    return {"controller": holder["id"] if holder and holder["steers"] else None, "watchers": list(watchers.values())}


def _present() -> QuerySet[Watcher]:
    return Watcher.objects.filter(seen_at__gt=timezone.now() - SILENCE)


def _record(session: Session, staff: Staff, text: str) -> None:
    audit.record(audit.Kind.COMMAND, text, session, session.participant.study, staff)
