import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from sessions.models import Link, Session, Staff, Study
from sessions.randomisation import follows_from_seed

pytestmark = pytest.mark.django_db(transaction=True)


def rehab(*arguments):
    return subprocess.run([sys.executable, "-m", "rehab", *arguments], capture_output=True, text=True)


def test_seed_runs_a_whole_visit_and_marks_all_of_it_as_simulated():
    study = Study.objects.get(slug=rehab("seed", "--participants", "1").stdout.splitlines()[-1])
    session = Session.objects.get()
    assert (study.simulated, session.simulated, session.forms_missing) == (True, True, False)
    assert (session.outcomes["repetitions"] > 10, follows_from_seed(study)) == (True, True)
    assert session.arm == session.participant.allocation.arm


def test_reset_password_prints_a_link_for_that_account_only():
    staff = Staff.objects.create_superuser("lead")
    assert Link.find(rehab("reset-password", "Lead").stdout.split("/")[-2]).staff == staff
    refused = rehab("reset-password", "nobody")
    assert (refused.returncode, refused.stderr.count("\n"), "no active account" in refused.stderr) == (2, 1, True)


def test_a_new_sites_queue_exists_before_any_worker_can_race_to_create_it(tmp_path):
    environment = {**os.environ, "REHAB_HOME": str(tmp_path), "DATABASE_URL": "", "REDIS_URL": ""}
    code = "from rehab.database import open_database; open_database()"
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)
    with closing(sqlite3.connect(tmp_path / "broker.sqlite3")) as broker:
        assert broker.execute("SELECT name FROM kombu_queue").fetchall() == [("celery",)]
