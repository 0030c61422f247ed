import io
from pathlib import Path

import numpy as np
import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from analytics.readers import join_recordings, read_recording
from analytics.recording import Channel, Recording
from sessions import enrolment, hindsight, jobs
from sessions.exports import Disclosure, write_bdf
from sessions.models import Job, Session, Upload
from sessions.recordings import session_from
from sessions.signal_file import read_signals
from tests.trial import run, scheduled, signed_in

NEW = "/studies/rowing-trial/recordings/new/"


def noise(seconds, seed=0):
    """One column, with no time and no rate."""
    np.savetxt(text := io.BytesIO(), np.random.default_rng(seed).normal(size=1000 * seconds), "%.3f", header="EMG")
    return text.getvalue()


def work():
    jobs.run_job(Job.objects.get(state="queued").pk)


def upload(client, **files):
    sent = [SimpleUploadedFile(f"{name}.csv", content) for name, content in files.items()]
    page = client.post(NEW, {"participant": "p001", "trials": sent}).url
    work()
    return page


def analyse(client, page, **choices):
    client.post(page, {"channels": client.get(page).context["form"]["channels"].value(), "mains_hz": 50, **choices})
    work()
    return Session.objects.filter(rig=None).first()


@pytest.fixture
def therapist(trial, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return signed_in(trial.therapist)


def test_a_real_recording_becomes_a_session_and_what_if_agrees_with_it(therapist, recordings):
    page = upload(therapist, Quillfeather=(recordings / "biceps_curls.csv").read_bytes())
    session = analyse(therapist, page)
    assert therapist.get(page).url == session.get_absolute_url()
    assert "Fatigue first detected" in therapist.get(session.get_absolute_url()).text

    def onset_s(**asked):
        return therapist.get(f"/sessions/{session.pk}/what-if/", asked).json()["courses"][0]["onset_s"]

    assert onset_s(detector="sequential") == session.outcomes["first_detected_fatigue_s"] > 0
    assert (onset_s(detector="published"), onset_s(detector="sequential", threshold=50)) == (90, None)
    assert "50" in therapist.get(f"/sessions/{session.pk}/what-if/?detector=sequential&threshold=99").json()["error"]
    assert default_storage.listdir("uploads") == ([], [])
    assert "Quillfeather" not in str([list(rows.values()) for rows in (Upload.objects, Job.objects, session.events)])


def test_a_missing_rate_is_asked_for_and_trials_are_joined_in_the_order_of_their_names(therapist):
    page = upload(therapist, trial10=noise(30, seed=1), trial2=noise(25))
    assert "required" in therapist.post(page, {"channels": "EMG", "mains_hz": 50}).text
    session = analyse(therapist, page, rate_hz=1000)
    second_second = np.loadtxt(io.BytesIO(noise(25)))[1000:2000]
    assert session.status.active_s == 53
    assert read_signals(session).emg[:1000, 0] == pytest.approx(second_second)


def test_a_refusal_names_its_cause_and_the_file_can_be_read_another_way(therapist):
    page = upload(therapist, short=noise(50))
    assert analyse(therapist, page, rate_hz=2000) is None
    assert "short.csv: too short" in therapist.get(page).text
    assert analyse(therapist, page, rate_hz=1000).status.active_s == 50


def test_a_file_that_is_no_recording_says_so_and_erasure_deletes_it(trial, therapist, settings):
    page = therapist.get(upload(therapist, letter=b"%PDF-1.7\n\0\0\0")).text
    assert ("letter.csv: " in page, "Analyse" in page) == (True, False)
    enrolment.erase(trial.participant)
    assert (list(Path(settings.MEDIA_ROOT, "uploads").iterdir()), Job.objects.count()) == ([], 0)


def test_channels_may_differ_in_rate_and_length(trial):
    random = np.random.default_rng(0)
    channels = (
        Channel("Fast", random.normal(size=120_000), 2000, "mV"),
        Channel("Slow", random.normal(size=50_000), 1000, "V"),
    )
    with session_from(Recording("two", channels), trial.participant, 50, []) as session:
        assert read_signals(session).emg.shape == (120_000, 2)
    assert [muscle["quality"] for muscle in session.windows.last().muscles] == ["good", "gap"]
    assert [event.data["unit"] for event in session.events.filter(kind="channel")] == ["mV", "V"]


def test_a_baseline_well_under_the_earlier_ones_is_pointed_out(trial):
    earlier, later = run(trial.session), run(scheduled(trial.participant, trial.rig))
    for session, baseline_hz in ((earlier, 80), (later, 66)):
        session.events.create(number=9999, t=9, kind="baseline", data={"muscle": "Biceps", "baseline_hz": baseline_hz})
    assert hindsight.arrived_tired(earlier) == []
    assert "may have arrived tired" in signed_in(trial.therapist).get(later.get_absolute_url()).text


def test_a_channel_is_kept_under_its_new_name_and_a_wrong_analysis_can_be_deleted(
    trial, therapist, django_capture_on_commit_callbacks
):
    page = upload(therapist, trial=noise(50).replace(b"EMG", b"EMG Quillfeather"))
    session = analyse(therapist, page, rate_hz=1000, **{"muscle-1": "Biceps"})
    kept = str([list(rows.values()) for rows in (Job.objects, Session.objects, session.events)])
    assert ("Biceps" in kept, "Quillfeather" in kept) == (True, False)
    assert "never deleted" in therapist.post(f"/sessions/{trial.session.pk}/delete/").text
    with django_capture_on_commit_callbacks(execute=True):
        therapist.post(f"/sessions/{session.pk}/delete/")
    assert (Session.objects.get(), default_storage.listdir("signals")) == (trial.session, ([], []))


def test_an_exported_simulated_session_stays_simulated_when_it_is_uploaded(trial, therapist, tmp_path):
    write_bdf(run(trial.session), exported := tmp_path / "session.bdf", Disclosure())
    recording = read_recording(exported)
    assert (recording.simulated, join_recordings([recording] * 4).simulated) == (True, True)
    page = upload(therapist, **dict.fromkeys(["one", "two", "three", "four"], exported.read_bytes()))
    assert "marked as simulated" in therapist.get(page).text
    assert (analyse(therapist, page).simulated, trial.study.simulated) == (True, False)
