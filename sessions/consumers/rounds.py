"""Looks after all of a process's live views at once: who may still watch, who else is there, and what is noted."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.sessions.models import Session as Login
from django.db.models import Count, Q
from django.utils import timezone

from sessions import control, hindsight
from sessions.access import Right, rights_from
from sessions.consumers.seat import Seat
from sessions.models import Event, Membership, Note, Session, Staff, Watcher
from sessions.models.rigs import SILENCE

_NOTES_SHOWN = 30
_RENEW_LOGIN = timedelta(seconds=20)
_OF_STAFF = ("username", "first_name", "last_name", "password", "is_active", "is_superuser")
_SESSIONS = (
    Session.objects.select_related("rig", "participant")
    .prefetch_related("participant__study", "protocol_version")  # few, and large
    .only(
        *("state", "revision", "controller", "records_stored", "records_in_all", "started_at", "simulated"),
        *("protocol_version", "rig__name", "rig__channel", "rig__seen_at", "rig__trouble"),
        *(f"participant__{name}" for name in ("study", "code", "erased_at", "withdrawn_on", "eligible")),
        *(f"participant__{name}" for name in ("consented_on", "side")),
    )
    .order_by()
)

Company = dict[str, Any]


def make_round(seats: Sequence[Seat]) -> list[Company | None]:
    """Brings each seat up to date, in the same few queries however many there are. None is for one who must go."""
    seated = _admit([seat for seat in dict.fromkeys(seats) if not seat.left])
    _mark_present(seated, [seat for seat in seats if seat not in seated])
    company = _company(seated) if seated else {}
    return [company.get(seat) for seat in seats]


def _admit(seats: list[Seat]) -> list[Seat]:
    now, staff_ids = timezone.now(), {seat.staff.pk for seat in seats}
    logins = Login.objects.filter(pk__in={seat.login_key for seat in seats}, expire_date__gt=now)
    expiries = dict(logins.values_list("pk", "expire_date"))
    everyone = Staff.objects.only(*_OF_STAFF).in_bulk(staff_ids)
    roles = defaultdict(list)
    for staff_id, study_id, role in Membership.objects.filter(staff__in=staff_ids).values_list(
        "staff", "study", "role"
    ):
        roles[staff_id, study_id].append(role)
    sessions = _SESSIONS.in_bulk({seat.session_id for seat in seats})
    seated = []
    for seat in seats:
        staff, session = everyone.get(seat.staff.pk), sessions.get(seat.session_id)
        # A new password ends every other login, as it does for pages.
        if staff and session and seat.login_key in expiries and staff.password == seat.staff.password:
            study = session.participant.study
            seat.staff, seat.session, seat.rights = staff, session, rights_from(roles[staff.pk, study.pk], study, staff)
            seat.rig_online = bool(session.rig and session.rig.online)
            seated += [seat] if Right.VIEW in seat.rights else []
    until = now + timedelta(seconds=settings.SESSION_COOKIE_AGE)
    watching = {seat.login_key for seat in seated if seat.session.state == Session.State.RUNNING and seat.rig_online}
    ageing = [key for key in watching if expiries[key] < until - _RENEW_LOGIN]
    Login.objects.filter(pk__in=ageing).update(expire_date=until)  # watching a patient is not being idle
    return seated


def _mark_present(seated: list[Seat], leaving: list[Seat]) -> None:
    now = timezone.now()
    rows = (
        Watcher(session=s.session, staff=s.staff, channel=s.channel, steers=Right.STEER in s.rights, seen_at=now)
        for s in seated
    )
    Watcher.objects.bulk_create(
        rows, update_conflicts=True, unique_fields=["channel"], update_fields=["steers", "seen_at"]
    )
    Watcher.objects.filter(Q(channel__in=[seat.channel for seat in leaving]) | Q(seen_at__lt=now - SILENCE)).delete()


def _company(seats: list[Seat]) -> dict[Seat, Company]:
    sessions = {seat.session for seat in seats}
    teams = control.teams(sessions)
    notes = defaultdict(list)
    for note in Note.objects.filter(session__in=sessions).select_related("author"):
        notes[note.session_id].append({"by": str(note.author), "text": note.text, "to_patient": note.to_patient})
    events = Event.objects.filter(kind="baseline", session__in=sessions)
    baselines = dict(events.order_by().values_list("session").annotate(Count("pk")))
    company = {}
    for seat in seats:
        session = seat.session
        if (count := baselines.get(session.pk, 0)) != seat.baselines:
            seat.baselines, seat.arrived_tired = count, hindsight.arrived_tired(session)
        obstacle = session.participant.obstacle if session.state == Session.State.RUNNING else ""
        company[seat] = {
            "you": seat.staff.pk,
            "trouble": session.rig.trouble if session.rig and seat.rig_online else "",
            "cautions": [*filter(None, [obstacle]), *seat.arrived_tired],
            **teams[session.pk],
            "notes": notes[session.pk][:_NOTES_SHOWN] if Right.IDENTITY in seat.rights else [],
        }
    return company
