import json
import subprocess
from contextlib import nullcontext
from datetime import date, timedelta
from pathlib import Path

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from sessions import audit, planning, standing
from sessions.models import AdverseEvent, Allocation, ApiToken, Identity, Participant, Session
from tests.routes import address_of
from tests.trial import WHO, enrolled, new_study, paired_rig, run, signed_in

STUDY = "/studies/rowing-trial"


def upload(client, text, encoding="utf-8", **fields):
    file = SimpleUploadedFile("list.csv", text.encode(encoding))
    return client.post(f"{STUDY}/participants/import/", {"file": file, **fields})


def trail(trial, kind=None):
    return [audit.Line.of(entry) for entry in audit.trail(trial.study, kind)]


def test_enrolment_gives_a_code_and_an_age_and_keeps_what_was_typed_when_it_refuses(trial):
    client, form = (
        signed_in(trial.coordinator),
        {"name": "A <b>", "born_on": "1960-06-01", "consented_on": "2026-05-31"},
    )
    for wrong, cause in [
        ({"code": "p001"}, "in use already"),
        ({"height_cm": "1.7"}, "between 50 and 250"),
        ({"weight_kg": "nan"}, "Enter a number"),
        ({"born_on": "2999-01-01"}, "in the future"),
        ({"born_on": "01/02/1960"}, "valid date"),
        ({"code": "H-1", "record_number": "h-1"}, "cannot be erased"),
    ]:
        page = client.post(f"{STUDY}/participants/new/", form | wrong).text
        assert (cause in page, 'value="A &lt;b&gt;"' in page) == (True, True), cause
    client.post(f"{STUDY}/participants/new/", form)
    assert Participant.objects.values_list("age_years", "identity__name").get(code="P002") == (65, "A <b>")


def test_an_operator_records_measurements_but_not_consent_or_limits(trial):
    data = {"side": "left", "weight_kg": 70, "height_cm": 175, "most_force_n": 500, "eligible": "false"}
    signed_in(trial.operator).post(f"{trial.participant.get_absolute_url()}edit/", data)
    saved = Participant.objects.get()
    assert (round(saved.bmi, 1), saved.most_force_n, saved.eligible) == (22.9, None, True)
    assert (trail(trial)[0].who, trail(trial)[0].changes[-1]) == ("operator (operator)", ("weight (kg)", "", "70.0"))


def test_personal_limits_reach_the_rig_and_withdrawal_empties_its_list(trial):
    page = trial.participant.get_absolute_url()
    signed_in(trial.therapist).post(f"{page}edit/", {"side": "left", "most_force_n": 30, "range_cm": 15})
    (plan,) = planning.worklist(trial.rig).plans
    assert (plan.limits.force_n, plan.limits.range_m, plan.side, plan.guided) == (30, 0.15, "left", True)
    signed_in(trial.coordinator).post(f"{page}withdraw/", {"withdrawn_on": "2026-02-01", "withdrawal_reason": "lost"})
    assert planning.worklist(trial.rig).plans == ()


def test_a_cancelled_session_that_an_offline_rig_ran_is_kept(trial):
    planning.cancel_all(Session.objects.all())
    assert run(trial.session).outcomes["active_s"] == 15


def test_a_visit_leaves_strength_answers_and_progress(trial):
    assert [(row.done, row.scheduled, row.needed) for row in standing.visits(trial.study)] == [(0, 1, 0)]
    session = run(trial.session)
    assert (session.mvc_eq_ns_m > 100, len(session.answers["after"]), session.forms_missing) == (True, 7, False)
    assert [(row.done, row.scheduled, row.needed) for row in standing.visits(trial.study)] == [(1, 0, 0)]
    charts = signed_in(trial.therapist).get(trial.participant.get_absolute_url()).context["progress"]
    assert (charts[0]["unit"], charts[0]["points"][0]["value"]) == ("N·s/m", session.mvc_eq_ns_m)
    rated = [q for q in session.questions if q.key in session.answers["after"] and len(q.options) > 2 and not q.several]
    charted = [(chart["top"], chart["points"][0]["value"]) for chart in charts if chart["top"]]
    assert charted == [(len(q.options) - 1, session.answers["after"][q.key][0]) for q in rated] != []


def test_ordinary_care_is_scheduled_without_randomisation(trial):
    clinic = new_study("Clinic", design="care")
    patient, arm = enrolled(clinic), clinic.arms.get(rule="reported")
    data = {"due_on": "2026-03-01", "rig": paired_rig(clinic, "Rig").pk, "arm": arm.pk}
    signed_in(trial.site).post(
        f"{patient.get_absolute_url()}schedule/", data | {"version": clinic.protocol_versions.get().pk}
    )
    assert patient.sessions.get().plan().arm == "reported"


