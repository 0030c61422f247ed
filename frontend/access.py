"""Views get a study, a participant or a session only through these checks.

What belongs to a study that is not one's own is "not found"; what one's role does not allow is "not allowed".
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from sessions.access import LOST_AT_LOCK, Right, rights_in
from sessions.models import Session, Staff, Study

View = Callable[..., HttpResponseBase]


class Request(HttpRequest):
    """A signed-in request. The decorators below add the study, and `can`, which templates also read."""

    user: Staff
    study: Study
    can: dict[str, bool]


def needs(right: Right) -> Callable[[View], View]:
    """Turns the address's `slug`, with any `participant_id`, or its `session_id`, into the view's second argument."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, **arguments: Any) -> HttpResponseBase:
            if "session_id" in arguments:
                related = ("participant__study", "arm", "rig", "protocol_version", "visit")
                session = get_object_or_404(Session.objects.select_related(*related), pk=arguments.pop("session_id"))
                _admit(request, session.participant.study, right)
                return view(request, session, **arguments)
            study = get_object_or_404(Study, slug=arguments.pop("slug"))
            _admit(request, study, right)
            if "participant_id" in arguments:
                participant = get_object_or_404(study.participants, pk=arguments.pop("participant_id"))
                return view(request, participant, **arguments)
            return view(request, study, **arguments)

        return guarded

    return decorate


def site_administrator(view: View) -> View:
    @wraps(view)
    def guarded(request: Request, **arguments: Any) -> HttpResponseBase:
        if not request.user.is_superuser:
            raise PermissionDenied("Only a site administrator can do this.")
        return view(request, **arguments)

    return guarded


def _admit(request: Request, study: Study, right: Right) -> None:
    rights = rights_in(study, request.user)
    if not rights:
        raise Http404
    if right not in rights:
        raise PermissionDenied("The study is locked." if study.locked_at and right in LOST_AT_LOCK else "")
    request.study, request.can = study, dict.fromkeys(rights, True)
