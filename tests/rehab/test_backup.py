import json
import os
import random
import subprocess
import sys
import threading
import zipfile
from datetime import UTC, datetime
from pathlib import Path

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection
from django_otp.plugins.otp_totp.models import TOTPDevice

from analytics.errors import InputError
from rehab.backup import files, making, restoring
from rehab.backup.archive import reading
from rehab.backup.making import make_backup
from rehab.backup.restoring import restore_backup
from sessions.ingest import ingest
from sessions.models import Identity, Session, Staff
from sessions.replay import replay_session
from sessions.simulated import plan_simulated_session
from sessions.summary import summarise

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def home(settings, tmp_path):
    settings.REHAB_HOME, settings.MEDIA_ROOT = tmp_path / "home", tmp_path / "home" / "files"
    settings.REHAB_HOME.mkdir()
    return settings.REHAB_HOME


@pytest.fixture
def site(clinic, records):
    """A finished session with its files, one that is still in records, and values that are easy to get wrong."""
    ingest(clinic.rig, [record.pack() for record in records])
    summarise(Session.objects.get())
    running = plan_simulated_session(clinic.rig, clinic.session.arm)
    ingest(clinic.rig, [records[1].model_copy(update={"session": str(running.pk)}).pack()])
    Identity.objects.create(participant=running.participant, name='Zoë 李 "O\'Neil"\n\\', born_on="1950-02-28")
    TOTPDevice.objects.create(user=clinic.therapist, name="phone")
    Staff.objects.update(last_login=datetime(2020, 1, 2, 3, 4, 5, 678901, UTC))
    default_storage.save("uploads/named in JSON é.csv", ContentFile(b"1,2\n"))
    return clinic


