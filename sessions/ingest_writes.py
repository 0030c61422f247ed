"""The rows of any number of sessions, written together.

What every record needs is plain SQL, because the ORM would take longer to build the statements than they take to run.
"""

from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from pydantic_core import to_json

from sessions.models import Event, Record, Session, Window

PROGRESS = ("records_stored", "revision", "newest_record", "heard_at", "status_json", "state", "records_in_all")
"""The columns of a session that change with every record."""

_SESSIONS = Session._meta.db_table
_INSERT = f"INSERT INTO {Record._meta.db_table} (session_id, number, packed)"
_UPDATE = f"UPDATE {_SESSIONS} SET {', '.join(f'{name} = %s' for name in PROGRESS)} WHERE id = %s"
_BOTH_ON_POSTGRESQL = f"""
    WITH stored AS ({_INSERT} SELECT * FROM unnest(%b::uuid[], %b::integer[], %b::bytea[]))
    UPDATE {_SESSIONS} AS session SET {", ".join(f"{name} = given.{name}" for name in PROGRESS)}
    FROM json_populate_recordset(NULL::{_SESSIONS}, %s::json) AS given
    WHERE session.id = given.id AND session.id = ANY(%b::uuid[])
"""


@dataclass
class Writes:
    records: list[tuple[UUID, int, bytes]] = field(default_factory=list)
    """Each one's session, number and bytes."""
    events: list[Event] = field(default_factory=list)
    windows: list[Window] = field(default_factory=list)
    sessions: set[Session] = field(default_factory=set)

    def flush(self) -> None:
        Event.objects.bulk_create(self.events, ignore_conflicts=True)
        Window.objects.bulk_create(self.windows, ignore_conflicts=True)
        if self.records:
            database = transaction.get_connection()
            progress = [{name: getattr(session, name) for name in (*PROGRESS, "id")} for session in self.sessions]
            (self._in_one_statement if database.vendor == "postgresql" else self._row_by_row)(database, progress)

    def _in_one_statement(self, database: BaseDatabaseWrapper, progress: list[dict[str, Any]]) -> None:
        """Django's own cursor would send the signals as hexadecimal text."""
        from psycopg import Cursor

        columns = [list(column) for column in zip(*self.records, strict=True)]
        with database.wrap_database_errors, Cursor(database.connection) as cursor:
            cursor.execute(_BOTH_ON_POSTGRESQL, [*columns, to_json(progress).decode(), [row["id"] for row in progress]])

    def _row_by_row(self, database: BaseDatabaseWrapper, progress: list[dict[str, Any]]) -> None:
        fields = {field.name: field for field in Session._meta.concrete_fields}

        def prepared(name: str, value: object) -> Any:
            return fields[name].get_db_prep_save(value, database)

        records = [(prepared("id", session_id), number, packed) for session_id, number, packed in self.records]
        with database.cursor() as cursor:
            cursor.executemany(f"{_INSERT} VALUES (%s, %s, %s)", records)
            cursor.executemany(_UPDATE, [[prepared(*cell) for cell in row.items()] for row in progress])
