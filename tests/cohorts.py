"""Larger studies, made quickly by giving more people copies of sessions that have been run."""

import copy
import uuid

from sessions.models import Event, Session


def copied(session, participant, **fields):
    """It shares the signal file, and has no analysis."""
    twin = copy.copy(session)
    own = {"pk": uuid.uuid4(), "participant": participant, "analysis": "", "overview": session.overview.name}
    for name, value in {**own, "signals": session.signals.name, **fields}.items():
        setattr(twin, name, value)
    twin.save(force_insert=True)
    Event.objects.bulk_create(Event(session=twin, **event.model_dump()) for event in session.logged_events())
    return Session.objects.get(pk=twin.pk)


def allocated(participant, *arms):
    study, order = participant.study, [arm.pk for arm in arms]
    study.allocations.create(participant=participant, position=study.allocations.count(), arm=arms[0], order=order)
    return participant
