"""The code of docs/add-a-protocol.md works, with no change anywhere else."""

from dataclasses import replace
from datetime import date

import pytest

from devices.protocols.cohort import Cohort
from devices.simulator.headless import simulate, simulated_plan
from sessions import design, planning
from sessions.models import Staff, Study
from tests.example_protocol import example_protocol
from tests.trial import enrolled, paired_rig, run, signed_in


@pytest.fixture
def bends(tmp_path):
    with example_protocol(tmp_path) as protocol:
        yield protocol


def test_it_is_simulated_and_its_analysis_sees_the_arm_tire_even_without_events(bends):
    session = simulate(simulated_plan("bends", "damped", 0, {"bends": 30}))
    assert (session.status.ended, session.outcomes["repetitions"]) == ("completed", 30)
    assert session.status.gauges["reached_deg"] == pytest.approx(90, abs=10)
    assert session.outcomes["slope_hz_bend"] < 0
    imported = bends.analyse(bends.parse({}), replace(session.capture, events=()))
    assert imported.outcomes == session.results.outcomes


def test_a_study_of_it_has_an_editor_a_review_and_a_chapter(bends, db):
    study = design.open_study(Study(name="Bends", protocol="bends", design="care"), {"bends": 4})
    participant, client = enrolled(study), signed_in(Staff.objects.create_superuser("site"))
    session = run(planning.schedule(participant, paired_rig(study, "Rig"), date(2026, 1, 12), arm=study.arms.get()))
    assert "Each takes three seconds." in client.get("/studies/bends/design/versions/new/").text
    assert "Damped bends: the analysis" in client.get(session.get_absolute_url()).text
    assert "Slope of mean frequency" in client.get(participant.get_absolute_url()).text
    assert "outcomes.csv" in bends.chapter(Cohort([], {}, bends.parse({}))).findings[0]
