"""Each protocol from the bedside to the review page: a real bridge and its drivers, against `rehab emulate`."""

import re
from contextlib import suppress
from datetime import date

import pytest
import tomli_w
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from devices.config import read_tables
from devices.protocols import PROTOCOLS
from devices.visit.scales import FATIGUE
from sessions import design, planning
from sessions.models import Job, Link, Participant, Rig, Staff, Study
from tests.browser.bedside import answer_questions, button, open_first_visit, reach, spare_the_processor, unlock
from tests.devices.drivers.loop import PATIENT
from tests.devices.drivers.rehearsal import LIMITS, PIN
from tests.product import running, wait_until, write_rig
from tests.protocols import QUICK

BRIEF = {
    "reaching": {"width_m": 0.1, "depth_m": 0.1, "side_s": 1, "laps": 1, "trials": 1},
    "curls": {"curl_s": 2, "window_s": 2, "skipped_windows": 0, "easy_curls": 1, "most_curls": 3, "rest_s": 1},
    "wrist-test": {"sweep_s": 3.5, "time_limit_s": 5},
    "elbow": {"range_deg": 60, "beats_per_min": 100, "fresh_cycles": 2, "sets": 1, "work_s": 6},
    "cocontraction": {
        "sweep_s": 3.5,
        "mvt_s": 2,
        "hold_s": 1.5,
        "hold_tolerance_percent": 10,
        "tracking_s": 4,
        "tracking_cycles": 1,
    },
}
"""Each runs in real time, so it is cut to the least that its analysis can use. Whole courses are tested headless."""
ENDINGS = {
    "reaching": "completed",
    "curls": "time_limit",
    "wrist-test": "time_limit",
    "elbow": "completed",
    "cocontraction": "fatigue_reports",
}
DRIVERS = {"reaching": "hapticmaster", "curls": "none"}


def scheduled(name):
    protocol = PROTOCOLS[name]
    parameters = QUICK[name] | BRIEF[name] | {"questions": [FATIGUE.model_dump(mode="json")]}
    study = design.open_study(Study(name=name, protocol=name, design="care"), parameters)
    participant = Participant.objects.create(
        study=study, code="P1", eligible=True, side="left", consented_on=date(2026, 1, 5)
    )
    rig, staff = Rig.objects.create(name=f"Rig for {name}"), Staff.objects.create_superuser("demo")
    rig.studies.add(study)
    arm = study.arms.get(rule="proportional" if protocol.crossover else protocol.choose_arm(None))
    session = planning.schedule(participant, rig, date(2026, 1, 5), arm=arm)
    return session, rig.issue_token(), Link.issue(Link.Purpose.DEMO, staff=staff)


def make_patient(config):
    """So that a busy machine does not pass for a fault."""
    tables = read_tables(config)
    tables["limits"] |= LIMITS
    tables["robot"] |= PATIENT if "host" in tables["robot"] else {}
    config.write_text(tomli_w.dumps(tables))
    return tables["robot"]["driver"]


def prepare(bedside):
    """Confirms each step as it is offered, and so also one that asks to be tried again."""
    while (moment := reach(bedside, "electrodes", "questions", "ready", "waiting")) != "waiting":
        if moment == "questions":
            answer_questions(bedside)
        else:
            prompt = bedside.locator("#confirm").text_content()
            bedside.locator("#confirm").click()
            expect(bedside.locator("#confirm:visible", has_text=prompt)).to_have_count(0)


def work_until(bedside, condition):
    """Resumes after each pause, which a very busy machine can cause."""
    state = f"({condition}) ? 'done' : document.body.dataset.moment === 'paused' && 'paused'"
    while bedside.wait_for_function(f"() => {state}", polling=100).json_value() == "paused":
        with suppress(PlaywrightTimeout):  # the last press may have resumed it by now
            button(bedside, "Resume the exercise").click(timeout=2000)


@pytest.mark.timeout(480)  # on a very busy machine a calibration can take several tries
@pytest.mark.django_db(transaction=True)
@pytest.mark.usefixtures("viewers_leave")
@pytest.mark.parametrize("name", BRIEF)
def test_a_visit_runs_from_the_bedside_to_the_review(name, server, new_page, tmp_path, monkeypatch):
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright keeps an event loop in this thread
    protocol, (session, token, link) = PROTOCOLS[name], scheduled(name)
    config, screen = write_rig(tmp_path, server.url, token, screen={"pin": PIN})
    therapist, bedside = new_page(), new_page(viewport={"width": 1024, "height": 768})
    with running("emulate", "--protocol", name, "--config", config) as emulators:
        emulators.printed("(The emulators run)")
        assert make_patient(config) == DRIVERS.get(name, "rosbridge")
        with running("bridge", "--config", config) as bridge:
            therapist.goto(f"{server.url}{link}")
            bridge.printed("(The patient's screen is at)")
            spare_the_processor(bedside)
            bedside.goto(screen)
            unlock(bedside, PIN)
            open_first_visit(bedside)
            expect(bedside.locator("#scene")).to_have_attribute("data-scene", name)
            prepare(bedside)
            therapist.goto(f"{server.url}{session.get_absolute_url()}")
            button(bedside, "Start the exercise").click()
            if ENDINGS[name] == "fatigue_reports":
                work_until(bedside, "Number(document.getElementById('repetitions').textContent)")
                bedside.locator("#report").click()
            work_until(bedside, "document.body.dataset.moment === 'questions'")
            expect(therapist.locator(f"[data-gauge={protocol.panel.gauges[0].key}]")).to_have_text(re.compile(r"\d"))
            answer_questions(bedside)
            expect(bedside.locator("#summary")).not_to_be_empty()
            job = wait_until(session.jobs.filter(state__in=(Job.State.DONE, Job.State.FAILED)).first)
            assert job.state == Job.State.DONE, job.error
            therapist.get_by_role("link", name="Review the session").click()
            expect(therapist.locator("#analysis h2")).to_contain_text(protocol.title)

    therapist.locator("#analysis figure").first.scroll_into_view_if_needed()
    expect(therapist.locator("#analysis .js-plotly-plot").first).to_be_visible()
    expect(therapist.locator("h1")).to_contain_text("Simulated")
    session.refresh_from_db()
    assert (session.status.ended, session.intact, session.forms_missing) == (ENDINGS[name], True, False)
    assert session.outcomes["repetitions"] == session.status.repetitions > 0
    assert session.outcomes.keys() == protocol.outcome_titles.keys()
    assert sum(value is not None for value in session.outcomes.values()) > 3
