"""EMG-BIDS, before the official validator."""

import itertools
import json
import os
import subprocess
from dataclasses import replace
from importlib.resources import files

import numpy as np
import pytest
from deno import find_deno_bin

from analytics.readers import read_recording
from devices.messages.records import Record, Status
from devices.motion import TIME
from devices.simulator.headless import run_session, simulated_rig
from sessions.captures import capture_of
from sessions.exports import Disclosure, write_bdf, write_tables
from sessions.exports.selection import subject_label
from sessions.signal_file import read_signals, write_signals
from tests.protocols import QUICK
from tests.sessions.exports.studies import Script, faulted, planned, rows_of, stored, uploaded, write_bids
from tests.trial import enrolled, new_study

pytestmark = pytest.mark.django_db
UNKNOWABLE = {"NO_AUTHORS Authors", "TOO_FEW_AUTHORS", "JSON_KEY_RECOMMENDED HEDVersion"}


def validate(folder):
    """The codes of the warnings, and of the errors with their files. The validator is not allowed the network."""
    bundle = files("bids_validator_deno") / "bids-validator.js"
    command = [find_deno_bin(), "run", "--allow-read", "--allow-env", "--allow-sys", bundle, folder, "--json"]
    environment = os.environ | {"DENO_NO_UPDATE_CHECK": "1", "DENO_DIR": str(folder.parent / "deno")}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert done.stdout, done.stderr
    found = {"error": set(), "warning": set()}
    for issue in json.loads(done.stdout)["issues"]["issues"]:
        where = issue.get("location") if issue["severity"] == "error" else None
        found[issue["severity"]].add(" ".join(filter(None, [issue["code"], issue.get("subCode"), where])))
    return found


def test_the_official_validator_finds_no_error_but_the_one_that_is_planted(marked, tmp_path):
    joint = stored(planned("wrist-test", QUICK["wrist-test"] | {"time_limit_s": 10}))
    joint.participant, joint.arm = enrolled(marked.study, code="Ж/é"), None  # so that one run checks a joint too
    joint.save()
    folder = write_bids(marked.study, tmp_path / "set", Disclosure(identity=True, free_text=True))
    sidecar, *_ = sorted(folder.rglob("*_emg.json"))
    sidecar.write_text(sidecar.read_text().replace("EMGReference", "Reference"))
    planted = f"SIDECAR_KEY_REQUIRED EMGReference /{sidecar.with_suffix('.bdf').relative_to(folder).as_posix()}"
    assert validate(folder) == {"error": {planted}, "warning": UNKNOWABLE}


def test_emg_motion_and_events_of_a_whole_visit_are_on_one_clock(trial, tmp_path):
    session = stored(trial.session, script=Script({4: ("pause", {})}))
    trace = read_signals(session)
    slow = 1.002  # the robot's clock against the amplifier's
    cycles, motion = trace.cycles.copy(), trace.motion.copy()
    cycles["at_s"], motion[:, TIME] = 0.3 + slow * cycles["at_s"], 0.3 + slow * motion[:, TIME]
    write_signals(session, replace(trace, cycles=cycles, motion=motion))
    session.save()
    folder = write_bids(trial.study, tmp_path) / "sub-P001/ses-01"

    emg = read_recording(next(folder.rglob("*.bdf"))).emg[0]
    assert np.abs(emg.samples[: len(trace.emg)] - trace.emg[:, 0]).max() < 0.001
    x_m = np.genfromtxt(next(folder.rglob("*_motion.tsv")), usecols=0)
    expected = np.interp(np.arange(len(x_m)) / 100, trace.motion[:, TIME], trace.motion[:, 1])
    assert np.ptp(expected) > 0.1
    assert x_m == pytest.approx(expected, abs=1e-3)

    events = rows_of(next(folder.glob("emg/*_events.tsv")))

    def spans(kind):
        return [
            (float(e["onset"]), float(e["onset"]) + float(e["duration"])) for e in events if e["trial_type"] == kind
        ]

    before, after = spans("exercise")
    exercising = np.repeat(trace.cycles["exercising"], trace.cycles["emg_rows"])
    assert [*before, *after] == pytest.approx(np.flatnonzero(np.diff(exercising, append=False)) / emg.rate_hz, abs=0.02)
    assert [spans(kind)[0][0] for kind in ("started", "paused", "resumed", "ended")] == [*before, *after]
    [(from_s, to_s)] = spans("strength")
    assert 0 < from_s < to_s < before[0]
    assert {e["timing"] for e in events if e["trial_type"] == "strength"} == {"within"}


