"""What each release stored must open in this one. make.py makes a release's set."""

import json
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from devices.protocols import find_protocol
from tests.conftest import ROOT

SETS = sorted(Path(__file__).parent.glob("*.zip"))
CORRECTED = {"0.1.0": {"force_change_index_n_cm"}}
"""The outcomes of a release that are computed otherwise now. docs/public.md must name each."""


@pytest.fixture(scope="module", params=SETS, ids=lambda path: path.stem)
def stored(request, tmp_path_factory):
    shutil.unpack_archive(request.param, folder := tmp_path_factory.mktemp("stored"))
    found = subprocess.check_output([sys.executable, "-m", "tests.stored.opening", folder], cwd=ROOT)
    expected = json.loads((folder / "expected.json").read_bytes())
    return SimpleNamespace(release=request.param.stem, folder=folder, expected=expected, **json.loads(found))


def reproduced(session):
    assert session["replay"]["status"] == 0, session["replay"]["output"]
    return json.loads(session["replay"]["output"])


def test_this_release_has_a_set():
    release = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    assert release in {path.stem for path in SETS}, "run tests/stored/make.py"


def test_the_database_migrates_and_every_page_opens_before_a_worker_has_run(stored):
    assert {path: status for path, (status, _) in stored.pages.items() if status != 200} == {}
    review = f"/sessions/{stored.expected['finished']}/"
    assert "A &lt;simulated&gt; note" in stored.pages[review][1]
    assert any("Simulated, Ñ 一" in text for _, text in stored.pages.values())
    data = json.loads(stored.pages[f"{review}data/"][1])
    assert len(data["events"]) == stored.expected["events"]
    assert data["windows"]
    assert data["overview"]["envelope"]


def test_the_outcomes_are_whole_and_only_those_declared_have_moved(stored):
    outcomes, before = stored.finished["outcomes"], stored.expected["outcomes"]
    assert set(outcomes) >= set(find_protocol("rowing").outcome_titles)
    moved = {name for name in before if outcomes[name] != pytest.approx(before[name])}
    assert moved == CORRECTED.get(stored.release, set())


def test_a_replay_of_the_signal_file_agrees(stored):
    assert reproduced(stored.finished)["events"] == stored.expected["events"]


def test_the_journal_uploads_the_rest_of_its_session_and_keeps_its_worklist(stored):
    assert (stored.journal["rejected"], stored.journal["plans"]) == ([], [stored.expected["planned"]])
    assert (stored.unsent["state"], stored.unsent["intact"]) == ("ended", True)
    assert reproduced(stored.unsent)["cycles"] > 0


def test_a_report_can_be_made(stored):
    assert stored.report["status"] == 0
    assert "warning" not in stored.report["output"]
    assert (stored.folder / "report/report.pdf").read_bytes().startswith(b"%PDF")
    assert "SIM-1" in (stored.folder / "report/outcomes.csv").read_text(encoding="utf-8-sig")


def test_the_backup_restores_its_rows_and_its_signal_file(stored):
    assert stored.restore["status"] == 0
    assert stored.restored["unsent"]["state"] == "running"
    assert stored.restored["finished"]["outcomes"] == stored.expected["outcomes"]
    assert reproduced(stored.restored["finished"])["events"] == stored.expected["events"]
    with np.load(stored.folder / f"home/files/signals/{stored.expected['finished']}.npz") as arrays:
        assert set(arrays) >= {"header", "emg", "motion", "cycles"}
