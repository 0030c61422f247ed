"""`python tests/stored/make.py` writes this release's set of stored data beside itself. All of it is simulated.

A set is never made again once its release is out. This file imports nothing from the tests, so that it also runs
against an installed release.
"""

import asyncio
import itertools
import json
import os
import shutil
import socket
import sys
import tempfile
import zipfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

FINISHED_S, CUT_OFF_S = 8, 2
"""Signals take 20 kB a second. The first is long enough for a window and a change of level."""


def fill_site(journal_file):
    """One session is finished, one has reached the server only in part, and one is planned."""
    from django.utils import timezone

    from sessions import design, jobs, planning
    from sessions.ingest import ingest
    from sessions.models import AdverseEvent, Identity, Note, Participant, Rig, Session, Staff, Study
    from sessions.randomisation import randomise

    study = Study(name="Stored trial", slug="stored", protocol="rowing", simulated=True, seed="simulated")
    design.open_study(study, {"trial_s": 5, "time_limit_s": FINISHED_S})
    study.arms.filter(rule="fixed").delete()  # its break would be half a minute of signals
    staff = Staff.objects.create_user("coordinator")  # with no password
    study.memberships.create(staff=staff, role="administrator")
    rig = Rig.objects.create(name="Simulator", simulated=True)  # with no token
    rig.studies.add(study)
    sessions = []
    for number in (1, 2, 3):
        measures = {"sex": "female", "age_years": 40, "height_cm": 165, "weight_kg": 60, "side": "right"}
        person = Participant.objects.create(
            study=study, code=f"SIM-{number}", eligible=True, consented_on=timezone.localdate(), **measures
        )
        randomise(person)
        session = planning.schedule(person, rig, timezone.localdate(), study.visits.first())
        Session.objects.filter(pk=session.pk).update(given_mvc_eq_ns_m=500)
        sessions.append(Session.objects.get(pk=session.pk))
    finished, unsent, planned = sessions
    Identity.objects.create(participant=finished.participant, name="Simulated, Ñ 一")
    Note.objects.create(participant=finished.participant, session=finished, author=staff, text="A <simulated> note")
    AdverseEvent.objects.create(
        participant=finished.participant, description="Simulated", severity="mild", relation="unrelated"
    )
    sent = asyncio.run(fill_journal(journal_file, finished.plan(), unsent.plan(), planned.plan()))
    assert not ingest(rig, sent).rejected
    jobs.run_job(finished.jobs.get().pk)
    finished.refresh_from_db()
    assert finished.intact
    ids = {"finished": str(finished.pk), "unsent": str(unsent.pk), "planned": str(planned.pk)}
    return {**ids, "outcomes": finished.outcomes, "events": finished.events.count()}


def run(plan, stop_at_s=float("inf")):
    """A therapist stops it once the rig has run for that long."""
    from devices.messages.commands import Command
    from devices.simulator.headless import simulated_rig

    rig = simulated_rig()
    rig.turn(0)
    rig.open_session(plan)
    for cycle in itertools.count(1):
        if cycle == stop_at_s * 10:
            rig.submit(Command(action="stop", source="therapist"))
        rig.turn(cycle / 10)
        if record := rig.take_record(due=cycle % 5 == 0):
            yield record
            if record.last:
                return


async def fill_journal(file, finished, unsent, planned):
    """Returns the records that count as sent."""
    from devices.journal import Journal

    with closing(Journal(file)) as journal:
        await journal.keep_plans((planned,))
        sent = await journal.append(list(run(finished)))
        sent += (await journal.append(list(run(unsent, CUT_OFF_S))))[:1]
        await journal.prune([entry.position for entry in sent])
    return [entry.packed for entry in sent]


def texts(path):
    """The bytes of a file, and of all that is packed in it."""
    yield path.read_bytes()
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            yield from map(archive.read, archive.namelist())


def main():
    target = Path(__file__).with_name(f"{version('rehab')}.zip")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ.update(REHAB_HOME=str(folder / "home"), DATABASE_URL="", REDIS_URL="", REHAB_SECRET_KEY="unused")
        from django.db import connections

        from rehab.database import open_database

        open_database()
        from rehab.backup.making import make_backup

        expected = fill_site(folder / "journal.sqlite3")
        (folder / "expected.json").write_text(json.dumps(expected, indent=2), encoding="utf-8")
        make_backup(folder / "backup.zip")
        connections.close_all()
        for queue in (folder / "home").glob("broker.sqlite3*"):  # it names the host, and a job's row is the truth
            queue.unlink()
        words = map(os.fsencode, (name, sys.prefix, Path.cwd(), Path.home(), socket.gethostname()))
        private = [word for word in words if len(word) > 4]  # a shorter one turns up in any signal
        for path in filter(Path.is_file, folder.rglob("*")):
            told = {word for text in texts(path) for word in private if word in text}
            assert not told, f"{path} holds {told}"
        shutil.make_archive(str(target.with_suffix("")), "zip", folder)
    print(f"{target.name}: {target.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
