"""`rehab report` and `rehab export`, which give what the study's Reports page gives."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from analytics.errors import InputError, printable
from rehab.commands.options import complain

if TYPE_CHECKING:
    from sessions.models import Study

out_option = click.option(
    "--out", type=click.Path(path_type=Path), required=True, metavar="DIR", help="The folder to write into."
)


@click.command()
@click.argument("study")
@out_option
def report(study: str, out: Path) -> None:
    """Write report.pdf, report.html, outcomes.csv and statistics.json. STUDY is the slug in the study's address."""
    _make("study", _find(study), out)


@click.command()
@click.argument("study")
@out_option
def export(study: str, out: Path) -> None:
    """Write a study as an EMG-BIDS data set, without identity, free text or true dates. DIR must be new or empty."""
    _make("bids", _find(study), out, alone=True)


def _find(name: str) -> "Study":
    from django.conf import settings

    from rehab.database import open_database

    open_database()
    from sessions.models import Study

    studies = list(Study.objects.all())
    found = [study for study in studies if study.slug == name] or [study for study in studies if study.name == name]
    if len(found) == 1:
        return found[0]
    if not studies:
        raise InputError(f"there is no study {name!r}, nor any other, in {settings.REHAB_HOME}; check REHAB_HOME")
    problem = f"{len(found)} studies are called {name!r}" if found else f"there is no study {name!r}"
    raise InputError(f"{problem}; choose from {', '.join(study.slug for study in found or studies)}")


def _make(kind: str, study: "Study", out: Path, alone: bool = False) -> None:
    from concurrent.futures.process import BrokenProcessPool

    from rich.console import Console
    from rich.progress import track

    from rehab.cores import on_all_cores
    from sessions import audit
    from sessions.models import Report
    from sessions.reports.inputs import Inputs
    from sessions.reports.recipes import RECIPES, Order

    recipe, console, title = RECIPES[kind], Console(stderr=True), Report(kind=kind, study=study)
    with _draft(out, alone) as folder:
        due = [str(session.pk) for session in recipe.sessions(Inputs.of(study))]
        ended = on_all_cores(partial(_part, kind, folder), due)
        try:
            shown = track(ended, "Sessions", len(due), console=console, transient=True, disable=not console.is_terminal)
            failures = {session_id: why for session_id, why in shown if why}
        except BrokenProcessPool:
            raise InputError("a process was killed, perhaps for lack of memory; nothing was written") from None
        with console.status("Putting it together"):
            recipe.whole(Order(Inputs.of(study), folder, failures=failures))
    audit.record(audit.Kind.EXPORT, f"Wrote “{title}” from the command line", study, study)
    for session_id, why in failures.items():
        complain(f"warning: session {session_id} is left out, as its analysis failed: {why}")
    click.echo(printable(f"{title} is in {out}"))


def _part(kind: str, folder: Path, session_id: str) -> str:
    """Why it failed, if it did."""
    from sessions.exports import Disclosure
    from sessions.jobs import why
    from sessions.models import Session
    from sessions.reports.recipes import RECIPES

    try:
        RECIPES[kind].part(Session.objects.get(pk=session_id), folder, Disclosure())
    except Exception as error:
        return why(error)
    return ""


@contextmanager
def _draft(out: Path, alone: bool) -> Iterator[Path]:
    """What is written into the folder that it yields reaches `out` only if all goes well."""
    try:
        if out.exists() and not out.is_dir():
            raise InputError(f"{out}: is a file; name a folder")
        out.mkdir(parents=True, exist_ok=True)
        if alone and any(out.iterdir()):
            raise InputError(f"{out}: is not empty; a data set needs a folder of its own")
        with tempfile.TemporaryDirectory(prefix=".draft-", dir=out) as draft:
            yield Path(draft)
            written = list(Path(draft).iterdir())
            if taken := next((out / path.name for path in written if (out / path.name).is_dir()), None):
                raise InputError(f"{taken}: is a folder, and is in the way")
            for path in written:
                path.replace(out / path.name)
    except OSError as error:
        raise InputError(f"{out}: cannot be written ({error.strerror or error})") from None
