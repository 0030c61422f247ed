"""Takes uploaded files through inspection and confirmation to a session. Only a worker ever reads them."""

import re
import shutil
import tempfile
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from analytics.errors import InputError
from analytics.readers import Signal, join_recordings, open_recording, read_recording
from analytics.recording import Recording
from sessions import jobs
from sessions.models import Job, Participant, Upload
from sessions.recordings import session_from

KEPT = timedelta(days=1)
_SKETCH_POINTS = 150


def receive(participant: Participant, files: Sequence["UploadedFile[Any]"]) -> Upload:
    """Several files are trials of one session, in the order of their names: trial 2 comes before trial 10."""
    discard_stale()
    ordered = sorted(files, key=lambda file: re.sub(r"\d+", lambda n: n[0].zfill(12), (file.name or "").casefold()))
    stored = [{"name": file.name, "path": default_storage.save(f"uploads/{uuid.uuid4()}", file)} for file in ordered]
    with transaction.atomic():
        job = jobs.start(Job.Kind.INSPECTION, study=participant.study)
        return Upload.objects.create(participant=participant, files=stored, job=job)


def confirm(upload: Upload, choices: dict[str, Any]) -> None:
    """`choices` are a `ReadingForm`'s cleaned data. After a refusal they can be given again."""
    idle = Job.objects.filter(pk=upload.job_id, state__in=[Job.State.DONE, Job.State.FAILED], session=None)
    if not idle.update(kind=Job.Kind.RECORDING, arguments=choices, state=Job.State.QUEUED, error="", attempts=0):
        raise ValidationError("This recording is being analysed already.")
    jobs.enqueue(upload.job)


def discard(uploads: QuerySet[Upload]) -> None:
    for upload in uploads:
        _delete_files(upload)
        upload.job.delete()


def discard_stale() -> None:
    discard(Upload.objects.filter(created_at__lt=timezone.now() - KEPT))


def inspect(job: Job) -> dict[str, Any]:
    """What the first file holds."""
    with _local(job.upload.files[0]) as (path, name):
        contents = open_recording(path, name=name)
    channels = [{**signal.as_json(), "sketch": _sketch(signal)} for signal in contents.signals]
    warnings = list(map(_without_flags, contents.warnings))
    return {"format": contents.format, "channels": channels, "warnings": warnings, "why_no_rate": contents.why_no_rate}


def analyse(job: Job) -> None:
    upload, choices, trials = job.upload, job.arguments, []
    if job.session_id is None:
        for file in upload.files:
            with _local(file) as (path, name):
                trials.append(read_recording(path, name=name, rate_hz=choices["rate_hz"], channels=choices["channels"]))
        names = choices["muscles"] | choices.get("others", {})
        trials = [_renamed(trial, names) for trial in trials]
        recording = join_recordings(trials) if len(trials) > 1 else trials[0]
        file_names = [trial.name for trial in trials]
        with session_from(recording, upload.participant, choices["mains_hz"], file_names, trials) as session:
            if not Job.objects.filter(pk=job.pk, session=None).update(session=session, arguments={}):
                transaction.set_rollback(True)  # another worker was first, or the upload has been deleted
                for written in (session.signals, session.overview):
                    written.delete(save=False)
    _delete_files(upload)
    Upload.objects.filter(pk=upload.pk).update(files=[])


def _renamed(recording: Recording, names: dict[str, str]) -> Recording:
    channels = tuple(replace(channel, name=names.get(channel.name, channel.name)) for channel in recording.channels)
    return replace(recording, channels=channels, warnings=tuple(map(_without_flags, recording.warnings)))


@contextmanager
def _local(file: dict[str, str]) -> Iterator[tuple[Path, str]]:
    """The storage may be an object store, and the readers need a file."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            path = Path(default_storage.path(file["path"]))
        except NotImplementedError:
            with default_storage.open(file["path"]) as stored, (path := Path(folder, "recording")).open("wb") as copy:
                shutil.copyfileobj(stored, copy)
        try:
            yield path, file["name"]
        except InputError as error:
            raise InputError(_without_flags(str(error))) from None


def _without_flags(problem: str) -> str:
    """The readers' advice names the command line's options."""
    return (
        re.sub(r" with --(rate HZ|channels( A,B)?)", "", problem)
        .replace("--rate HZ", "--rate")
        .replace("--rate", "the rate given")
    )


def _sketch(signal: Signal) -> str:
    """The outline of the whole signal, as the points of an SVG polygon 150 wide and 30 high."""
    samples = signal.samples[np.isfinite(signal.samples)]
    if len(samples) < 2 or not (span := float(samples.max()) - float(samples.min())) or not np.isfinite(span):
        return "0,15 150,15"
    pieces = np.array_split(samples, min(_SKETCH_POINTS, len(samples)))
    outline = [piece.max() for piece in pieces] + [piece.min() for piece in reversed(pieces)]
    xs = np.linspace(0, _SKETCH_POINTS, len(pieces))
    ys = 29 - 28 * ((np.array(outline) - samples.min()) / span)
    return " ".join(f"{x:.0f},{y:.1f}" for x, y in zip([*xs, *xs[::-1]], ys, strict=True))


def _delete_files(upload: Upload) -> None:
    for file in upload.files:
        default_storage.delete(file["path"])
