"""The read-only JSON API. docs/api.md describes it."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.core.paginator import InvalidPage, Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from frontend.pages import address
from sessions import audit, standing
from sessions.access import sessions_of, studies_of
from sessions.models import ApiToken, Session, Staff, Study

PAGE_ROWS = 200
Json = dict[str, Any]
_RELATED = ("participant__study", "arm", "visit", "rig", "protocol_version", "exclusion")


def endpoint(view: Callable[..., Json]) -> Callable[..., HttpResponse]:
    """Only a token counts here, never a browser's cookie."""

    @wraps(view)
    def respond(request: HttpRequest, **arguments: Any) -> HttpResponse:
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        staff = ApiToken.holder(token.strip()) if scheme.lower() == "bearer" else None
        if staff is None:
            error = "send a personal token from your account page, as Authorization: Bearer TOKEN"
            return JsonResponse({"error": error}, status=401, headers={"WWW-Authenticate": "Bearer"})
        if request.method not in ("GET", "HEAD"):
            return JsonResponse({"error": "this API only reads"}, status=405, headers={"Allow": "GET, HEAD"})
        try:
            return JsonResponse(view(request, staff, **arguments))
        except (Http404, InvalidPage):
            return JsonResponse(
                {"error": "there is no such thing, or it is not yours to see; every route ends in /"}, status=404
            )

    return login_not_required(csrf_exempt(never_cache(respond)))


@endpoint
def studies(request: HttpRequest, staff: Staff) -> Json:
    return _paged(request, studies_of(staff).order_by("pk"), _study)


@endpoint
def study(request: HttpRequest, staff: Staff, slug: str) -> Json:
    found = get_object_or_404(studies_of(staff), slug=slug)
    return {
        **_study(found),
        "arms": list(standing.arms(found).values("name", "rule", "ratio", "target", "enrolled")),  # type: ignore[misc]
        "visits": list(found.visits.values("name", "day", "period")),
        "protocol_versions": list(found.protocol_versions.values("number", "name", "protocol", "parameters")),
    }


@endpoint
def sessions(request: HttpRequest, staff: Staff, slug: str) -> Json:
    return _paged(request, _exported(staff, slug, "sessions"), _session)


@endpoint
def outcomes(request: HttpRequest, staff: Staff, slug: str) -> Json:
    return _paged(request, _exported(staff, slug, "outcomes").filter(outcomes__isnull=False), _outcomes)


@endpoint
def session(request: HttpRequest, staff: Staff, session_id: UUID) -> Json:
    found = get_object_or_404(sessions_of(staff).select_related(*_RELATED), pk=session_id)
    text = f"Read {found.title} of {found} through the API"
    audit.record(audit.Kind.EXPORT, text, found, found.participant.study, staff)
    return {**_outcomes(found), "events": list(found.events.values("t", "kind", "text", "data"))}


@endpoint
def unknown(request: HttpRequest, staff: Staff) -> Json:
    raise Http404


def _exported(staff: Staff, slug: str, what: str) -> QuerySet[Session]:
    found = get_object_or_404(studies_of(staff), slug=slug)
    audit.record(audit.Kind.EXPORT, f"Read the {what} through the API", found, found, staff)
    return Session.objects.filter(participant__study=found).select_related(*_RELATED).order_by("created_at", "pk")


def _paged(request: HttpRequest, rows: "QuerySet[Any]", describe: Callable[[Any], Json]) -> Json:
    page = Paginator(rows, PAGE_ROWS).page(request.GET.get("page", 1))
    following = address(request, f"{request.path}?page={page.number + 1}") if page.has_next() else None
    return {"count": page.paginator.count, "next": following, "results": [describe(row) for row in page]}


def _study(row: Study) -> Json:
    return {name: getattr(row, name) for name in ("slug", "name", "protocol", "design", "simulated", "locked_at")}


def _session(row: Session) -> Json:
    return {
        "id": row.pk,
        "study": row.participant.study.slug,
        "participant": row.participant.code,
        "visit": row.visit and row.visit.name,
        "arm": row.arm and row.arm.name,
        "rig": row.rig and row.rig.name,
        "protocol": row.protocol_version.protocol,
        "protocol_version": row.protocol_version.number,
        "state": row.state,
        "due_on": row.due_on,
        "started_at": row.started_at,
        "ended": row.status.ended,
        "simulated": row.simulated,
        "excluded": row.exclusion.reason if hasattr(row, "exclusion") else None,
    }


def _outcomes(row: Session) -> Json:
    return {**_session(row), "mvc_eq_ns_m": row.mvc_eq_ns_m, "outcomes": row.outcomes, "answers": row.answers}
