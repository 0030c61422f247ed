"""The jobs that make a report. They share only the database and the storage, so each may run on another machine."""

import shutil
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from sessions import jobs
from sessions.exports import Disclosure
from sessions.models import Job, Report, Session
from sessions.reports import keeping
from sessions.reports.inputs import SOFTWARE, Inputs
from sessions.reports.recipes import RECIPES, Order

_PIECE = 1 << 20


def make(job: Job) -> dict[str, Any]:
    report = job.report
    recipe, inputs = RECIPES[report.kind], Inputs.of(report.subject)
    due = [str(session.pk) for session in recipe.sessions(inputs)]
    parts = [part for part in jobs.fan_out(job, due) if part.arguments["session"] in due]
    failures = {part.arguments["session"]: part.error for part in parts if part.state == Job.State.FAILED}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        document = recipe.whole(Order(inputs, folder, _disclosure(report), failures))
        if recipe.archive:
            download = f"{report.study.slug}-{recipe.archive}"
            files = {download: _store_archive(report, folder, [part.result for part in parts if part.result])}
        else:
            files = {path.name: _store_file(report, path) for path in sorted(folder.iterdir())}
    page = document and keeping.store(report, ContentFile(document.model_dump_json().encode()))
    sizes = {name: default_storage.size(path) for name, path in files.items()}
    detailed = [each.participant_id for each in inputs.sessions if hasattr(each, "exclusion") and each.exclusion.detail]
    origin = {"checksum": inputs.checksum, "software": SOFTWARE, "detailed": detailed}
    return {"files": files, "sizes": sizes, "page": page, **origin}


def make_part(job: Job) -> str | None:
    """Returns the stored archive of what it wrote, if it wrote anything."""
    report = Report.objects.get(job=job.parent)
    if not (session := Session.objects.filter(pk=job.arguments["session"]).first()):
        return None  # a recording that has been deleted since
    with tempfile.TemporaryDirectory() as name:
        RECIPES[report.kind].part(session, folder := Path(name), _disclosure(report))
        stored = _store_archive(report, folder) if any(folder.iterdir()) else None
    if stored and not Job.objects.filter(pk=job.pk, state__in=Job.PENDING).exists():
        default_storage.delete(stored)  # it was cancelled, or somebody was erased
    return stored


def _disclosure(report: Report) -> Disclosure:
    return Disclosure(**dict.fromkeys(report.disclosed, True))


def _store_file(report: Report, path: Path) -> str:
    with path.open("rb") as file:
        return keeping.store(report, File(file))


def _store_archive(report: Report, folder: Path, others: Iterable[str] = ()) -> str:
    """The folder, with all that is in those stored archives. Signals hardly shrink, so nothing is compressed."""
    with tempfile.TemporaryFile() as file:
        with zipfile.ZipFile(file, "w") as archive:
            for path in sorted(path for path in folder.rglob("*") if path.is_file()):
                archive.write(path, path.relative_to(folder))
            for other in others:
                with default_storage.open(other) as stored:
                    _copy_members(stored, archive)
        return keeping.store(report, File(file))


def _copy_members(source: IO[bytes], archive: zipfile.ZipFile) -> None:
    with zipfile.ZipFile(source) as other:
        for member in other.infolist():
            with other.open(member) as given, archive.open(member, "w") as copy:
                shutil.copyfileobj(given, copy, _PIECE)
