import os
import socket
from datetime import timedelta

import pytest
from django.utils import timezone

from sessions import jobs, leases
from sessions.models import Job
from sessions.reports import asking
from sessions.reports.asking import Progress
from tests.reporting import another, made, stored


def running(worker, silent_s, attempts=1):
    heard_at = timezone.now() - timedelta(seconds=silent_s)
    return Job.objects.create(kind="summary", state="running", worker=worker, heard_at=heard_at, attempts=attempts)


def run_next(kind):
    jobs.run_job(Job.objects.filter(kind=kind, state="queued").earliest("pk").pk)


def test_only_a_job_whose_worker_has_gone_is_queued_again(db):
    alive = f"{socket.gethostname()}:{os.getpid()}"
    rows = [running(alive, 30), running("elsewhere:1", 30), running(alive, 90), running("elsewhere:1", 90, attempts=5)]
    jobs.requeue_unfinished()
    assert [Job.objects.get(pk=row.pk).state for row in rows] == ["running", "running", "queued", "failed"]
    assert Job.objects.get(state="failed").error == "the worker died on it 5 times"


def test_a_worker_that_lost_its_lease_cannot_end_the_job(db, monkeypatch):
    def overtaken(job):
        Job.objects.update(heard_at=None)
        jobs.requeue_unfinished()
        assert (leases.claim(job.pk).attempts, leases.claim(job.pk)) == (2, None)
        return "too late"

    monkeypatch.setattr("sessions.summary.summarise_job", overtaken)
    jobs.run_job(jobs.start(Job.Kind.SUMMARY).pk)
    assert list(Job.objects.values_list("state", "result")) == [("running", None)]


def test_a_summary_goes_ahead_of_a_reports_parts_and_the_bar_follows_them(finished):
    ended = [another(finished) for _ in range(3)][-1]
    report = asking.ask("tables", finished.study, finished.operator)
    assert Progress.of(report.job) == Progress(0, 0, "Waiting for a worker", idle=True)
    run_next("report")
    run_next("part")
    assert Progress.of(Job.objects.get(report=report)).words == "1 of 3 sessions done"

    summary = jobs.start(Job.Kind.SUMMARY, session=ended)
    order, claim = [], leases.claim
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(leases, "claim", lambda pk: order.append(Job.objects.get(pk=pk).kind) or claim(pk))
        jobs.run_queued()
    assert order == ["summary", "part", "part", "report"]
    assert {Job.objects.get(pk=job.pk).state for job in (summary, report.job)} == {"done"}


def test_a_cancelled_job_does_no_more_and_leaves_no_file(
    finished, analysed, settings, django_capture_on_commit_callbacks
):
    another(finished, started_at=timezone.now())  # the later part, and the only one that needs an analysis
    report = asking.ask("bids", finished.study, finished.operator)
    run_next("report")
    run_next("part")
    assert len(stored(settings, "reports")) == 1
    with django_capture_on_commit_callbacks(execute=True):
        asking.cancel(report, finished.operator)
    jobs.requeue_unfinished()
    jobs.run_queued()
    assert (Job.objects.get(report=report).state, analysed, stored(settings, "reports")) == ("cancelled", [], [])


def test_an_export_fails_in_words_for_a_lost_signal_file_but_not_for_a_failed_analysis(finished, analysed, settings):
    analysed.broken = True
    another(finished)
    assert made("bids", finished.study, finished.operator).job.state == "done"
    another(finished, signals="signals/lost.npz")
    job = made("bids", finished.study, finished.operator).job
    assert job.state == "failed"
    assert job.error.startswith("Visit 1 of P003 on Gym rig could not be exported: the stored file lost.npz is")
    assert len(stored(settings, "reports")) == 1
