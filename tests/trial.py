"""A randomised trial with one of everything, a member in each role, and an outsider with a study of their own."""

from datetime import date
from types import SimpleNamespace

import pytest
from django.core.files.base import ContentFile
from django.test import Client

from analytics.documents import Document
from analytics.exhibits import Section, Table
from devices.protocols.protocol import Protocol
from devices.simulator.headless import run_visit
from sessions import design, enrolment, jobs, planning, randomisation
from sessions.ingest import ingest
from sessions.models import ApiToken, Identity, Job, Link, Participant, Role, Staff, Study
from sessions.reports import keeping

SHORT_VISIT = {"time_limit_s": 15, "strength_trials": 1, "long_rest_s": 1}
WHO = {"name": "Zoë Quillfeather", "born_on": date(1951, 3, 17), "record_number": "H-77341", "contact": "0555 0199"}


def new_study(name="Rowing trial", **fields):
    return design.open_study(Study(name=name, protocol="rowing", **fields), SHORT_VISIT)


def enrolled(study, identity=None, **fields):
    identity = {"record_number": f"N-{study.participants.count()}"} if identity is None else identity
    ready = {"eligible": True, "consented_on": date(2026, 1, 5), "side": "left", "sex": "female", **fields}
    return enrolment.enrol(Participant(study=study, **ready), Identity(**identity))


def paired_rig(study, name):
    rig = study.rigs.create(name=name)
    rig.token = rig.issue_token()
    return rig


def scheduled(participant, rig):
    return planning.schedule(participant, rig, date(2026, 1, 12), participant.study.visits.first())


def run(session):
    ingest(session.rig, [record.pack() for record in run_visit(session.plan())])
    jobs.run_job(session.jobs.get().pk)
    session.refresh_from_db()
    return session


def signed_in(staff):
    client = Client()
    if staff:
        client.force_login(staff, "django.contrib.auth.backends.ModelBackend")
    return client


@pytest.fixture
def trial(db):
    study, other = new_study(eligibility="Over 18\nCan sit for an hour"), new_study("Another study")
    staff = {role: Staff.objects.create_user(role) for role in [*Role.values, "outsider"]}
    for role in Role.values:
        study.memberships.create(staff=staff[role], role=role)
    other.memberships.create(staff=staff["outsider"], role=Role.ADMINISTRATOR)
    participant, rig = enrolled(study, WHO), paired_rig(study, "Gym rig")
    randomisation.randomise(participant)
    return SimpleNamespace(
        study=study,
        other=other,
        participant=participant,
        rig=rig,
        session=scheduled(participant, rig),
        site=Staff.objects.create_superuser("site"),
        **staff,
    )


@pytest.fixture
def finished(trial, settings, tmp_path):
    """Its files are in a storage of their own."""
    settings.MEDIA_ROOT = tmp_path / "files"
    run(trial.session)
    return trial


@pytest.fixture
def analysed(monkeypatch):
    """Grows by one for each analysis. Each fails while `analysed.broken` is set."""

    class Calls(list):
        broken = False

    def analyse(self, parameters, capture, real=Protocol.analyse):
        calls.append(capture)
        if calls.broken:
            raise FloatingPointError("the fit did not converge")
        return real(self, parameters, capture)

    calls = Calls()
    monkeypatch.setattr(Protocol, "analyse", analyse)
    return calls


def stale_report(study, by):
    """Far smaller than a real one, which would cost every test that walks the routes some seconds."""
    job = Job.objects.create(kind=Job.Kind.REPORT, study=study, state=Job.State.DONE)
    report = study.reports.create(kind="study", job=job, asked_by=by)
    flow = Table(title="Flow", columns=["Stage", "All"], rows=[["Enrolled", "1"]])
    sections = [Section(title="Participants", paragraphs=["One took part."], exhibits=[flow])]
    document = Document(title=study.name, facts=[("Analysed", "1")], findings=["Too few."], sections=sections)
    page, table = (keeping.store(report, ContentFile(text)) for text in (document.model_dump_json(), "participant\n"))
    job.result = {"files": {"outcomes.csv": table}, "sizes": {"outcomes.csv": 12}, "page": page, "detailed": []}
    job.result |= {"checksum": "0" * 64, "software": ""}
    job.save()
    return report


@pytest.fixture
def addresses(trial):
    """A value for every argument of every route."""
    study, participant = trial.study, trial.participant
    run(trial.session)
    scheduled(participant, trial.rig)
    participant.notes.create(author=trial.therapist, session=trial.session, text="Tired after the bus ride.")
    event = participant.adverse_events.create(description="A sore shoulder.", severity="mild", relation="possible")
    path = Link.issue(Link.Purpose.INVITATION, study=study, role=Role.THERAPIST, issued_by=trial.administrator)
    ApiToken.issue(trial.coordinator, "Script")
    channel = {
        "number": 1,
        "name": "Biceps",
        "emg": True,
        "rate_hz": 1000,
        "samples": 9000,
        "unit": "mV",
        "sketch": "0,15 150,15",
    }
    found = {"format": "EDF", "channels": [channel], "warnings": [], "why_no_rate": None}
    inspection = Job.objects.create(kind=Job.Kind.INSPECTION, study=study, state=Job.State.DONE, result=found)
    return {
        "upload_id": participant.uploads.create(job=inspection).pk,
        "slug": study.slug,
        "participant_id": participant.pk,
        "session_id": trial.session.pk,
        "event_id": event.pk,
        "arm_id": study.arms.first().pk,
        "visit_id": study.visits.first().pk,
        "number": 1,
        "job_id": Job.objects.create(kind=Job.Kind.PREVIEW, study=study, state=Job.State.DONE).pk,
        "report_id": stale_report(study, trial.coordinator).pk,
        "name": "outcomes.csv",
        "rig_id": trial.rig.pk,
        "link_id": study.links.get().pk,
        "staff_id": trial.operator.pk,
        "token_id": trial.coordinator.api_tokens.get().pk,
        "token": path.split("/")[2],
    }
