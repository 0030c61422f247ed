from datetime import date, timedelta

import pytest

from devices.protocols import PROTOCOLS
from sessions import design
from sessions.models import Exclusion, Study
from sessions.reports.cohort import cohort_of
from sessions.reports.inputs import Inputs
from sessions.reports.people import participants_section
from sessions.reports.selection import Selection
from tests.cohorts import allocated, copied
from tests.reporting import another, uploaded
from tests.trial import SHORT_VISIT, enrolled, new_study


def verdicts(study):
    return {each.session: (each.arm, each.why_not) for each in Selection.of(Inputs.of(study)).placed}


def test_each_session_that_is_left_out_has_its_reason(finished):
    first, arm = finished.session, finished.session.arm
    later, status = first.started_at + timedelta(days=1), first.status_json
    left = {"withdrawn_on": date(2026, 1, 6), "withdrawal_reason": "own_wish"}
    excluded = another(finished)
    Exclusion.objects.create(session=excluded, reason="signal", detail="An electrode came off")
    expected = {
        first: "",
        copied(first, first.participant, started_at=later): "Another session of theirs counts",
        excluded: "Excluded. Poor signal: An electrode came off",
        copied(first, excluded.participant, started_at=later): "",
        another(finished, status_json={**status, "ended": "fault"}): "It ended in a fault",
        another(finished, status_json={**status, "ended": "stopped", "pain": True}): "",
        another(finished, status_json={**status, "active_s": 0}): "It ended before any exercise",
        another(finished, records_in_all=None, state="running"): "Not all of it has arrived",
        another(finished, person={**left, "withdrawal_reason": "mistake"}): "Enrolled by mistake",
        another(finished, person=left): "Run after they withdrew",
        another(finished, person={**left, "withdrawn_on": later.date()}): "",
    }
    assert verdicts(finished.study) == {session: (arm.name, why) for session, why in expected.items()}

    enrolled(finished.study, eligible=False)
    flow = participants_section(Selection.of(Inputs.of(finished.study))).exhibits[0]
    assert {row[0]: row[-1] for row in flow.rows} == {
        "Enrolled": "10",
        "Not eligible": "1",
        "Randomised": "9",
        "Began a session": "9",
        "Withdrew: their own wish": "2",
        "Withdrew: enrolled by mistake": "1",
        "Had no usable session": "5",
        "Analysed": "4",
    }


def test_an_upload_counts_in_its_persons_arm_unless_they_have_a_session_on_a_rig(finished):
    fixed = finished.study.arms.get(rule="fixed")
    alone, beside = (uploaded(allocated(enrolled(finished.study), fixed)) for _ in range(2))
    on_rig = copied(finished.session, beside.participant, arm=fixed, simulated=False, started_at=beside.heard_at)
    unplaced = uploaded(enrolled(finished.study))
    assert verdicts(finished.study) == {
        finished.session: (finished.session.arm.name, "Simulated, in a study of measured sessions"),
        alone: ("Fixed", ""),
        beside: ("Fixed", "Another session of theirs counts"),
        on_rig: ("Fixed", ""),
        unplaced: ("", "A recording that fits no single arm of theirs"),
    }


def test_a_crossover_counts_one_session_in_each_arm_and_takes_the_version_that_most_ran(finished):
    study = new_study("Crossover", design=Study.Design.CROSSOVER)
    arms, first = list(study.arms.all()), study.newest_version
    reworded = [{"key": "fatigue", "text": "Tired?", "options": ["No", "Yes"], "when": "both"}]
    second = design.add_version(study, {**SHORT_VISIT, "questions": reworded})
    person = allocated(enrolled(study), *arms)
    for day, (arm, version) in enumerate(zip([*arms, arms[0]], [first, second, second, first], strict=True)):
        started_at = finished.session.started_at + timedelta(days=day)
        copied(finished.session, person, arm=arm, protocol_version=version, started_at=started_at)
    cohort = cohort_of(Selection.of(Inputs.of(study)))
    assert ([case.arm for case in cohort.cases], cohort.crossover) == (["Detected", "Reported", "Fixed"], True)
    assert cohort.parameters == second.parsed
    assert [list(case.answers["after"]) for case in cohort.cases] == [[], ["fatigue"], ["fatigue"]]


@pytest.mark.parametrize("protocol", [name for name, each in PROTOCOLS.items() if not each.crossover])
def test_a_clinic_with_only_an_amplifier_has_its_recordings_counted(db, protocol):
    study = design.open_study(Study(name="Clinic", protocol=protocol, design=Study.Design.CARE), {})
    uploaded(enrolled(study))
    cohort = cohort_of(Selection.of(Inputs.of(study)))
    [case] = cohort.cases
    assert (case.arm in cohort.arms, case.outcomes["active_s"]) == (True, 50)
    assert study.definition.chapter(cohort).findings
