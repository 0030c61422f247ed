"""Who may do what in a study."""

from collections.abc import Iterable
from enum import StrEnum

from django.db.models import QuerySet

from sessions.models import Membership, Role, Session, Staff, Study


class Right(StrEnum):
    VIEW = "view"
    SCHEDULE = "schedule"
    RECORD = "record"  # measurements and adverse events
    IDENTITY = "identity"  # also free text, which may hold a name
    CARE = "care"  # personal limits, notes and recordings
    STEER = "steer"
    ENROL = "enrol"
    DESIGN = "design"
    ANALYSE = "analyse"  # exclude sessions, and cancel others' reports
    ERASE = "erase"
    AUDIT = "audit"
    ADMINISTER = "administer"  # the team and the rigs


_ALL_ROLES = {Right.VIEW, Right.SCHEDULE, Right.RECORD}
_CLINICAL = _ALL_ROLES | {Right.IDENTITY, Right.CARE}
RIGHTS: dict[str, set[Right]] = {
    Role.OPERATOR: _ALL_ROLES,
    Role.THERAPIST: _CLINICAL | {Right.STEER},
    Role.COORDINATOR: _CLINICAL | {Right.ENROL, Right.DESIGN, Right.ANALYSE, Right.ERASE, Right.AUDIT},
    Role.ADMINISTRATOR: set(Right),
}
LOST_AT_LOCK = {Right.SCHEDULE, Right.RECORD, Right.CARE, Right.ENROL, Right.DESIGN}


def rights_in(study: Study, staff: Staff) -> set[Right]:
    return rights_from(study.memberships.filter(staff=staff).values_list("role", flat=True), study, staff)


def rights_from(roles: Iterable[str], study: Study, staff: Staff) -> set[Right]:
    if not staff.is_active:
        return set()
    rights = set(Right) if staff.is_superuser else {right for role in roles for right in RIGHTS[role]}
    return rights - LOST_AT_LOCK if study.locked_at else rights


def studies_of(staff: Staff, right: Right = Right.VIEW) -> QuerySet[Study]:
    if staff.is_superuser:
        return Study.objects.all()
    roles = [role for role, rights in RIGHTS.items() if right in rights]
    return Study.objects.filter(pk__in=Membership.objects.filter(staff=staff, role__in=roles).values("study"))


def sessions_of(staff: Staff) -> QuerySet[Session]:
    return Session.objects.filter(participant__study__in=studies_of(staff))
