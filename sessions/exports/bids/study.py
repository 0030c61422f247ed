"""The files at the top of a data set and of each subject. No signal is read."""

from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from sessions.exports.bids.files import UNKNOWN, session_id, write_json, write_table
from sessions.exports.bids.session import ENROLMENT
from sessions.exports.disclosure import Disclosure
from sessions.exports.selection import sessions_to_export, simulation_notice, subject_label
from sessions.exports.tables import people
from sessions.exports.tables.columns import Column
from sessions.exports.tables.sessions import entries, sessions
from sessions.models import Study

BIDS_VERSION = "1.11.1"

_README = """\
{title}

{notice}EMG and kinematics of the protocol "{protocol}", exported by rehab {version}.

Each session holds its whole recording, with calibration and rests. In events.tsv, the rows of type "exercise" mark the
active time. The EMG is as the amplifier or file gave it. BDF has no mark for a lost sample, so the last value is
held, and an annotation BAD_missing says where. BAD_padding marks what fills the last record.

EMG, motion and events share one clock, which starts at the first sample of EMG. The motion was interpolated onto it.
A session without samples has only its events, under beh/.

participants.tsv lists those who have a session here, and marks withdrawals. Each subject's sessions.tsv has the
outcomes, and marks the sessions that are excluded from analysis. The software stores nothing about electrodes, hardware
or the institution, so those fields are n/a. Add them, the authors and a licence before sharing.

{disclosure}{dates}
"""


def write_bids_study(study: Study, folder: Path, disclosure: Disclosure) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    _describe(study, folder, disclosure)
    chosen = sessions_to_export(study)
    subjects = study.participants.filter(pk__in=chosen.values("participant"))
    if not subjects.exists():
        return
    table = people.participants(study, disclosure, subjects)
    label = Column("participant_id", "The subject's folder.", lambda row: f"sub-{subject_label(row.participant)}")
    columns = [replace(column, name="age") if column.name == "age_years" else column for column in table.columns]
    write_table(folder / "participants.tsv", replace(table, columns=[label, *columns]), disclosure)

    table = sessions(study, chosen)
    label = Column("session_id", "The session's folder.", lambda entry: session_id(entry.number))
    shared = {column.name for column in columns}  # BIDS forbids a name in both files
    columns = [
        replace(column, name=f"session_{column.name}") if column.name in shared else column
        for column in table.columns
        if column.name not in ("participant", "session")
    ]
    for participant in subjects.iterator():
        subject = f"sub-{subject_label(participant)}"
        (folder / subject).mkdir(exist_ok=True)
        own = replace(table, columns=[label, *columns], rows=entries(chosen.filter(participant=participant)))
        write_table(folder / subject / f"{subject}_sessions.tsv", own, disclosure)


def _describe(study: Study, folder: Path, disclosure: Disclosure) -> None:
    notice = simulation_notice(study)
    title = f"{study.name} ({'simulated' if study.simulated else 'partly simulated'} data)" if notice else study.name
    software = {"Name": "rehab", "Version": version("rehab")} | ({"Description": notice} if notice else {})
    description = {
        "Name": title,
        "BIDSVersion": BIDS_VERSION,
        "DatasetType": "raw",
        "License": UNKNOWN,
        "GeneratedBy": [software],
        "SourceDatasets": [],
    }
    write_json(folder / "dataset_description.json", description)
    shift = f"\nEach subject's dates are shifted, so that they enrolled on {ENROLMENT}. Times of day are left out."
    readme = _README.format(
        title=title,
        notice=notice and f"{notice}\n\n",
        protocol=study.definition.title,
        version=software["Version"],
        disclosure=disclosure,
        dates="" if disclosure.dates else shift,
    )
    (folder / "README").write_text(readme, encoding="utf-8")