@pytest.mark.parametrize("protocol", [name for name in QUICK if name != "rowing"])
def test_every_protocol_is_exported_in_every_format_and_marked_as_simulated(protocol, tmp_path):
    session = stored(planned(protocol, QUICK[protocol]), script=Script({15: ("stop", {})}))
    study = session.participant.study
    write_tables(study, tmp_path, Disclosure())
    write_bdf(session, tmp_path / "session.bdf", Disclosure())
    folder = write_bids(study, tmp_path / "bids")

    [row] = rows_of(tmp_path / "sessions.csv")
    assert {name: float(row[name]) if row[name] else None for name in session.outcomes} == session.outcomes
    motion = {channel.name for channel in read_recording(tmp_path / "session.bdf").channels if not channel.emg}
    assert motion >= set(study.definition.signals) - {"target_rad"}
    kinds = [event["trial_type"] for event in rows_of(next(folder.rglob("emg/*_events.tsv")))]
    assert sorted(kind for kind in kinds if kind != "exercise") == sorted(e.kind for e in session.events.all())
    for path in (folder / "README", folder / "dataset_description.json", *folder.glob("*/*/*/*.json")):
        assert "SIMULATED DATA" in path.read_text(encoding="utf-8"), path


@pytest.mark.parametrize(("seconds", "folders"), [(0, {"beh"}), (3, {"emg", "motion"})])
def test_a_session_that_a_fault_cut_short_keeps_what_it_has(seconds, folders, tmp_path):
    session = planned("rowing", {})
    records = list(itertools.islice(run_session(simulated_rig(), session.plan()), max(1, seconds)))
    if not seconds:
        records = [Record(session=records[0].session, opening=records[0].opening, status=Status())]
    session = faulted(session, "The bridge stopped.", records)
    write_bdf(session, tmp_path / "session.bdf", Disclosure())
    folder = write_bids(session.participant.study, tmp_path / "bids") / "sub-SIM01/ses-01"
    assert {path.name for path in folder.iterdir() if path.is_dir()} == folders
    assert rows_of(next(folder.rglob("*_events.tsv")))[-1]["details"] == "ended=fault"


def test_an_exported_joint_can_be_imported_and_exported_again(tmp_path):
    session = stored(planned("wrist-test", {"time_limit_s": 45}))
    write_bdf(session, tmp_path / "session.bdf", Disclosure())
    imported = uploaded(session.participant, read_recording(tmp_path / "session.bdf"))
    folder = write_bids(session.participant.study, tmp_path / "bids") / "sub-SIM01/ses-02/motion"
    assert [row["name"] for row in rows_of(next(folder.glob("*_channels.tsv")))] == ["angle_rad", "torque_nm"]
    angle_rad, original = np.genfromtxt(next(folder.glob("*_motion.tsv")), usecols=0), capture_of(session).signals
    assert np.abs(angle_rad - original["angle_rad"]).max() < 0.001 < np.ptp(angle_rad)
    assert imported.windows.count() == session.windows.count()


def test_codes_that_a_label_cannot_hold_never_share_one():
    study = new_study()
    codes = ["A-1", "a1", "A 1", "Aı1", "A/1.", "Иван", "Пётр", "P", "A11"]
    people = [enrolled(study, code=code) for code in codes]
    labels = [subject_label(person) for person in people]
    assert len({label.lower() for label in labels}) == len(codes)
    assert (labels[0], labels[1], labels[-1]) == ("A1", f"a1+{people[1].pk}", "A11")
