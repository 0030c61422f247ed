"""The names and the kinds of file that a data set is made of."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from analytics.writers.delimited import write_tsv
from sessions.exports.disclosure import Disclosure
from sessions.exports.selection import session_number, subject_label
from sessions.exports.tables.columns import Table
from sessions.models import Session

UNKNOWN = "n/a"


@dataclass(frozen=True)
class Place:
    """Where a session's files go."""

    folder: Path
    prefix: str
    task: str

    @classmethod
    def of(cls, session: Session, root: Path) -> Self:
        subject, visit = f"sub-{subject_label(session.participant)}", session_id(session_number(session))
        task = re.sub("[^a-z0-9]", "", session.protocol_version.protocol)
        return cls(root / subject / visit, f"{subject}_{visit}", task)

    def file(self, datatype: str, ending: str) -> Path:
        (self.folder / datatype).mkdir(parents=True, exist_ok=True)
        return self.folder / datatype / f"{self.prefix}_task-{self.task}_{ending}"


def session_id(number: int) -> str:
    return f"ses-{number:02}"


def write_json(path: Path, fields: Mapping[str, object]) -> None:
    path.write_text(json.dumps(fields, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")


def write_table(path: Path, table: Table, disclosure: Disclosure, **more: object) -> None:
    """The TSV file, and the sidecar that describes its columns."""
    table = table.disclosing(disclosure)
    write_tsv(path, table.names, table.cells(disclosure))
    described = {}
    for column in table.columns:
        levels = {code: str(words) for code, words in column.coding.items()}
        facts = {"Description": column.description, "Units": column.unit, "Levels": levels}
        described[column.name] = {name: fact for name, fact in facts.items() if fact}
    write_json(path.with_suffix(".json"), described | more)
