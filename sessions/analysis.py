"""A session's analysis by its protocol, kept in the storage until its inputs or the software change."""

import hashlib
import json
from importlib.metadata import version
from pathlib import Path

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from pydantic import ValidationError

import analytics
import devices
from devices.protocols.results import Results
from devices.trace import Trace
from sessions import captures
from sessions.models import Session


def checksum(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()


def source_checksum(*sources: Path) -> str:
    """Of those Python files and folders. All operating systems agree on it, whatever their line ends."""
    files = (file for source in sources for file in (sorted(source.rglob("*.py")) if source.is_dir() else [source]))
    return checksum(sorted(hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest() for file in files))


METHOD = checksum(
    source_checksum(Path(analytics.__file__).parent, Path(devices.__file__).parent, Path(captures.__file__)),
    [version(library) for library in ("numpy", "scipy")],
)
"""Taken from the code itself, since a version number can be forgotten."""


def results_of(session: Session, trace: Trace | None = None) -> Results:
    """The session's signal file must have been written. Safe to repeat, also by two workers at once."""
    if is_current(session) and (results := stored_results(session)):
        return results
    if session.opening_json:
        protocol = session.protocol_version
        results = protocol.definition.analyse(protocol.parsed, captures.capture_of(session, trace))
    else:
        results = Results(cautions=["The rig recorded nothing of this session."])
    text = results.model_dump_json()
    _store(session, text)
    return Results.model_validate_json(text)  # as every later call will find them


def stored_results(session: Session) -> Results | None:
    """What the last analysis found, even if the software has changed since. It never computes."""
    if not session.analysis.name:
        return None
    try:
        with default_storage.open(session.analysis.name) as file:
            return Results.model_validate_json(file.read())
    except (FileNotFoundError, ValidationError):
        return None


def is_current(session: Session) -> bool:
    """It reads no file."""
    return (session.analysis.name or "").startswith(_stem(session))


def _stem(session: Session) -> str:
    """A signal file and its events never change once they are written, so the file's name stands for both."""
    protocol = session.protocol_version
    inputs = (session.signals.name, session.checksum, session.opening_json, protocol.protocol, protocol.parameters)
    return f"analyses/{session.pk}-{checksum(METHOD, *inputs)[:32]}"


def _store(session: Session, text: str) -> None:
    """Of two workers' files, the row keeps one and the other is deleted."""
    row, before = Session.objects.filter(pk=session.pk), session.analysis.name or ""
    written = default_storage.save(f"{_stem(session)}.json", ContentFile(text.encode()))
    row.filter(analysis=before).update(analysis=written)
    session.analysis = kept = row.values_list("analysis", flat=True).first() or ""
    for name in {before, written} - {kept, ""}:
        default_storage.delete(name)
