import random
import uuid
from unittest.mock import Mock

import pytest
from django.core.exceptions import ValidationError
from django.db import OperationalError

from devices.simulator.headless import simulate
from devices.trace import Trace
from sessions import jobs
from sessions.ingest import ingest, ingest_together
from sessions.models import Job, Rig, Session
from sessions.signal_file import read_signals
from sessions.simulated import plan_simulated_session
from sessions.summary import summarise


def send(clinic, records, rig=None):
    receipt = ingest(rig or clinic.rig, [record.pack() for record in records])
    clinic.session.refresh_from_db()
    return receipt


def finish(clinic):
    jobs.run_job(Job.objects.get().pk)
    clinic.session.refresh_from_db()


def test_records_twice_and_out_of_order_give_exactly_what_was_journalled(clinic, records):
    arrivals = records * 2
    random.Random(0).shuffle(arrivals)
    for start in range(0, len(arrivals), 3):
        assert send(clinic, arrivals[start : start + 3]).rejected == []
    finish(clinic)
    stored, journalled = read_signals(clinic.session), Trace.of(records, 3)
    for name in ("emg", "motion", "cycles"):
        assert getattr(stored, name).tobytes() == getattr(journalled, name).tobytes()
    assert stored.commands == journalled.commands
    assert list(clinic.session.events.values_list("t", "kind")) == [(e.t, e.kind) for r in records for e in r.events]
    assert (clinic.session.windows.count(), clinic.session.status.ended) == (11, "time_limit")


def test_the_summary_equals_the_simulations_and_a_late_copy_changes_nothing(clinic, records):
    send(clinic, records)
    finish(clinic)
    assert clinic.session.outcomes == pytest.approx(simulate(clinic.session.plan()).outcomes)
    assert (send(clinic, records).rejected, clinic.session.records.count(), Job.objects.count()) == ([], 0, 1)


def test_two_workers_on_one_session_keep_its_signals(clinic, records):
    send(clinic, records)
    for copy in [Session.objects.get(), Session.objects.get()]:
        summarise(copy)
    assert read_signals(Session.objects.get()).emg.tobytes() == Trace.of(records, 3).emg.tobytes()


def test_no_summary_is_made_while_a_record_is_missing(clinic, records):
    send(clinic, records[:2] + records[3:])
    assert (clinic.session.state, Job.objects.count()) == ("ended", 0)
    send(clinic, [records[2]])
    assert Job.objects.count() == 1


def test_a_rig_writes_only_to_its_own_sessions(clinic, records):
    receipt = send(clinic, records[:1], Rig.objects.create(name="Another"))
    assert (receipt.rejected, clinic.session.records_stored) == ([(0, "its session is not this rig's")], 0)


def test_many_rigs_are_stored_together_in_as_many_queries_as_one(clinic, records, django_assert_max_num_queries):
    rigs = [Rig.objects.create(name=f"Rig {number}") for number in range(8)]
    sessions = [plan_simulated_session(rig, clinic.session.arm) for rig in rigs]

    def deliveries(number):
        own = (records[number].model_copy(update={"session": str(session.pk)}).pack() for session in sessions)
        return [(rig, [packed]) for rig, packed in zip(rigs, own, strict=True)]

    ingest_together(deliveries(0))
    trespass = (clinic.rig, deliveries(2)[0][1])
    unknown = (clinic.rig, [records[1].model_copy(update={"session": str(uuid.uuid4())}).pack()])
    with django_assert_max_num_queries(7):
        *receipts, refused, left = ingest_together([*deliveries(1), trespass, unknown])
    assert [list(receipt.updates) for receipt in receipts] == [[str(session.pk)] for session in sessions]
    assert (refused.rejected, left) == ([(0, "its session is not this rig's")], None)
    stored = Session.objects.filter(rig__in=rigs)
    assert [(s.records_stored, s.records.count(), s.status) for s in stored] == [(2, 2, records[1].status)] * 8


def test_a_bad_record_is_rejected_alone(clinic, records):
    cut_short = records[1].model_copy(update={"emg": records[1].emg[:-4]})
    receipt = ingest(clinic.rig, [b"\xc1", records[0].pack(), cut_short.pack()])
    assert [index for index, _ in receipt.rejected] == [0, 2]
    assert clinic.session.records.count() == 1


def test_a_job_cut_short_is_run_again_and_a_failure_is_kept_readable(clinic, records, settings, tmp_path):
    send(clinic, records)
    Job.objects.update(state="running")
    jobs.requeue_unfinished()
    settings.MEDIA_ROOT = tmp_path / "a file"
    settings.MEDIA_ROOT.touch()
    finish(clinic)
    assert (Job.objects.get().state, clinic.session.records.count()) == ("failed", len(records))
    assert "Not a directory" in Job.objects.get().error


def test_a_job_that_loses_the_database_is_run_again(clinic, records, monkeypatch):
    send(clinic, records)
    with monkeypatch.context() as patch:
        patch.setattr("sessions.summary.summarise", Mock(side_effect=OperationalError("the server closed the link")))
        finish(clinic)
    assert Job.objects.get().state == "queued"
    finish(clinic)
    assert (Job.objects.get().state, clinic.session.outcomes["active_s"]) == ("done", 70)


def test_a_used_protocol_version_never_changes(clinic):
    version = clinic.session.protocol_version
    version.parameters["step_percent"] = 1
    with pytest.raises(ValidationError, match="has been used"):
        version.save()
