"""Which sessions a rig may start."""

from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from devices.messages.wire import Worklist
from sessions import audit
from sessions.consumers.layer import tell_on_commit
from sessions.models import Allocation, Arm, Participant, ProtocolVersion, Rig, Session, Study, Visit

MOST_PLANS = 100
_PLANS_BYTES = 900_000  # a worklist is one frame


def worklist(rig: Rig) -> Worklist:
    """The sessions nearest to today, earliest first."""
    planned = rig.sessions.filter(state=Session.State.PLANNED)
    if not planned.exists():  # far cheaper to ask, and each rig asks every few seconds
        return Worklist(plans=())
    planned = planned.select_related("participant").prefetch_related(
        "participant__study", "arm", "protocol_version", "visit"
    )
    today = timezone.localdate()
    coming = planned.exclude(due_on__lt=today).order_by(F("due_on").asc(nulls_first=True), "created_at")
    missed = planned.filter(due_on__lt=today).order_by("-due_on")
    nearest = sorted([*coming[:MOST_PLANS], *missed[:MOST_PLANS]], key=lambda s: abs((s.due_on or today) - today))
    plans, size = [], 0
    for plan in (session.plan() for session in nearest[:MOST_PLANS]):
        if (size := size + len(plan.model_dump_json().encode())) <= _PLANS_BYTES:
            plans.append(plan)
    return Worklist(plans=tuple(sorted(plans, key=lambda plan: plan.due or today)))


def due_on(participant: Participant, visit: Visit) -> date:
    allocation = Allocation.objects.filter(participant=participant).first()
    start = timezone.localdate(allocation.created_at) if allocation else participant.consented_on
    return (start or timezone.localdate()) + timedelta(days=visit.day)


@transaction.atomic
def schedule(
    participant: Participant,
    rig: Rig,
    due_on: date,
    visit: Visit | None = None,
    arm: Arm | None = None,
    version: ProtocolVersion | None = None,
) -> Session:
    """Only ordinary care chooses `arm` and `version`: a trial runs the allocated arm on the newest version."""
    study = participant.study
    study.hold()
    participant.refresh_from_db()
    if participant.obstacle:
        raise ValidationError(participant.obstacle)
    if visit and participant.sessions.filter(visit=visit, state=Session.State.PLANNED).exists():
        raise ValidationError(f"{visit} of {participant} is scheduled already. Cancel that first.")
    if study.randomised:
        arm, version = _allocated_arm(participant, visit), None
    if visit and study.design == Study.Design.CROSSOVER:
        _keep_order(participant, visit, due_on)
    session = Session.objects.create(
        participant=participant,
        visit=visit,
        arm=arm,
        protocol_version=version or study.newest_version,
        rig=rig,
        due_on=due_on,
        seed=participant.pk,
    )
    audit.record(audit.Kind.CHANGE, f"Scheduled {session.title} of {session} for {due_on}", session, study)
    announce(Session.objects.filter(pk=session.pk))
    return session


def cancel_all(sessions: QuerySet[Session]) -> None:
    """A rig that is offline may run one all the same. What it records is then kept."""
    for session in sessions.filter(state=Session.State.PLANNED).select_related("participant__study", "rig"):
        if Session.objects.filter(pk=session.pk, state=Session.State.PLANNED).update(state=Session.State.CANCELLED):
            text = f"Cancelled {session.title} of {session}"
            audit.record(audit.Kind.CHANGE, text, session, session.participant.study)
    announce(sessions)


def announce(sessions: QuerySet[Session]) -> None:
    """Has the rigs of these sessions sent their worklists anew."""
    for rig in Rig.objects.filter(pk__in=sessions.values("rig")).exclude(channel=""):
        tell_on_commit(rig.channel, {"type": "send.worklist"})


def _allocated_arm(participant: Participant, visit: Visit | None) -> Arm:
    allocation = Allocation.objects.filter(participant=participant).first()
    if allocation is None:
        raise ValidationError(f"{participant} has not been randomised yet.")
    if participant.study.design != Study.Design.CROSSOVER:
        return allocation.arm
    if visit is None or visit.period > len(allocation.order):
        raise ValidationError(f"Choose a visit of period 1 to {len(allocation.order)}: the period decides the arm.")
    return allocation.arms[visit.period - 1]


def _keep_order(participant: Participant, visit: Visit, day: date) -> None:
    """The order of the periods is what was randomised."""
    held = participant.sessions.exclude(state=Session.State.CANCELLED)
    earlier = participant.study.visits.filter(period__lt=visit.period)
    if skipped := earlier.exclude(pk__in=held.filter(due_on__lte=day, visit__isnull=False).values("visit")).first():
        raise ValidationError(f"{skipped} comes first, and is not scheduled on or before this date.")
    if participant.study.definition.crossover and (other := held.exclude(visit=visit).filter(due_on=day).first()):
        raise ValidationError(
            f"{other.title} is on that date, and each period of this protocol needs a day of its own."
        )
    if later := held.filter(visit__period__gt=visit.period, state=Session.State.PLANNED, due_on__lt=day).first():
        raise ValidationError(f"{later.title} is scheduled before this date. Cancel that first.")
