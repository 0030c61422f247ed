"""Searches every exported byte for what must stay out."""

import re
import zipfile
from datetime import date

from sessions import enrolment
from sessions.exports import Disclosure, sessions_to_export, write_bdf, write_tables
from tests.sessions.exports.studies import rows_of, write_bids
from tests.trial import WHO

TODAY = f"{date.today():%Y-%m-%d|%d\\.%m\\.%y|%d-%b-%Y}"  # noqa: DTZ011
SECRETS = {
    "identity": f"Quillfeather|{WHO['record_number']}|{WHO['contact']}|1921-03|MAR-1921",
    "free_text": "MARK",
    "dates": rf"2019-03|MAR-2019|\.03\.19|14[:.]47[:.]53|{TODAY}",
}


def export_everything(study, folder, disclosure):
    write_tables(study, folder / "tables", disclosure)
    write_bids(study, folder / "bids", disclosure)
    for number, session in enumerate(sessions_to_export(study)):
        write_bdf(session, folder / f"{number}.bdf", disclosure)


def leaks(folder):
    """For each kind of secret, the suffixes of the files that hold one."""
    found = {}
    for path in filter(lambda path: path.is_file(), folder.rglob("*")):
        content = str(path.relative_to(folder)).encode() + path.read_bytes()
        if path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as archive:
                members = archive.infolist()
                content = b"".join(archive.read(m) + str(date(*m.date_time[:3])).encode() for m in members)
        for kind, pattern in SECRETS.items():
            if re.search(pattern.encode(), content):
                found.setdefault(kind, set()).add(path.suffix)
    return found


def test_each_secret_leaves_only_when_it_is_asked_for(marked, tmp_path):
    export_everything(marked.study, tmp_path / "default", Disclosure())
    assert leaks(tmp_path / "default") == {}
    for kind in SECRETS:
        export_everything(marked.study, tmp_path / kind, Disclosure(**{kind: True}))
        assert leaks(tmp_path / kind) == {kind: {".csv", ".xlsx", ".tsv", ".bdf"}}

    [person] = rows_of(tmp_path / "default/tables/participants.csv")
    [subject] = rows_of(tmp_path / "default/bids/participants.tsv")
    assert (marked.person.age_years, person["age_years"], subject["age"]) == (97, "89", "89")
    [scan, _] = rows_of(tmp_path / "default/bids/sub-P001/ses-01/sub-P001_ses-01_scans.tsv")
    assert scan["acq_time"] == "1900-01-08T00:00:00"


def test_an_erasure_outranks_a_request_and_keeps_the_coded_data(marked, tmp_path):
    enrolment.erase(marked.person)
    export_everything(marked.study, tmp_path, Disclosure(identity=True, free_text=True))
    assert leaks(tmp_path) == {}
    [person] = rows_of(tmp_path / "tables/participants.csv")
    assert (person["erased"], person["name"], person["sex"]) == ("1", "", "female")
    assert len(rows_of(tmp_path / "tables/sessions.csv")) == 3