@pytest.mark.parametrize("days_before_randomisation", [0, 1])
def test_adverse_events_are_counted_by_arm(trial, days_before_randomisation):
    began_on = timezone.localdate() - timedelta(days=days_before_randomisation)
    data = {"began_on": began_on, "description": "A fall", "severity": "severe", "relation": "unrelated"}
    signed_in(trial.operator).post(f"{trial.participant.get_absolute_url()}events/new/", data | {"serious": "on"})
    counted = [(row.arm, row.serious) for row in standing.harms_by_arm(trial.study) if row.adverse_events]
    assert counted == [("No arm yet" if days_before_randomisation else trial.session.arm.name, 1)]


@pytest.mark.parametrize(
    ("who", "query", "found"),
    [
        ("therapist", "ZOË quill", 1),
        ("operator", "quill", 0),
        ("operator", "p00", 1),
        ("therapist", "%", 0),
        ("therapist", "\0", 0),
    ],
)
def test_only_those_who_see_identity_can_search_by_it(trial, who, query, found):
    assert len(signed_in(getattr(trial, who)).get(f"{STUDY}/participants/", {"q": query}).context["page"]) == found
    assert len(trail(trial, audit.Kind.IDENTITY)) == (who == "therapist" and found)


@pytest.mark.django_db(transaction=True)
def test_after_erasure_the_identity_is_nowhere_in_the_data_folder(trial, settings):
    client, page = signed_in(trial.coordinator), trial.participant.get_absolute_url()
    client.post(f"{page}identity/", {**WHO, "name": "Zoë Quillfeather-Marsh"})
    client.post(f"{page}notes/new/", {"text": "Mrs Quillfeather was late."})
    event = {"began_on": "2026-02-01", "description": "Quillfeather fell.", "severity": "mild", "relation": "possible"}
    client.post(f"{page}events/new/", event)
    client.get(f"{STUDY}/participants/", {"q": "Quillfeather"})
    run(trial.session)

    def traces():
        # Another process reads them: closing a database's file here would drop this process's locks on it.
        files = filter(Path.is_file, Path(settings.REHAB_HOME).rglob("*"))
        stored = subprocess.check_output(["cat", *files], stdin=subprocess.DEVNULL)
        if connection.vendor == "postgresql":  # its files are its own, so only its rows can be read
            rows = [list(model.objects.values_list()) for model in apps.get_models()]
            stored += json.dumps(rows, default=str).encode()
        return [text for text in ("Quillfeather", "1951-03-17", "H-77341", "0555 0199") if text.encode() in stored]

    assert len(traces()) == 4
    assert "That is not P001" in client.post(f"{page}erase/", {"typed": "yes"}).text
    client.post(f"{page}erase/", {"typed": "P001"})
    assert traces() == []
    assert (AdverseEvent.objects.get().severity, Session.objects.get().outcomes["active_s"]) == ("mild", 15)
    assert "Viewed the identity of P001" in [line.what for line in trail(trial, audit.Kind.IDENTITY)]
    assert client.post(f"{page}identity/", WHO).status_code == 403


def test_an_import_asks_about_an_ambiguous_date_and_lists_errors_by_row(trial):
    text = (
        "Screening list\n\nID;SURNAME;First name;DOB;Sex;Height (m);Side;Brunnstrom\n"
        "A1;Müller;Jörg;03/04/1950;m;1,82;L;IV\n\n"
        "A2;Roe;Ann;05/06/1960;F;17,5;r;2\n"
        "p001;Doe;Jo;07/08/1970;f;1,60;r;\n"
        ";Poe;Al;09/10/1980;M;1,70;Right;3\n"
    )
    client = signed_in(trial.coordinator)
    (question,) = upload(client, text, "cp1252").context["roster"].sheet.questions
    assert upload(client, text, "cp1252", enrol="yes").status_code == 400
    answer = {f"answer-{question.key}": next(value for value, label in question.options if "3 April" in label)}
    faulty = upload(client, text, "cp1252", **answer).context["faulty"]
    assert [(each.row.line, each.errors) for each in faulty] == [
        (6, ["Height: It must be between 50 and 250."]),
        (7, ["The code p001 is enrolled already."]),
    ]
    assert Participant.objects.count() == 1
    for _ in range(2):  # the second time, everyone is there already
        upload(client, text, "cp1252", enrol="yes", **answer)
    assert list(Participant.objects.values_list("code", flat=True)) == ["A1", "P001", "P002"]
    first = Participant.objects.get(code="A1")
    assert (first.identity.name, first.identity.born_on) == ("Jörg Müller", date(1950, 4, 3))
    assert (first.height_cm, first.side, first.brunnstrom_stage) == (182, "left", 4)


