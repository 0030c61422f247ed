"""The staff's pages for a protocol other than rowing."""

import io
from datetime import date

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from sessions import design, planning
from sessions.models import Staff, Study
from tests.devices.protocols.wrist_signals import MUSCLES, wrist_test
from tests.frontend.test_recordings import analyse, work
from tests.protocols import QUICK
from tests.trial import enrolled, paired_rig, run, signed_in


@pytest.fixture
def client(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return signed_in(Staff.objects.create_superuser("site"))


def patient_of(protocol):
    return enrolled(design.open_study(Study(name="Clinic", protocol=protocol, design="care"), QUICK[protocol]))


@pytest.mark.parametrize("kind", ["parallel", "crossover"])
def test_a_protocol_with_one_arm_cannot_be_randomised(client, kind):
    asked = {"name": "Curls", "preset": "curls/published"}
    assert "has one arm, so there is nothing to randomise" in client.post("/new-study/", asked | {"design": kind}).text
    assert not Study.objects.exists()
    client.post("/new-study/", asked | {"design": "care"})
    assert Study.objects.get().protocol == "curls"


def test_an_upload_with_kinematics_gets_the_protocols_own_analysis(client):
    patient, planted = patient_of("wrist-test"), wrist_test(np.linspace(150, 120, 21))
    angle_deg = np.repeat(np.degrees(planted.signals["angle_rad"]), 10)
    header = ",".join([*MUSCLES, "Angle (deg)"])
    np.savetxt(text := io.BytesIO(), np.column_stack([planted.emg, angle_deg]), "%.4f", ",", header=header, comments="")
    sent = {"participant": patient.code, "trials": SimpleUploadedFile("wrist.csv", text.getvalue())}
    page = client.post("/studies/clinic/recordings/new/", sent).url
    work()
    session = analyse(client, page, rate_hz=1000)
    work()
    session.refresh_from_db()
    assert session.outcomes["frequency_fall_percent"] == pytest.approx(20, abs=2)
    assert session.outcomes["mean_speed_deg_s"] == pytest.approx(96, rel=0.1)
    assert "Wrist fatigue test: the analysis" in client.get(session.get_absolute_url()).text


def test_a_participants_page_shows_their_protocols_own_outcomes(client):
    patient = patient_of("curls")
    session = run(
        planning.schedule(patient, paired_rig(patient.study, "Rig"), date(2026, 1, 12), arm=patient.study.arms.get())
    )
    page = client.get(patient.get_absolute_url())
    assert "MVC-Eq" not in page.text
    assert ">7.5 kg</td>" in page.text
    charts = {chart["title"]: chart for chart in page.context["progress"]}
    assert charts["Slope of median frequency"]["points"][0]["value"] == session.outcomes["mdf_slope_hz_min"]