@pytest.fixture
def backup(site, tmp_path):
    make_backup(tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def everything():
    """Through today's models, which the backup itself never uses."""
    models = apps.get_models(include_auto_created=True)
    rows = {model._meta.label: list(model._base_manager.order_by("pk").values()) for model in models}
    return rows, {name: Path(default_storage.path(name)).read_bytes() for name in files.stored_names()}


def contents(path):
    with reading(path) as backup:
        manifest = backup.manifest
        rows = {label: list(backup.rows(label)) for label in manifest.tables}
        return rows, {name: backup.file(name).read() for name in manifest.files}


def rewritten(path, change):
    """A sound ZIP file, after `change(manifest, members)`."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(manifest, members)
    with zipfile.ZipFile(changed := path.with_name("changed.zip"), "w") as archive:
        for name, data in {"manifest.json": json.dumps(manifest), **members}.items():
            archive.writestr(name, data)
    return changed


def with_first_event(**values):
    def change(manifest, members):
        first, _, rest = members["tables/clinic.event.jsonl"].partition(b"\n")
        row = dict(zip(manifest["tables"]["clinic.event"]["columns"], json.loads(first), strict=True)) | values
        members["tables/clinic.event.jsonl"] = json.dumps(list(row.values())).encode() + b"\n" + rest

    return change


def change_the_site(site):
    Staff.objects.create_user("newcomer")
    default_storage.save("signals/newer.npz", ContentFile(b"newer"))
    Path(default_storage.path(f"signals/{site.session.pk}.npz")).write_bytes(b"overwritten")


def test_a_restore_brings_back_every_row_and_file_and_first_sets_aside_what_was_there(site, backup):
    before = everything()
    change_the_site(site)
    changed = everything()
    with pytest.raises(InputError, match="already holds data; add --replace"):
        restore_backup(backup)
    assert everything() == changed

    set_aside = restore_backup(backup, replace=True).set_aside
    assert everything() == before
    assert replay_session(Session.objects.get(pk=site.session.pk)).difference is None
    assert Staff.objects.create_user("next").pk > site.therapist.pk
    restore_backup(set_aside, replace=True)
    assert everything() == changed


def test_a_restore_that_fails_at_its_last_step_leaves_rows_and_files_as_they_were(site, backup, monkeypatch):
    def fail(*_, **__):
        raise OSError(28, "No space left on device")

    change_the_site(site)
    default_storage.delete("uploads/named in JSON é.csv")
    before = everything()
    monkeypatch.setattr(restoring, "migrate_to_today", fail)
    with pytest.raises(InputError, match=r"nothing was restored.*No space left"):
        restore_backup(backup, replace=True)
    assert everything() == before


def test_a_backup_is_of_one_instant_and_holds_up_no_writer(site, tmp_path, monkeypatch):
    def write():
        plan_simulated_session(site.rig, site.session.arm)
        connection.close()

    def read_rows(model, original=making.read_rows):
        yield from original(model)
        if model._meta.model_name in ("participant", "session"):
            (writer := threading.Thread(target=write)).start()
            writer.join()

    make_backup(tmp_path / "quiet.zip")
    monkeypatch.setattr(making, "read_rows", read_rows)
    make_backup(tmp_path / "busy.zip")
    assert Session.objects.count() == 4
    assert contents(tmp_path / "busy.zip") == contents(tmp_path / "quiet.zip")


def test_a_file_deleted_during_a_backup_starts_it_again_and_one_lost_before_is_named(site, tmp_path, monkeypatch):
    session = Session.objects.get(pk=site.session.pk)
    default_storage.delete(session.overview.name)

    def copy_out(backup, original=files.copy_out):
        deleting = threading.Thread(target=lambda: session.signals.delete() or connection.close())
        deleting.start()
        deleting.join()
        original(backup)

    monkeypatch.setattr(files, "copy_out", copy_out)
    assert make_backup(tmp_path / "backup.zip").missing == [session.overview.name]


def test_a_backup_from_an_earlier_release_is_migrated_as_it_is_restored(site, tmp_path):
    key = TOTPDevice.objects.get().key
    call_command("migrate", "otp_totp", "0001", verbosity=0)
    manifest = make_backup(tmp_path / "old.zip")
    assert "throttling_failure_count" not in manifest.tables["otp_totp.totpdevice"].columns
    restore_backup(tmp_path / "old.zip", replace=True)
    assert list(TOTPDevice.objects.values_list("key", "throttling_failure_count")) == [(key, 0)]


def test_a_backup_is_private_holds_no_way_in_and_overwrites_nothing_unasked(site, client, settings, home, tmp_path):
    client.force_login(site.therapist, "django.contrib.auth.backends.ModelBackend")
    make_backup(path := tmp_path / "backup.zip")
    held = str(contents(path))
    assert not any(secret in held for secret in (client.session.session_key, settings.SECRET_KEY, site.token))
    assert os.name != "posix" or path.stat().st_mode & 0o077 == 0
    for target, cause in [
        (path, "exists already"),
        (tmp_path, "is a folder"),
        (tmp_path / "missing" / "backup.zip", "cannot be written"),
        (home / "files" / "backup.zip", "among the files"),
    ]:
        with pytest.raises(InputError, match=cause):
            make_backup(target)
    make_backup(path, overwrite=True)
    assert sorted(entry.name for entry in tmp_path.iterdir()) == ["backup.zip", "home"]


def test_a_damaged_or_foreign_file_is_refused_on_one_line_and_changes_nothing(site, backup, tmp_path):
    def refusal(path):
        with pytest.raises(InputError, match=path.name) as raised:
            restore_backup(path, replace=True)
        assert "\n" not in str(raised.value)
        return str(raised.value)

    whole, odd, before = backup.read_bytes(), tmp_path / "odd.zip", everything()
    assert "cannot be read" in refusal(odd)
    middle = len(whole) // 2
    for data, cause in [
        (b"", "is empty"),
        (b"name,age\n", "not a file that `rehab backup` made"),
        (before[1][f"signals/{site.session.pk}.npz"], "is a ZIP file, but not"),
        (whole[:middle], "cut short"),
        (whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :], "is damaged"),
    ]:
        odd.write_bytes(data)
        assert cause in refusal(odd)
    for change, cause in [
        (lambda manifest, _: manifest.update(version=2), "newer rehab"),
        (lambda manifest, _: manifest["migrations"].append(["clinic", "9999_later"]), "lacks its migration"),
        (lambda manifest, _: manifest["files"].append("../secret-key"), "leads out of the data folder"),
        (lambda manifest, _: manifest["files"].append("C:/x"), "leads out of the data folder"),
        (lambda manifest, _: manifest["tables"].pop("clinic.event"), "the table clinic.event"),
        (lambda manifest, members: members.pop("files/" + manifest["files"][0]), "is missing"),
        (lambda _, members: members.update({"tables/clinic.window.jsonl": b""}), "has 0 rows"),
        (with_first_event(t="soon"), "a row of clinic.event"),
        (with_first_event(session_id="0" * 32), "points to another"),
    ]:
        assert cause in refusal(rewritten(backup, change))
    assert everything() == before


def test_no_changed_byte_is_misread(db, tmp_path):
    default_storage.save("one.txt", ContentFile(b"one"))
    make_backup(path := tmp_path / "backup.zip")
    whole, expected, chance, refused = path.read_bytes(), contents(path), random.Random(0), 0
    for _ in range(300):
        damaged = bytearray(whole)
        damaged[chance.randrange(len(whole))] ^= 1 << chance.randrange(8)
        path.write_bytes(damaged)
        try:
            assert contents(path) == expected
        except InputError:
            refused += 1
    assert refused > 100


def test_the_commands_carry_a_site_to_postgresql(backup, tmp_path, postgres_url):
    def rehab(*arguments):
        environment = {**os.environ, "REHAB_HOME": str(tmp_path / "new"), "DATABASE_URL": postgres_url}
        command = [sys.executable, "-m", "rehab", *arguments]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    assert "Restored" in rehab("restore", backup)
    assert "Backed up" in rehab("backup", tmp_path / "again.zip")
    rows, files = contents(tmp_path / "again.zip")
    assert "Restored the site from a backup of 20" in str(rows["auditlog.logentry"].pop())
    assert (rows, files) == contents(backup)
