"""The five days of the co-contraction study."""

from collections import Counter
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError

from sessions import design, planning
from sessions.models import Participant, Rig, Study
from sessions.randomisation import follows_from_seed, randomise

MONDAY = date(2026, 3, 2)


@pytest.fixture
def study(db):
    return design.open_study(Study(name="Wrists", protocol="cocontraction", design="crossover", seed="fixed"), {})


def enrolled(study, code):
    participant = Participant.objects.create(study=study, code=code, eligible=True, side="right", consented_on=MONDAY)
    return participant, [arm.rule for arm in randomise(participant).arms]


def test_baseline_is_first_and_control_last_with_every_order_of_the_three_between(study):
    orders = [tuple(enrolled(study, f"P{number}")[1]) for number in range(24)]
    assert {(order[0], order[-1]) for order in orders} == {("baseline", "control")}
    assert {tuple(sorted(order[1:4])) for order in orders} == {("integral-1s", "integral-2s", "proportional")}
    assert len(Counter(orders)) == 6
    assert follows_from_seed(study)


def test_the_rig_gets_the_five_days_in_that_order_and_no_two_on_one_day(study):
    (participant, order), rig, visits = (
        enrolled(study, "P1"),
        Rig.objects.create(name="Wrist"),
        list(study.visits.all()),
    )
    assert [visit.day for visit in visits] == [0, 1, 2, 3, 4]
    with pytest.raises(ValidationError, match="Visit 1 comes first"):
        planning.schedule(participant, rig, MONDAY, visits[4])
    planning.schedule(participant, rig, MONDAY, visits[0])
    with pytest.raises(ValidationError, match="needs a day of its own"):
        planning.schedule(participant, rig, MONDAY, visits[1])
    for visit in visits[1:]:
        planning.schedule(participant, rig, MONDAY + timedelta(days=visit.day), visit)
    assert [plan.arm for plan in planning.worklist(rig).plans] == order
