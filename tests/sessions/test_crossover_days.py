"""The five days of the co-contraction study."""

from collections import Counter
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from sessions import design, planning, simulated, standing
from sessions.models import Participant, Rig, Session, Staff, Study
from sessions.randomisation import follows_from_seed, randomise
from sessions.reports.clinical.trends import measures_of
from tests.trial import SHORT_VISIT, signed_in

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


def test_the_overview_counts_everyone_once_and_names_a_period_that_has_no_visit(study):
    enrolled(study, "P1")
    study.arms.update(target=2)
    site = signed_in(Staff.objects.create_superuser("site"))
    page = site.get(study.get_absolute_url()).text
    assert (page.count("<progress"), "1 of 10" in page, "has no visit" in page) == (1, True, False)
    study.visits.get(period=5).delete()
    for address in ("", "design/"):
        assert "Period 5 has no visit" in site.get(study.get_absolute_url() + address).text


def test_an_adverse_event_before_the_first_session_counts_for_no_arm(study):
    enrolled(study, "P1")[0].adverse_events.create(description="A fall", severity="mild", relation="unrelated")
    assert [row.arm for row in standing.harms_by_arm(study) if row.adverse_events] == ["No arm yet"]


def test_a_count_of_what_was_analysed_is_no_measure_of_progress(study):
    titles = [title for title, _, _ in measures_of([Session(protocol_version=study.newest_version)])]
    assert ("Tracking error" in titles, "Tracking blocks analysed" in titles) == (True, False)


def test_a_seeded_persons_visits_fall_on_their_own_days_and_end_today(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    seeded = design.open_study(Study(name="Seeded", protocol="rowing", design="crossover", simulated=True), SHORT_VISIT)
    [last] = simulated.run_seeded_visits(seeded, 1, 0)
    started = Session.objects.order_by("visit__day").values_list("started_at", flat=True)
    assert [(timezone.localdate() - timezone.localdate(at)).days for at in started] == [14, 7, 0]
    assert Participant.objects.get(pk=last.participant_id).consented_on == timezone.localdate(started[0])