def test_every_column_of_the_empty_spreadsheet_is_read(trial):
    client = signed_in(trial.coordinator)
    header = client.get(f"{STUDY}/participants/import/template/").content.decode()
    sheet = upload(client, header + "B1" + "," * header.count(",")).context["roster"].sheet
    assert (len(sheet.columns), sheet.ignored) == (header.count(",") + 1, ())


def test_with_5000_participants_no_list_makes_more_queries(trial, addresses):
    client = signed_in(trial.site)
    headers = {"Authorization": f"Bearer {ApiToken.issue(trial.site, 'Count')}"}
    names = ["ward", "alerts", "studies", "study", "design", "participants", "sessions", "harms", "audit"]
    names += ["api-sessions", "api-outcomes"]
    trial.session.events.create(number=9999, t=1, kind="deviation")

    def counts():
        found = {}
        for name in names * 2:  # the first round fills Django's caches
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address_of(name, addresses), headers=headers).status_code == 200
            found[name] = sum(query["sql"].startswith("SELECT") for query in queries)
        return found

    few, study, arm = counts(), trial.study, trial.session.arm
    people = Participant.objects.bulk_create(Participant(study=study, code=f"X{n}", eligible=True) for n in range(5000))
    Identity.objects.bulk_create(Identity(participant=person, name="N") for person in people)
    Allocation.objects.bulk_create(
        Allocation(study=study, participant=p, position=n + 1, arm=arm, order=[arm.pk]) for n, p in enumerate(people)
    )
    like = Session.objects.values("arm_id", "visit_id", "rig_id", "protocol_version_id", "status_json", "outcomes")
    like = like.get(pk=trial.session.pk)
    for state in ("ended", "planned"):
        Session.objects.bulk_create(Session(participant=p, state=state, **like) for p in people[:300])
    AdverseEvent.objects.bulk_create(AdverseEvent(participant=person, severity="mild") for person in people[:300])
    assert counts() == few


def test_a_form_opened_earlier_never_undoes_a_limit_set_meanwhile(trial):
    client, address = signed_in(trial.coordinator), f"{trial.participant.get_absolute_url()}edit/"
    form = client.get(address).context["form"]
    shown = {field.name: "" if field.value() is None else field.value() for field in form}
    assert 'name="initial-most_force_n"' in str(form)
    Participant.objects.update(most_force_n=20)
    client.post(address, shown | {f"initial-{name}": value for name, value in shown.items()} | {"weight_kg": 70})
    assert Participant.objects.values_list("most_force_n", "weight_kg", "eligible").get() == (20, 70, True)


def test_an_edit_that_would_void_a_scheduled_session_is_refused(trial):
    page = signed_in(trial.operator).post(f"{trial.participant.get_absolute_url()}edit/", {"side": ""}).text
    assert ("Cancel their scheduled" in page, Participant.objects.get().side) == (True, "left")


@pytest.mark.parametrize(
    ("code", "identity", "cause"),
    [
        ("B1", {"name": "Al Bo", "record_number": "h 77341"}, "hospital number is enrolled already, as P001"),
        ("B1", {"name": "zoë  quillfeather", "born_on": WHO["born_on"]}, "name and date of birth"),
        ("", {"name": WHO["name"]}, "give them a code"),
        ("Okafor 2", {"name": "Ada Okafor"}, "cannot be erased"),
        ("MRN-445566", {"record_number": "445566"}, "cannot be erased"),
        ("", {}, "Give a code"),
        ("B1", {"born_on": date(2026, 6, 1)}, "before the birth"),
        ("", {"name": WHO["name"], "record_number": "H-2"}, None),
        ("", {"name": WHO["name"], "born_on": date(1980, 1, 1)}, None),
        ("B1", {"name": WHO["name"]}, None),
    ],
)
def test_nobody_is_enrolled_twice_or_under_a_telling_code_but_namesakes_are(trial, code, identity, cause):
    with pytest.raises(ValidationError, match=cause) if cause else nullcontext():
        assert enrolled(trial.study, identity, code=code).pk


def test_a_shared_rigs_list_names_the_study(trial):
    assert [plan.title for plan in planning.worklist(trial.rig).plans] == ["Rowing trial, Visit 1"]
