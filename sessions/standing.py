"""How far a study has come. The number of queries does not depend on the number of participants."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from sessions.models import AdverseEvent, Allocation, Arm, Event, Participant, Session, Study, Visit

_DONE = Q(state=Session.State.ENDED, status_json__active_s__gt=0)
_AHEAD = Q(state__in=[Session.State.PLANNED, Session.State.RUNNING])


@dataclass(frozen=True)
class VisitStanding:
    visit: Visit
    done: int
    scheduled: int
    needed: int


@dataclass(frozen=True)
class Harms:
    arm: str
    adverse_events: int
    serious: int
    deviations: int


def taking_part(study: Study) -> QuerySet[Participant]:
    ready = study.participants.filter(withdrawn_on=None, eligible=True, consented_on__isnull=False)
    return ready.filter(allocation__isnull=False) if study.randomised else ready


def needing(visit: Visit) -> QuerySet[Participant]:
    """Those for whom the visit is neither done nor scheduled. One that ended before any exercise is not done."""
    return taking_part(visit.study).exclude(_has(visit, _DONE | _AHEAD))


def next_visit(participant: Participant) -> Visit | None:
    covered = participant.sessions.filter(_DONE | _AHEAD, visit__isnull=False).values("visit")
    return participant.study.visits.exclude(pk__in=covered).first()


def visits(study: Study) -> list[VisitStanding]:
    return [
        VisitStanding(
            visit,
            done=study.participants.filter(_has(visit, _DONE)).count(),
            scheduled=study.participants.filter(_has(visit, _AHEAD)).count(),
            needed=needing(visit).count(),
        )
        for visit in study.visits.all()
    ]


def arms(study: Study) -> QuerySet[Arm]:
    """Each with `enrolled`. In a crossover that counts those who begin with the arm."""
    return study.arms.annotate(enrolled=Count("allocations")).order_by("pk")


def targets(study: Study) -> list[tuple[str, int, int]]:
    """Each arm's name, how many were randomised to it, and its target. A crossover has everyone in every arm."""
    found = list(arms(study).values_list("name", "enrolled", "target"))  # type: ignore[misc]
    if study.design == Study.Design.CROSSOVER:
        return [("Everyone", sum(row[1] for row in found), sum(row[2] for row in found))]
    return found


def periods_without_visit(study: Study) -> list[int]:
    """Nobody could be given the arm of such a period."""
    if study.design != Study.Design.CROSSOVER:
        return []
    return sorted(set(range(1, study.arms.count() + 1)) - set(study.visits.values_list("period", flat=True)))


def missing_forms(study: Study) -> QuerySet[Session]:
    return Session.objects.filter(_DONE, participant__study=study, forms_missing=True)


def adverse_events(study: Study) -> QuerySet[AdverseEvent]:
    return AdverseEvent.objects.filter(participant__study=study, mistake=False)


def deviations(study: Study) -> QuerySet[Event]:
    found = Event.objects.filter(session__participant__study=study, kind="deviation")
    return found.order_by("-session__started_at", "number")


def harms_by_arm(study: Study) -> list[Harms]:
    """An event counts for the arm of the participant's last session up to its day.

    With no such session, it counts for the one arm that they had been randomised to by then, if there is one.
    """
    last = Session.objects.filter(
        participant=OuterRef("participant"), started_at__date__lte=OuterRef("began_on"), arm__isnull=False
    ).order_by("-started_at")
    allocation = Allocation.objects.filter(
        participant=OuterRef("participant"),
        created_at__date__lte=OuterRef("began_on"),
        study__design=Study.Design.PARALLEL,
    )
    events = adverse_events(study).annotate(exposed=last.values("arm")[:1], allocated=allocation.values("arm")[:1])
    found = events.values_list("exposed", "allocated", "serious")
    counts = Counter((exposed or allocated, serious) for exposed, allocated, serious in found)
    departed: Counter[int | None] = Counter(deviations(study).values_list("session__arm", flat=True))
    names: dict[int | None, str] = {arm.pk: arm.name for arm in study.arms.all()}
    if counts[None, True] or counts[None, False]:
        names[None] = "No arm yet"
    return [
        Harms(name, counts[pk, True] + counts[pk, False], counts[pk, True], departed[pk]) for pk, name in names.items()
    ]


def _has(visit: Visit, condition: Q) -> Exists:
    return Exists(Session.objects.filter(condition, participant=OuterRef("pk"), visit=visit))
