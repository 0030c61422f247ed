"""Reports and exports: ask, wait, read and download."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.http import Http404, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST
from pydantic import ValidationError

from analytics.documents import Document
from frontend.access import Request, needs
from frontend.downloads import attachment
from frontend.forms.reports import DisclosureForm
from frontend.pages import form_page, page_of, posted
from sessions.access import Right
from sessions.models import Report, Study
from sessions.reports import asking, keeping

Kind = Report.Kind
_ABOUT = {
    Kind.STUDY: "The findings, the paper's tables and figures, and the methods. On a page, as a PDF and as HTML.",
    Kind.TABLES: "Participants, sessions and outcomes as tidy CSV files and a workbook, with a data dictionary.",
    Kind.BIDS: "Every session's EMG, movement and events, in the standard that data archives ask for.",
    Kind.SESSION: "One page for the clinical record, as a PDF.",
    Kind.BDF: "The session's signals and events, for other EMG software.",
    Kind.PROGRESS: "Their sessions over time, for the clinical record, as a PDF.",
}
_OFFERED = {Kind.STUDY: (), Kind.SESSION: ("identity",), Kind.PROGRESS: ("identity",)}


@needs(Right.VIEW)
def index(request: Request, study: Study) -> HttpResponse:
    page = page_of(request, _visible(request))
    offers = [(kind, _ABOUT[kind], f"{kind}-report") for kind in (Kind.STUDY, Kind.TABLES, Kind.BIDS)]
    rows = list(zip(page, asking.staleness(page), strict=True))
    context = {"page": page, "rows": rows, "offers": offers, "kept": keeping.STUDY_REPORTS_KEPT}
    return render(request, "pages/reports.html", context)


@needs(Right.VIEW)
def ask(request: Request, subject: asking.Subject, kind: Kind) -> HttpResponse:
    offered = _OFFERED.get(kind, tuple(Report.DISCLOSURES)) if Right.IDENTITY in request.can else ()
    if Right.IDENTITY not in request.can and set(request.POST) & set(Report.DISCLOSURES):
        raise PermissionDenied
    form = DisclosureForm(offered, posted(request))
    intro = f"{_ABOUT[kind]} It names people by their codes"
    intro += ", unless you add more here. The audit trail records that." if offered else "."
    back = reverse("reports", args=[subject.slug]) if isinstance(subject, Study) else subject.get_absolute_url()
    page = {"title": f"{kind.label} of {subject}", "intro": intro, "submit": "Make it", "back": back}
    return form_page(request, form, lambda: redirect(asking.ask(kind, subject, request.user, form.disclosed)), **page)


@gzip_page
@needs(Right.VIEW)
def show(request: Request, study: Study, report_id: int) -> HttpResponse:
    report = _report(request, report_id)
    [stale] = asking.staleness([report])
    if (document := _document(report)) and report.disclosed:
        asking.record("Read", report, request.user)
    context: dict[str, Any] = {
        "report": report,
        "stale": stale,
        "document": document,
        "downloads": sorted(report.made.get("sizes", {}).items(), key=_reading_first),
        "progress": asking.Progress.of(report.job),
        "may_cancel": _may_cancel(request, report),
        "again": _where_to_ask(report),
    }
    return render(request, "pages/report.html", context)


@needs(Right.VIEW)
def progress(request: Request, study: Study, report_id: int) -> HttpResponse:
    job = _report(request, report_id).job
    return JsonResponse({"pending": job.pending, **vars(asking.Progress.of(job))})


@needs(Right.VIEW)
@require_POST
def cancel(request: Request, study: Study, report_id: int) -> HttpResponse:
    report = _report(request, report_id)
    if not _may_cancel(request, report):
        raise PermissionDenied("Somebody else asked for this.")
    asking.cancel(report, request.user)
    return redirect(report)


@needs(Right.VIEW)
def download(request: Request, study: Study, report_id: int, name: str) -> HttpResponseBase:
    report = _report(request, report_id)
    try:
        response = attachment(report.files[name], name)
    except (KeyError, FileNotFoundError):
        raise Http404 from None
    asking.record("Downloaded", report, request.user, name)
    return response


def _visible(request: Request) -> QuerySet[Report]:
    reports = request.study.reports.select_related("job", "participant", "session", "asked_by")
    return reports if Right.IDENTITY in request.can else reports.filter(disclosed=[])


def _report(request: Request, report_id: int) -> Report:
    return get_object_or_404(_visible(request), pk=report_id)


def _may_cancel(request: Request, report: Report) -> bool:
    return report.asked_by == request.user or Right.ANALYSE in request.can


def _reading_first(download: tuple[str, int]) -> tuple[bool, bool]:
    name, _ = download
    return not name.endswith(".pdf"), not name.endswith(".html")


def _where_to_ask(report: Report) -> str:
    of_study = [report.study.slug, *([report.participant_id] if report.participant_id else [])]
    return reverse(f"{report.kind}-report", args=[report.session_id] if report.session_id else of_study)


def _document(report: Report) -> Document | None:
    """One that a much older release wrote may not be readable, and its downloads still are."""
    if not report.page:
        return None
    try:
        with default_storage.open(report.page) as file:
            return Document.model_validate_json(file.read())
    except (FileNotFoundError, ValidationError):
        return None
