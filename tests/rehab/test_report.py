"""`rehab report` and `rehab export`, on studies that are awkward to report."""

import csv
import html
import json
import re

import pytest
from click.testing import CliRunner
from django.utils import timezone

from analytics.errors import InputError
from rehab import cores
from rehab.cli import rehab
from sessions import audit
from sessions.models import Exclusion, Study
from tests.pdfs import pages_of
from tests.product import running
from tests.reporting import another
from tests.trial import WHO, run

NAME = """Étude "rameur" <b>&amp; #strong[$x$] Ωμέγα"""
ARM = "=Дети <i>'1'</i> *_\\"
DETAIL = "Électrode n° 2 <script>alert(1)</script> @ref"


@pytest.fixture
def command(monkeypatch):
    """Runs in this process alone, which is the only one that sees the test's rows."""
    monkeypatch.setattr("rehab.database.open_database", lambda: None)
    monkeypatch.setattr(cores, "on_all_cores", lambda work, items: ((item, work(item)) for item in items))
    return lambda *arguments: CliRunner().invoke(rehab, list(map(str, arguments)), catch_exceptions=False)


def read(folder):
    """The PDF's text, the page's text, the rows and the statistics, none of which may show a number that is not one."""
    assert {path.name for path in folder.iterdir()} == {"report.pdf", "report.html", "outcomes.csv", "statistics.json"}
    printed = " ".join(pages_of((folder / "report.pdf").read_bytes()))
    page = (folder / "report.html").read_text("utf-8").partition("</main>")[0].partition("<main>")[2]
    shown = html.unescape(re.sub("<[^>]*>", " ", page))
    for text in (printed, shown):
        assert re.findall(r"\b(?:nan|NaN|inf|None)\b(?! of)", text) == []
        assert WHO["name"] not in text
    with (folder / "outcomes.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    return printed, shown, rows, json.loads((folder / "statistics.json").read_bytes(), parse_constant=pytest.fail)


def test_an_empty_arm_equal_values_a_withdrawal_missing_forms_and_odd_names_give_a_sensible_report(
    finished, command, tmp_path
):
    study = finished.study
    Study.objects.filter(pk=study.pk).update(name=NAME)
    other, empty = study.arms.exclude(pk=finished.session.arm_id)
    study.arms.filter(pk=other.pk).update(name=ARM)
    another(finished, person={"code": "Zoë 李", "withdrawn_on": timezone.localdate(), "withdrawal_reason": "lost"})
    another(finished, other.rule)
    formless = another(finished, other.rule)
    formless.events.filter(kind="answered", data__form="after").delete()
    Exclusion.objects.create(session=another(finished), reason="signal", detail=DETAIL)
    formless.participant.adverse_events.create(description="Sore shoulder", serious=True)

    assert command("report", study.slug, "--out", tmp_path / "out").stderr == ""
    printed, shown, rows, statistics = read(tmp_path / "out")
    for text in (printed, " ".join(shown.split())):
        for words in (NAME, f"{ARM}, after 2 1 0 1", f"{ARM} 1 1 0", "Withdrew: lost to follow-up", "4 of 5 enrolled"):
            assert words in text
        assert ("Sore shoulder" in text, statistics["report"]["checksum"] in text) == (False, True)
    assert (DETAIL in shown, "<script>alert(1)</script>" in printed, "simulated data" in printed) == (True,) * 3
    assert [(row["participant"], row["arm"]) for row in rows[1:3]] == [
        ("Zoë 李", finished.session.arm.name),
        ("P002", f"'{ARM}"),
    ]
    assert {(float(row["active_s"]), float(row["repetitions"])) for row in rows} == {
        (15, finished.session.outcomes["repetitions"])
    }
    assert (statistics["anova"]["active_s"]["F"], statistics["anova"]["active_s"]["p"]) == (None, None)
    assert statistics["report"]["analysed"] == {finished.session.arm.name: 2, ARM: 2, empty.name: 0}
    assert "from the command line" in audit.trail(study, audit.Kind.EXPORT).get().changes_text


def test_one_person_gives_a_report_and_a_failed_analysis_is_listed_in_it(finished, command, analysed, tmp_path):
    failing, analysed.broken = another(finished), True
    assert f"session {failing.pk} is left out" in command("report", "Rowing trial", "--out", tmp_path / "out").stderr
    printed, _, rows, statistics = read(tmp_path / "out")
    assert (len(rows), len(analysed), "1 of 2 enrolled" in printed) == (1, 1, True)
    assert statistics["report"]["left_out"][0]["reason"] == "Its analysis failed: the fit did not converge"


def test_a_study_of_nobody_gives_a_report_that_says_so(trial, command, tmp_path):
    command("report", trial.other.slug, "--out", tmp_path)
    printed, _, rows, _ = read(tmp_path)
    assert ("No session can be analysed yet." in printed, rows) == (True, [])


def test_an_unknown_study_or_an_unusable_folder_is_refused_in_a_line(trial, command, tmp_path):
    (file := tmp_path / "file").write_text("mine")
    refusals = {
        ("report", "rowing", tmp_path): "there is no study 'rowing'; choose from another-study, rowing-trial",
        ("report", "rowing-trial", file): "file: is a file; name a folder",
        ("export", "rowing-trial", file / "below"): "below: cannot be written .Not a directory.",
        ("export", "rowing-trial", tmp_path): "is not empty; a data set needs a folder of its own",
    }
    for (name, study, out), words in refusals.items():
        with pytest.raises(InputError, match=f"{words}$"):
            command(name, study, "--out", out)
    assert (list(tmp_path.iterdir()), audit.trail(trial.study, audit.Kind.EXPORT).count()) == ([file], 0)


@pytest.mark.django_db(transaction=True)
def test_the_real_command_exports_on_several_cores_with_no_server_or_worker(trial, tmp_path):
    run(trial.session)
    for _ in range(3):
        another(trial)
    with running("export", trial.study.slug, "--out", tmp_path / "set") as export:
        assert export.process.wait(200) == 0
        assert export.output == f"EMG-BIDS data set of Rowing trial is in {tmp_path / 'set'}\n"
    assert len(list((tmp_path / "set").glob("sub-*/*/emg/*.bdf"))) == 4
    assert json.loads((tmp_path / "set" / "dataset_description.json").read_text())["Name"].startswith("Rowing trial")
