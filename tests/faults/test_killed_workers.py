"""Real workers are killed in the middle of an export. A pipe in place of a signal file holds them there until then."""

import os
import sys
import zipfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil
import pytest
from django.core.files.storage import default_storage

from sessions.models import Job
from sessions.reports import asking
from tests.product import running, wait_until
from tests.reporting import another
from tests.trial import run

pytestmark = pytest.mark.django_db(transaction=True)


@contextmanager
def two_workers(request):
    with ExitStack() as stack:
        yield [stack.enter_context(running("worker")).process.pid for _ in range(2)]


@contextmanager
def a_pool_on_redis(request):
    """The test's own messages go to another broker, as good as lost."""
    command = [sys.executable, "-m", "celery", "--quiet", "-A", "rehab.celery", "worker", "--concurrency=2"]
    settings = {"REDIS_URL": request.getfixturevalue("redis_url"), "DJANGO_SETTINGS_MODULE": "rehab.settings"}
    with psutil.Popen([*command, "--without-mingle"], env={**os.environ, **settings}) as pool:
        try:
            wait_until(lambda: len(pool.children()) == 2)
            yield [child.pid for child in pool.children()]
        finally:
            for process in [pool, *pool.children()]:
                process.kill()


@pytest.mark.parametrize("workers", [two_workers, a_pool_on_redis])
def test_a_job_stays_with_a_live_worker_and_outlasts_a_killed_one(trial, workers, request):
    signals = Path(run(trial.session).signals.path)
    os.mkfifo(pipe := signals.with_stem(f"{signals.stem}-pipe"))
    request.addfinalizer(pipe.unlink)
    stuck = another(trial, signals=f"signals/{pipe.name}", outcomes=None)
    with workers(request) as started:
        report = asking.ask("bids", trial.study, trial.coordinator)
        part = Job.objects.filter(parent=report.job, arguments__session=str(stuck.pk))
        first = wait_until(part.filter(state="running").first)
        wait_until(lambda: (part.get().heard_at - first.heard_at).total_seconds() > 4)  # longer than a sweep takes
        parts = sorted(report.job.parts.values_list("state", "attempts"))
        assert (part.get().worker, parts) == (first.worker, [("done", 1), ("running", 1)])

        pipe.unlink()
        pipe.hardlink_to(signals)
        victim = psutil.Process(int(first.worker.rpartition(":")[2]))
        assert victim.pid in started
        victim.kill()
        victim.wait(60)
        wait_until(lambda: not Job.objects.get(report=report).pending)
        wait_until(lambda: sum(name.startswith(report.stem.hex) for name in default_storage.listdir("reports")[1]) == 1)
    report.refresh_from_db()
    with default_storage.open(report.files["rowing-trial-bids.zip"]) as file, zipfile.ZipFile(file) as archive:
        assert sorted(name[:8] for name in archive.namelist() if name.endswith(".bdf")) == ["sub-P001", "sub-P002"]
