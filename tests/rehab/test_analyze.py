"""`rehab analyze` with `--report` and `--protocol`."""

import hashlib
import json
import subprocess
import sys

import pytest

from analytics.errors import InputError
from rehab.commands.analyze import analyze
from tests.pdfs import pages_of
from tests.rehab.test_inspect import run
from tests.signals import TIRING_HZ, windows_at, write_csv


@pytest.fixture(scope="module")
def tiring(tmp_path_factory):
    return write_csv(tmp_path_factory.mktemp("emg") / "Zoë #1.csv", windows_at(TIRING_HZ[:16]))


def test_a_report_has_a_page_for_each_readable_file_and_needs_no_django(tiring, tmp_path):
    fresh, report = write_csv(tmp_path / "fresh.csv", windows_at([100] * 10)), tmp_path / "out.pdf"
    code = "import sys; sys.modules['django'] = None; from rehab.cli import main; main()"
    arguments = ["analyze", tiring, tmp_path / "absent.csv", fresh, "--json", "--report", report]
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True)
    assert (done.returncode, len(list(map(json.loads, done.stdout.splitlines())))) == (2, 2)
    first, second = pages_of(report.read_bytes())
    assert all(
        text in first for text in (tiring.name, "Frequency (Hz)", hashlib.sha256(tiring.read_bytes()).hexdigest())
    )
    assert "biceps 16 of 16" in first
    assert "fresh.csv" in second
    assert "found no fatigue" in second


def test_a_protocols_analysis_is_printed_and_reported(recordings, tmp_path):
    curls, report = recordings / "biceps_curls.csv", tmp_path / "out.pdf"
    found = json.loads(run(analyze, curls, "--protocol", "curls", "--json", "--report", report).stdout)
    assert {"channels", "protocol", "outcomes", "findings", "cautions"} <= set(found)
    assert found["outcomes"]["mdf_slope_hz_min"] < 0
    [page] = pages_of(report.read_bytes())
    for text in (page, run(analyze, curls, "--protocol", "curls").stdout):
        assert found["findings"][0] in text
        assert "Slope of median frequency" in text


def test_only_rowing_refuses_a_file_that_is_too_short_for_a_fatigue_baseline(tmp_path):
    short = write_csv(tmp_path / "short.csv", windows_at([100, 90, 80, 70]))
    assert "too short" in run(analyze, short, "--protocol", "rowing").stderr
    found = json.loads(run(analyze, short, "--protocol", "curls", "--json").stdout)
    assert "the recording ends before the earliest moment" in found["warnings"][0]
    assert found["channels"][0]["mdf_hz"] == pytest.approx([100, 90, 80, 70], abs=5)
    assert found["protocol"] == "curls"


def test_a_file_that_lacks_what_the_protocol_needs_is_refused_in_one_line(tiring, tmp_path):
    result = run(analyze, tiring, "--protocol", "elbow", "--report", tmp_path / "out.pdf")
    assert (result.return_value, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert not (tmp_path / "out.pdf").exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--report", "no/such/folder/out.pdf"], "cannot write the report to no/such/folder/out.pdf: No such file"),
        (["--report", "recording.csv"], "ends in .pdf"),
        (["--protocol", "darts"], "no protocol 'darts'"),
        (["--protocol", "curls", "--arm", "left"], "no arm 'left'"),
        (["--arm", "flexion"], "--protocol"),
    ],
)
def test_a_bad_option_names_its_cause(tiring, tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=cause):
        run(analyze, tiring, *options, catch_exceptions=False)
    assert list(tmp_path.iterdir()) == []
