"""The list of sessions, the live view and the review."""

from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.gzip import gzip_page
from pydantic_core import to_json

from analytics.errors import InputError
from frontend.access import Request, needs
from frontend.forms.recordings import WhatIfForm
from frontend.pages import page_of
from sessions import answers, hindsight, live
from sessions.access import Right, sessions_of
from sessions.analysis import stored_results
from sessions.models import Job, Session

_STARTED = (Session.State.RUNNING, Session.State.ENDED)


def index(request: Request) -> HttpResponse:
    sessions = sessions_of(request.user).filter(state__in=_STARTED).select_related("participant__study", "rig")
    return render(request, "pages/sessions.html", {"page": page_of(request, sessions.order_by("-heard_at", "pk"))})


@needs(Right.VIEW)
def live_view(request: Request, session: Session) -> HttpResponse:
    return render(request, "pages/live.html", {"session": session})


@needs(Right.VIEW)
def review(request: Request, session: Session) -> HttpResponse:
    if session.state != Session.State.ENDED:
        return redirect(session)
    notes = session.notes.select_related("author") if Right.IDENTITY in request.can else []
    more = {"notes": notes, "detectors": hindsight.detectors(session), "cautions": hindsight.arrived_tired(session)}
    return render(request, "pages/review.html", {**_summary(session), **more})


@needs(Right.VIEW)
def what_if(request: Request, session: Session) -> HttpResponse:
    form = WhatIfForm(request.GET)
    try:
        if not form.is_valid():
            raise InputError("Choose a detector, and give the threshold as a number.")
        return JsonResponse({"courses": hindsight.courses(session, **form.cleaned_data)})
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)


@needs(Right.VIEW)
def outcomes(request: Request, session: Session) -> HttpResponse:
    part = "analysis" if request.GET.get("part") == "analysis" else "outcomes"
    return render(request, f"parts/{part}.html", _summary(session))


@gzip_page
@needs(Right.VIEW)
def data(request: Request, session: Session) -> HttpResponse:
    """The overview is most of it and is JSON already, so it is passed on unread."""
    overview = b"null"
    if session.overview:
        with session.overview.open("rb") as file:
            overview = file.read()
    snapshot = to_json(live.snapshot(session)).removesuffix(b"}")
    return HttpResponse(b'%b,"overview":%b}' % (snapshot, overview), "application/json")


def _summary(session: Session) -> dict[str, Any]:
    protocol, measured = session.protocol_version.definition, session.outcomes or {}
    described = zip(protocol.outcome_titles, protocol.describe(measured), strict=True)
    return {
        "session": session,
        "outcomes": [line for name, line in described if name in measured],
        "answers": answers.in_words(session) if session.outcomes else [],
        "results": stored_results(session),
        "job": session.jobs.filter(kind__in=(Job.Kind.SUMMARY, Job.Kind.BACKLOG)).order_by("pk").last(),
    }
