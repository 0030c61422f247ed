"""Setting a study up, changing its protocol, and locking it."""

import itertools
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.text import slugify

from devices.protocols.protocol import Protocol
from sessions import audit, planning
from sessions.models import Arm, ProtocolVersion, Session, Study, Visit

_WASHOUT_DAYS = 7


@transaction.atomic
def open_study(study: Study, parameters: Mapping[str, Any], version_name: str = "") -> Study:
    """Saves a new study with all of its protocol's arms, a first version, and the fewest visits its design needs."""
    study.slug = study.slug or free_slug(study.name)
    study.save()
    add_version(study, parameters, version_name)
    arms = [Arm.objects.create(study=study, name=rule.capitalize(), rule=rule) for rule in study.definition.arms]
    periods = {Study.Design.PARALLEL.value: 1, Study.Design.CROSSOVER.value: len(arms)}.get(study.design, 0)
    gap_days = 1 if study.definition.crossover else _WASHOUT_DAYS
    for period in range(1, periods + 1):
        Visit.objects.create(study=study, name=f"Visit {period}", day=gap_days * (period - 1), period=period)
    return study


def usual_design(protocol: Protocol) -> Study.Design:
    if protocol.crossover:
        return Study.Design.CROSSOVER
    return Study.Design.PARALLEL if len(protocol.arms) > 1 else Study.Design.CARE


def free_slug(name: str) -> str:
    stem = slugify(name)[:70].strip("-_") or "study"
    candidates = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return next(slug for slug in candidates if not Study.objects.filter(slug=slug).exists())


@transaction.atomic
def add_version(study: Study, parameters: Mapping[str, Any], name: str = "") -> ProtocolVersion:
    """Sessions that are scheduled already keep the version that they were scheduled with."""
    study.hold()
    number = study.protocol_versions.count() + 1
    return ProtocolVersion.objects.create(
        study=study, number=number, name=name, protocol=study.protocol, parameters=dict(parameters)
    )


def refuse_once_randomising(study: Study, what: str) -> None:
    if study.allocations.exists():
        raise ValidationError(f"{what} cannot change once somebody has been randomised.")


@transaction.atomic
def lock(study: Study) -> None:
    """Final: no more data is entered, and the seed is unsealed."""
    study.hold()
    sessions = Session.objects.filter(participant__study=study)
    begun = sessions.filter(records_stored__gt=0, rig__token_hash__gt="")
    if unfinished := begun.exclude(records_in_all=F("records_stored")).first():
        raise ValidationError(f"Not all of {unfinished} has arrived. Wait for it, or revoke that rig's token.")
    planning.cancel_all(sessions)
    study.locked_at = timezone.now()
    study.save(update_fields=["locked_at"])
    audit.record(audit.Kind.CHANGE, "Locked the study", study, study)
