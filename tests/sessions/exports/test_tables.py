"""The tidy tables, their workbook and their dictionary."""

import openpyxl

from sessions.exports import Disclosure, write_tables
from tests.sessions.exports.studies import rows_of, write_bids
from tests.trial import new_study


def pick(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def test_the_tables_hold_what_the_study_has(marked, tmp_path):
    write_tables(marked.study, tmp_path, Disclosure())
    tables = {path.stem: rows_of(path) for path in tmp_path.glob("*.csv")}
    session, arm = marked.session, marked.session.arm.name

    withdrawal = pick(tables["participants"], "participant", "arm", "withdrawn_day", "withdrawal_reason")
    assert withdrawal == [("P001", arm, "16", "own_wish")]
    assert pick(tables["sessions"], "session", "arm", "day", "ended", "uploaded", "excluded", "exclusion_reason") == [
        ("1", arm, "7", "stopped", "0", "1", "signal"),
        ("2", arm, "", "fault", "0", "0", ""),
        ("3", arm, "7", "recording_ended", "1", "0", ""),
    ]
    assert float(tables["sessions"][0]["work_j"]) == session.outcomes["work_j"]
    assert pick(tables["adverse_events"], "began_day", "resolved_day", "severity") == [("8", "10", "mild")]

    [choice], fatigue = session.answers["before"]["fatigue"], session.questions[0]
    answers = pick(tables["answers"], "session", "form", "question", "choice", "answer")
    assert ("1", "before", "fatigue", str(choice), fatigue.options[choice]) in answers
    assert ("2", "before", "fatigue", "", "") in answers
    assert [row["kind"] for row in tables["events"] if row["session"] == "1"] == [e.kind for e in session.events.all()]
    details = pick(tables["event_details"], "kind", "detail", "number", "word")
    assert {("strength", "mvc_eq_ns_m", str(session.mvc_eq_ns_m), ""), ("paused", "source", "", "operator")} < {
        *details
    }
    mdf_hz = [float(row["mdf_hz"]) for row in tables["windows"] if row["session"] == "3"]
    assert mdf_hz == [window.muscles[0]["mdf_hz"] for window in marked.upload.windows.all()]
    parameters = pick(tables["parameters"], "parameter", "value", "unit")
    assert {("time_limit_s", "15.0", "s"), ("detection.features.band.notch_q", "30.0", "")} < {*parameters}


def test_the_workbook_and_the_dictionary_agree_with_the_csv_files(marked, tmp_path):
    write_tables(marked.study, tmp_path, Disclosure(identity=True, free_text=True, dates=True))
    book = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    assert set(book.sheetnames) == {path.stem for path in tmp_path.glob("*.csv")}
    dictionary = rows_of(tmp_path / "dictionary.csv")
    assert all(entry["description"] for entry in dictionary)
    for name in set(book.sheetnames) - {"about", "dictionary"}:
        (heading, *cells), rows = book[name].values, rows_of(tmp_path / f"{name}.csv")
        entries = [entry for entry in dictionary if entry["table"] == name]
        assert list(heading) == list(rows[0]) == [entry["column"] for entry in entries]
        assert [[cell is None for cell in row] for row in cells] == [[not c for c in row.values()] for row in rows]
        for entry in filter(lambda entry: entry["coding"], entries):
            assert all(f"{row[entry['column']]} = " in entry["coding"] for row in rows), entry


def test_an_empty_study_gives_headings_and_a_description(db, tmp_path):
    study = new_study()
    write_tables(study, tmp_path, Disclosure())
    assert (tmp_path / "sessions.csv").read_text().startswith("participant,session,arm,")
    assert rows_of(tmp_path / "sessions.csv") == []
    written = {path.name for path in write_bids(study, tmp_path / "bids").iterdir()}
    assert written == {"README", "dataset_description.json"}
