"""The table of every version's parameters."""

from collections.abc import Iterator
from dataclasses import dataclass

from pydantic import BaseModel

from sessions.exports.tables.columns import Column, Table
from sessions.models import ProtocolVersion, Study


@dataclass(frozen=True)
class _Setting:
    version: ProtocolVersion
    name: str
    title: str | None
    value: object
    unit: object


def parameters(study: Study) -> Table:
    columns = [
        Column("protocol", "The protocol.", "version.protocol"),
        Column("protocol_version", "The set of parameters, as in the table of sessions.", "version.number"),
        Column("parameter", "Its name. Dots lead into groups, and the items of a list count from 1.", "name"),
        Column("title", "Its title in the editor.", "title"),
        Column("value", "Its value. Yes is 1.", "value"),
        Column("unit", "Its unit.", "unit"),
    ]
    rows = (
        row for version in study.protocol_versions.all() for row in _settings(version, "", None, version.parsed, "")
    )
    return Table("parameters", "One row for each parameter of each version of the protocol.", columns, rows)


def _settings(
    version: ProtocolVersion, name: str, title: str | None, value: object, unit: object
) -> Iterator[_Setting]:
    if isinstance(value, BaseModel):
        for key, field in type(value).model_fields.items():
            extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
            path = f"{name}.{key}".removeprefix(".")
            yield from _settings(version, path, field.title, getattr(value, key), extra.get("unit"))
    elif isinstance(value, tuple | list):
        for number, item in enumerate(value, 1):
            yield from _settings(version, f"{name}.{number}", title, item, unit)
    else:
        yield _Setting(version, name, title, value, unit)
