"""Participants: the list, enrolment, and one person's record."""

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from frontend.access import Request, needs
from frontend.forms.participants import LIMITS, EnrolmentForm, IdentityForm, ParticipantForm, SearchForm, WithdrawalForm
from frontend.forms.studies import TypedConfirmation
from frontend.pages import confirmation, done, form_page, page_of, posted
from frontend.progress import headline_titles, headlines_of, progress_of
from sessions import audit, enrolment, randomisation
from sessions.access import Right
from sessions.models import Allocation, Identity, Participant, Session, Study


@needs(Right.VIEW)
def index(request: Request, study: Study) -> HttpResponse:
    by_name = Right.IDENTITY in request.can
    form = SearchForm(study, request.GET, by_name=by_name)
    page = page_of(request, form.found().select_related("allocation__arm"))
    if by_name and page and (words := form.cleaned_data["q"].casefold().split()):
        revealed = [found.code for found in page if not all(word in found.code.casefold() for word in words)]
        if revealed:
            audit.record(audit.Kind.IDENTITY, f"Found by name or number: {', '.join(revealed)}", study, study)
    same_first_arm = study.design == Study.Design.CROSSOVER and study.definition.crossover
    context = {"form": form, "page": page, "arm_shown": study.randomised and not same_first_arm}
    return render(request, "pages/participants.html", context)


@needs(Right.ENROL)
def enrol(request: Request, study: Study) -> HttpResponse:
    form = EnrolmentForm(posted(request), instance=Participant(study=study), can=request.can)

    def save() -> HttpResponse:
        participant = enrolment.enrol(form.instance, form.identity())
        return done(request, f"{participant} is enrolled.", participant)

    page = {"title": "Enrol a participant", "submit": "Enrol", "back": reverse("participants", args=[study.slug])}
    return form_page(request, form, save, "pages/participant_form.html", **page)


@needs(Right.VIEW)
def show(request: Request, participant: Participant) -> HttpResponse:
    sessions = participant.sessions.exclude(state=Session.State.CANCELLED)
    sessions = sessions.select_related("visit", "arm", "rig", "protocol_version")
    context = {
        "participant": participant,
        "allocation": Allocation.objects.filter(participant=participant).first(),
        "sessions": sessions,
        "headlines": headline_titles(participant.study.definition),
        "rows": [(session, headlines_of(session)) for session in sessions],
        "progress": progress_of(sessions),
        "notes": participant.notes.select_related("author") if Right.IDENTITY in request.can else [],
    }
    return render(request, "pages/participant.html", context)


@needs(Right.RECORD)
def edit(request: Request, participant: Participant) -> HttpResponse:
    form = ParticipantForm(posted(request), instance=participant, can=request.can)

    def save() -> HttpResponse:
        enrolment.follow_change(form.save())
        ahead = participant.sessions.filter(state__in=[Session.State.PLANNED, Session.State.RUNNING])
        if set(LIMITS) & set(form.changed_data) and any(
            s.state == Session.State.RUNNING or (s.rig and not s.rig.online) for s in ahead
        ):
            return done(request, "Saved. A running session or an offline rig still has the old limits.", participant)
        return done(request, "Saved.", participant)

    page = {"title": f"Edit {participant}", "back": participant.get_absolute_url()}
    return form_page(request, form, save, "pages/participant_form.html", **page)


@needs(Right.IDENTITY)
def identity(request: Request, participant: Participant) -> HttpResponse:
    row = Identity.objects.filter(participant=participant).first() or Identity(participant=participant)
    editable = Right.ENROL in request.can and not participant.erased_at
    if request.method == "POST" and not editable:
        raise PermissionDenied
    if row.pk:
        audit.record(audit.Kind.IDENTITY, f"Viewed the identity of {participant}", participant, participant.study)
    form = IdentityForm(posted(request), instance=row)
    for field in form.fields.values():
        field.disabled = not editable

    def save() -> HttpResponse:
        form.save()
        return done(request, "Saved.", participant)

    intro = "It has been erased." if participant.erased_at else "The audit trail records that you looked."
    page = {"title": f"Identity of {participant}", "intro": intro, "back": participant.get_absolute_url()}
    return form_page(request, form, save, submit="Save" if editable else "", **page)


@needs(Right.ENROL)
def randomise(request: Request, participant: Participant) -> HttpResponse:
    def act() -> HttpResponse:
        arms = ", then ".join(map(str, randomisation.randomise(participant).arms))
        return done(request, f"{participant} is allocated to {arms}.", participant)

    page = {"title": f"Randomise {participant}?", "intro": "An allocation is final.", "submit": "Randomise"}
    return confirmation(request, act, back=participant.get_absolute_url(), **page)


@needs(Right.ENROL)
def withdraw(request: Request, participant: Participant) -> HttpResponse:
    form = WithdrawalForm(posted(request), instance=participant)

    def save() -> HttpResponse:
        enrolment.follow_change(form.save())
        running = participant.sessions.filter(state=Session.State.RUNNING).first()
        return done(request, f"{participant} has withdrawn.", running or participant)

    intro = "This is final. Their scheduled sessions are cancelled. Their allocation and the data so far are kept."
    if participant.sessions.filter(state=Session.State.RUNNING).exists():
        intro += " They are at a rig now, and this does not stop it: you are taken to the live view, where you can."
    page = {"title": f"Withdraw {participant}?", "intro": intro, "submit": "Withdraw", "danger": True}
    return form_page(request, form, save, back=participant.get_absolute_url(), **page)


@needs(Right.ERASE)
def erase(request: Request, participant: Participant) -> HttpResponse:
    def act() -> HttpResponse:
        enrolment.erase(participant)
        return done(request, f"The identity of {participant} is erased.", participant)

    intro = (
        "This removes for good their name, date of birth, hospital number and contact, all notes and messages, and the "
        "words of their adverse events. The coded data stays. Backups made before now still hold it all."
    )
    page = {"title": f"Erase the identity of {participant}?", "intro": intro, "submit": "Erase", "danger": True}
    form = TypedConfirmation(participant.code, posted(request))
    return form_page(request, form, act, back=participant.get_absolute_url(), **page)
