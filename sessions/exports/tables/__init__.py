"""A study as tidy tables: a CSV file for each, one workbook of them all, and a dictionary of their columns."""

from collections.abc import Sequence
from importlib.metadata import version
from operator import itemgetter
from pathlib import Path

from analytics.writers.delimited import write_csv
from analytics.writers.workbook import MOST_ROWS, Workbook
from sessions.exports.disclosure import Disclosure
from sessions.exports.selection import ended_sessions, simulation_notice
from sessions.exports.tables import contents, people
from sessions.exports.tables.columns import Column, Table
from sessions.exports.tables.parameters import parameters
from sessions.exports.tables.sessions import sessions
from sessions.models import Study

WORKBOOK = "tables.xlsx"


def write_tables(study: Study, folder: Path, disclosure: Disclosure) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    chosen = ended_sessions(study)
    declared = [
        people.participants(study, disclosure),
        sessions(study, chosen),
        contents.answers(chosen),
        contents.events(chosen, disclosure),
        contents.event_details(chosen, disclosure),
        contents.windows(chosen),
        people.adverse_events(study),
        *([people.notes(study)] if disclosure.free_text else []),
        parameters(study),
    ]
    tables = [table.disclosing(disclosure) for table in declared]
    with Workbook(folder / WORKBOOK) as workbook:
        for table in (_about(study, disclosure, tables), *tables, _dictionary(tables)):
            rows = workbook.copying(table.name, table.names, table.cells(disclosure))
            write_csv(folder / f"{table.name}.csv", table.names, rows)


def _about(study: Study, disclosure: Disclosure, tables: Sequence[Table]) -> Table:
    facts = {
        "study": study.name,
        "simulated": simulation_notice(study) or "No.",
        "software": f"rehab {version('rehab')}",
        "disclosure": str(disclosure),
        "enrolment": "Day 0 is the day of consent or, without one, the day on which the participant was entered.",
        "missing": "An empty cell is not known, or does not apply.",
        "workbook": f"A table of more than {MOST_ROWS - 1:,} rows goes on in further sheets. Its CSV file is whole.",
        **{table.name: table.description for table in tables},
    }
    return _listing("about", ["topic", "text"], list(facts.items()))


def _dictionary(tables: Sequence[Table]) -> Table:
    rows = [
        (table.name, c.name, c.description, c.unit, "; ".join(f"{code} = {words}" for code, words in c.coding.items()))
        for table in tables
        for c in table.columns
    ]
    return _listing("dictionary", ["table", "column", "description", "unit", "coding"], rows)


def _listing(name: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    return Table(name, "", [Column(heading, "", itemgetter(index)) for index, heading in enumerate(headings)], rows)
