"""Keeping a session out of the study report, and letting it in again. The audit trail records both by itself."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from frontend.access import Request, needs
from frontend.forms.reports import ExclusionForm
from frontend.pages import done, form_page, posted
from sessions.access import Right
from sessions.models import Exclusion, Session


@needs(Right.ANALYSE)
def exclude(request: Request, session: Session) -> HttpResponse:
    if session.state != Session.State.ENDED:
        return redirect(session)
    standing = Exclusion.objects.filter(session=session).first()
    form = ExclusionForm(posted(request), instance=standing or Exclusion(session=session))

    def save() -> HttpResponse:
        form.save()
        return done(request, "The session is excluded from the study report.", session)

    intro = "The study report then leaves it out, and lists it with your reason. Its data stay, and you can undo this."
    page = {"title": f"Exclude {session.title} of {session.participant}?", "intro": intro, "submit": "Exclude"}
    return form_page(request, form, save, back=session.get_absolute_url(), **page)


@needs(Right.ANALYSE)
@require_POST
def include(request: Request, session: Session) -> HttpResponse:
    Exclusion.objects.filter(session=session).delete()
    return done(request, "The session is included again.", session)
