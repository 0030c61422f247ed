"""Studies: the list, how one stands, and its design."""

from django.core.exceptions import ValidationError
from django.db.models import Count, ProtectedError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from frontend.access import Request, needs, site_administrator
from frontend.forms.studies import ArmForm, NewStudyForm, StudyForm, TypedConfirmation, VisitForm
from frontend.pages import confirmation, done, form_page, page_of, posted
from sessions import design, randomisation, standing
from sessions.access import Right, studies_of
from sessions.models import Arm, Session, Study, Visit

_SHOWN = 10


def index(request: Request) -> HttpResponse:
    studies = studies_of(request.user).annotate(enrolled=Count("participants")).order_by("name", "pk")
    return render(request, "pages/studies.html", {"page": page_of(request, studies)})


@site_administrator
def new(request: Request) -> HttpResponse:
    form = NewStudyForm(posted(request))

    def save() -> HttpResponse:
        form.instance.protocol, preset = form.chosen_preset()
        study = design.open_study(form.instance, preset.parameters, preset.title)
        return done(request, "The study is open.", study)

    return form_page(request, form, save, title="New study", submit="Open the study", back=reverse("studies"))


@needs(Right.VIEW)
def overview(request: Request, study: Study) -> HttpResponse:
    planned = Session.objects.filter(participant__study=study, state=Session.State.PLANNED)
    missing = standing.missing_forms(study)
    context = {
        "enrolled": study.participants.count(),
        "withdrawn": study.participants.exclude(withdrawn_on=None).count(),
        "has_rig": study.paired_rigs.exists(),
        "targets": standing.targets(study),
        "periods_without_visit": standing.periods_without_visit(study),
        "visits": standing.visits(study),
        "planned": planned.select_related("participant__study", "rig", "visit").order_by("due_on")[:_SHOWN],
        "planned_count": planned.count(),
        "missing": missing.select_related("participant", "visit")[:_SHOWN],
        "missing_count": missing.count(),
        "adverse_events": standing.adverse_events(study).count(),
    }
    return render(request, "pages/study.html", context)


@needs(Right.VIEW)
def show_design(request: Request, study: Study) -> HttpResponse:
    context = {
        "versions": study.protocol_versions.annotate(used=Count("sessions")).order_by("-number"),
        "periods_without_visit": standing.periods_without_visit(study),
        "randomising": study.allocations.exists(),
        "strata": [randomisation.FACTORS[name].title for name in study.strata],
        "unsealed": study.locked_at and {"seed": study.seed, "agrees": randomisation.follows_from_seed(study)},
    }
    return render(request, "pages/design.html", context)


@needs(Right.DESIGN)
def edit(request: Request, study: Study) -> HttpResponse:
    form = StudyForm(posted(request), instance=Study.objects.get(pk=study.pk))

    def save() -> HttpResponse:
        study.hold()
        if "strata" in form.changed_data:
            design.refuse_once_randomising(study, "The strata")
        form.save()
        return _saved(request, study)

    return form_page(request, form, save, title="Edit the study", back=_design(study))


@needs(Right.DESIGN)
def arm(request: Request, study: Study, arm_id: int | None = None) -> HttpResponse:
    row = Arm(study=study) if arm_id is None else get_object_or_404(study.arms, pk=arm_id)
    form = ArmForm(posted(request), instance=row)

    def save() -> HttpResponse:
        study.hold()
        if not row.pk or {"rule", "ratio"} & set(form.changed_data):
            design.refuse_once_randomising(study, "The arms")
        form.save()
        return _saved(request, study)

    return form_page(request, form, save, title="Edit the arm" if arm_id else "New arm", back=_design(study))


@needs(Right.DESIGN)
def remove_arm(request: Request, study: Study, arm_id: int) -> HttpResponse:
    row = get_object_or_404(study.arms, pk=arm_id)

    def remove() -> HttpResponse:
        study.hold()
        design.refuse_once_randomising(study, "The arms")
        if study.arms.count() == 1:
            raise ValidationError("A study needs at least one arm.")
        study.visits.filter(period__gte=study.arms.count()).delete()  # a crossover now has one period fewer
        return _remove(request, row)

    return confirmation(request, remove, title=f"Remove the arm {row}?", submit="Remove", back=_design(study))


@needs(Right.DESIGN)
def visit(request: Request, study: Study, visit_id: int | None = None) -> HttpResponse:
    row = Visit(study=study) if visit_id is None else get_object_or_404(study.visits, pk=visit_id)
    form = VisitForm(posted(request), instance=row)

    def save() -> HttpResponse:
        form.save()
        return _saved(request, study)

    return form_page(request, form, save, title="Edit the visit" if visit_id else "New visit", back=_design(study))


@needs(Right.DESIGN)
def remove_visit(request: Request, study: Study, visit_id: int) -> HttpResponse:
    row = get_object_or_404(study.visits, pk=visit_id)
    page = {"title": f"Remove {row} from the schedule?", "submit": "Remove", "back": _design(study)}
    return confirmation(request, lambda: _remove(request, row), **page)


@needs(Right.DESIGN)
def lock(request: Request, study: Study) -> HttpResponse:
    def act() -> HttpResponse:
        design.lock(study)
        return done(request, "The study is locked.", "design", study.slug)

    intro = "This is final. Scheduled sessions are cancelled, no more data can be entered, and the seed is unsealed."
    page = {"title": f"Lock {study}?", "intro": intro, "submit": "Lock the study", "danger": True}
    return form_page(request, TypedConfirmation(study.slug, posted(request)), act, back=_design(study), **page)


def _remove(request: Request, row: Arm | Visit) -> HttpResponse:
    try:
        row.delete()
    except ProtectedError:
        raise ValidationError(f"{row} has sessions, so it stays.") from None
    return _saved(request, row.study)


def _design(study: Study) -> str:
    return reverse("design", args=[study.slug])


def _saved(request: Request, study: Study) -> HttpResponse:
    return done(request, "Saved.", _design(study))
