"""Allocates a study's participants to its arms."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction

from sessions.blocks import crossover_orders, draws
from sessions.models import Allocation, Participant, Study


@dataclass(frozen=True)
class Factor:
    title: str
    field: str
    level: Callable[..., str] = str


FACTORS = {
    "sex": Factor("Sex", "sex"),
    "side": Factor("Affected side", "side"),
    "age": Factor("Age: under 65, or 65 and over", "age_years", lambda age: "under 65" if age < 65 else "65 and over"),
    "stage": Factor(
        "Brunnstrom stage: up to 3, or over", "brunnstrom_stage", lambda stage: "up to 3" if stage <= 3 else "over 3"
    ),
}


@transaction.atomic
def randomise(participant: Participant) -> Allocation:
    study = participant.study
    study.hold()
    participant.refresh_from_db()
    if not study.randomised:
        raise ValidationError("Ordinary care is not randomised.")
    if study.allocations.filter(participant=participant).exists():
        raise ValidationError(f"{participant} has been randomised already, and that is final.")
    if participant.obstacle:
        raise ValidationError(participant.obstacle)
    if study.arms.count() < 2:
        raise ValidationError("The study needs at least two arms first.")
    stratum = stratum_of(participant)
    position = study.allocations.filter(stratum=stratum).count()
    order = next(itertools.islice(_orders(study, stratum), position, None))
    return Allocation.objects.create(
        study=study, participant=participant, stratum=stratum, position=position, arm_id=order[0], order=order
    )


def stratum_of(participant: Participant) -> str:
    levels = []
    for name in sorted(participant.study.strata):
        factor = FACTORS[name]
        if not (value := getattr(participant, factor.field)):
            raise ValidationError(f"The study is stratified by {name}, and that of {participant} is not recorded.")
        levels.append(f"{name} {factor.level(value)}")
    return ", ".join(levels)


def follows_from_seed(study: Study) -> bool:
    """Draws every allocation again."""
    by_stratum = itertools.groupby(study.allocations.order_by("stratum", "position"), lambda made: made.stratum)
    return all(
        made.order == order
        for stratum, allocations in by_stratum
        for made, order in zip(allocations, _orders(study, stratum), strict=False)
    )


def _orders(study: Study, stratum: str) -> Iterator[list[int]]:
    arms = list(study.arms.all())
    if study.design == Study.Design.CROSSOVER:
        first, last = ([arm.pk for arm in arms if arm.rule == rule] for rule in study.definition.crossover or ("", ""))
        shuffled = [arm.pk for arm in arms if arm.pk not in first + last]
        choices = [(*first, *order, *last) for order in crossover_orders(shuffled) or [()]]
    else:
        choices = [(arm.pk,) for arm in arms for _ in range(arm.ratio)]
    return map(list, draws(study.seed, stratum, choices))
