"""The ward: every rig at a glance, and the alerts that follow a therapist to other pages."""

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from frontend.access import Request, needs
from frontend.middleware import renew_login
from frontend.ward import cards_for
from sessions import audit
from sessions.access import Right, studies_of
from sessions.models import Rig, Session
from sessions.simulated import plan_simulated_session


def ward(request: Request) -> HttpResponse:
    return render(request, "pages/ward.html", {"cards": cards_for(request.user)})


def cards(request: Request) -> HttpResponse:
    shown = cards_for(request.user)
    if any(card.running and card.rig.online for card in shown):
        renew_login(request)  # watching patients is not being idle
    return render(request, "parts/ward_cards.html", {"cards": shown})


def alerts(request: Request) -> HttpResponse:
    urgent = [card for card in cards_for(request.user, trends=False) if card.attention]
    return render(request, "parts/alerts.html", {"cards": urgent})


@needs(Right.VIEW)
@require_POST
def acknowledge(request: Request, session: Session) -> HttpResponse:
    if Session.objects.filter(pk=session.pk, alarm=True).update(alarm=False):
        audit.record(audit.Kind.COMMAND, f"Acknowledged the alert of {session}", session, request.study)
    return redirect("ward")


@require_POST
def simulate(request: Request, rig_id: int) -> HttpResponse:
    """Start the next simulated person, in the arm that this rig ran last."""
    studies = studies_of(request.user, Right.STEER).filter(simulated=True, locked_at=None)
    rig = get_object_or_404(Rig.objects.filter(studies__in=studies).distinct(), pk=rig_id, simulated=True)
    alone = Q(unattended=True) | Q(given_mvc_eq_ns_m__isnull=False)
    last = rig.sessions.filter(alone, participant__study__in=studies).first()
    if last is None or last.arm is None or not rig.online:
        messages.error(request, f"{rig} cannot start a simulated session now.")
        return redirect("ward")
    under_way = last.state in (Session.State.PLANNED, Session.State.RUNNING)
    return redirect(last if under_way else plan_simulated_session(rig, last.arm))
