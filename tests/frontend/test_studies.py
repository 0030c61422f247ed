import pytest
from django.core.cache import cache
from django.utils import timezone

from devices.protocols import PROTOCOLS
from frontend.forms.parameters import ParametersForm
from sessions import audit, jobs, pairing
from sessions.models import ApiToken, Exclusion, Job, Rig, Study
from tests.trial import run, signed_in

EDITOR = "/studies/rowing-trial/design/versions/new/"


def as_a_browser_sends(form):
    forms = [form, form.questions.management_form, *form.questions]
    values = {field.html_name: field.value() for each in forms for field in each}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def test_a_new_study_is_ready_to_enrol_and_says_when_its_preset_is_not_validated(trial):
    client = signed_in(trial.site)
    for preset, slug, badge in [("published", "stroke", "As published"), ("gentle", "stroke-2", "Not validated")]:
        client.post("/new-study/", {"name": "Stroke", "design": "parallel", "preset": f"rowing/{preset}"})
        study = Study.objects.get(slug=slug)
        assert (study.arms.count(), study.visits.count()) == (3, 1)
        assert badge in client.get(f"/studies/{slug}/design/").text


@pytest.mark.parametrize(
    ("protocol", "preset"), [(p, preset) for p in PROTOCOLS.values() for preset in p.presets.values()]
)
def test_the_editor_gives_back_exactly_the_preset_that_it_was_opened_with(protocol, preset):
    form = ParametersForm(protocol, {}, as_a_browser_sends(ParametersForm(protocol, preset.parameters, None)))
    assert form.is_valid(), form.errors
    assert form.parameters == protocol.parse(preset.parameters).model_dump(mode="json")


def test_saving_makes_a_new_version_and_a_scheduled_session_keeps_its_own(trial):
    client = signed_in(trial.coordinator)
    data = as_a_browser_sends(client.get(EDITOR).context["form"])
    assert "less than or equal to 50" in client.post(EDITOR, data | {"step_percent": 51}).text
    assert "between the floor and the top" in client.post(EDITOR, data | {"floor_percent": 50}).text
    added = {
        "questions-7-text": "Did you sleep well?",
        "questions-7-options": "Yes\r\nNo",
        "questions-7-when": "before",
    }
    client.post(EDITOR, data | added | {"step_percent": 5, "questions-1-DELETE": "on"})
    first, second = (version.parameters for version in trial.study.protocol_versions.all())
    keys = [question["key"] for question in second["questions"]]
    assert (second["step_percent"], "difficulty" in keys, keys[-1]) == (5, False, "did_you_sleep_well")
    assert (first["step_percent"], trial.session.plan().parameters) == (10, first)


def test_the_preview_runs_the_values_in_the_form_even_where_they_need_supervision(trial):
    client = signed_in(trial.coordinator)
    data = as_a_browser_sends(client.get(EDITOR).context["form"]) | {"preview_arm": "fixed", "preview_person": 3}
    job = client.post(EDITOR.replace("new", "preview"), data | {"start_percent": 35, "supervised": "on"}).json()["job"]
    jobs.run_job(Job.objects.get().pk)
    events = client.get(job).json()["result"]["events"]
    assert [event["data"]["percent"] for event in events if event["kind"] == "level"] == [35]


def test_a_pairing_code_works_once_and_replaces_the_token(trial, client):
    code = pairing.new_code(trial.rig)
    token = client.post("/api/pair/", {"code": code.lower()}).json()["token"]
    assert (Rig.with_token(token), Rig.with_token(trial.rig.token)) == (trial.rig, None)
    assert token not in str(Rig.objects.values().get())
    assert client.post("/api/pair/", {"code": code}).status_code == 403


def test_a_pairing_code_expires_and_cannot_be_guessed_at_length(trial, client):
    cache.clear()
    code = pairing.new_code(trial.rig)
    Rig.objects.update(code_expires_at=timezone.now())
    assert [client.post("/api/pair/", {"code": code}).status_code for _ in range(11)] == [403] * 10 + [429]
    cache.clear()


def test_behind_a_proxy_wrong_codes_count_against_the_address_that_the_proxy_saw(db, client, settings):
    settings.MIDDLEWARE = ["frontend.middleware.behind_proxy", *settings.MIDDLEWARE]

    def attempt(addresses):
        return client.post("/api/pair/", {"code": "wrong"}, HTTP_X_FORWARDED_FOR=addresses).status_code

    cache.clear()
    assert [attempt(f"192.0.2.{claimed}, 198.51.100.1") for claimed in range(11)] == [403] * 10 + [429]
    assert (attempt("198.51.100.2"), attempt("nonsense")) == (403, 403)
    cache.clear()


def test_pain_stays_an_alert_until_somebody_acknowledges_it(trial):
    run(trial.session)
    trial.participant.sessions.update(alarm=True, status_json={"pain": True, "ended": "stopped"})
    pairing.revoke(trial.rig)
    client = signed_in(trial.therapist)
    assert "P001: Stopped because of pain." in client.get("/ward/alerts/").text
    client.post(f"/sessions/{trial.session.pk}/acknowledge/")
    assert "P001" not in client.get("/ward/alerts/").text


def test_the_api_reads_outcomes_with_a_token_and_leaves_a_trace(trial, client):
    run(trial.session)
    address, token = "/api/studies/rowing-trial/outcomes/", ApiToken.issue(trial.coordinator, "Script")
    headers = {"Authorization": f"Bearer {token}"}
    (row,) = client.get(address, headers=headers).json()["results"]
    assert (row["participant"], row["outcomes"]["active_s"], row["simulated"]) == ("P001", 15, True)
    (entry,) = audit.trail(trial.study, audit.Kind.EXPORT)
    assert entry.actor == trial.coordinator
    Exclusion.objects.create(session=trial.session, reason="signal", detail="A loose sensor")
    assert (row["excluded"], client.get(address, headers=headers).json()["results"][0]["excluded"]) == (None, "signal")
    assert signed_in(trial.coordinator).get(address).status_code == 401
    assert client.delete(address, headers=headers).status_code == 405
    assert client.get(address, {"page": "x"}, headers=headers).status_code == 404
    assert "no such thing" in client.get("/api/sessions/abc/", headers=headers).json()["error"]
    trial.coordinator.api_tokens.all().delete()
    assert client.get(address, headers=headers).status_code == 401
