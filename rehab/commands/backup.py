"""`rehab backup` and `rehab restore`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from analytics.errors import printable
from rehab.commands.options import complain

if TYPE_CHECKING:
    from rehab.backup.archive import Manifest


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--overwrite", is_flag=True, help="Replace FILE if it exists.")
def backup(file: Path, overwrite: bool) -> None:
    """Write the database and the signal files to FILE. The server may be running."""
    from rehab.database import start_django

    start_django()
    from rehab.backup.making import make_backup

    manifest = make_backup(file, overwrite=overwrite)
    click.echo(printable(f"Backed up {_contents(manifest)} to {file} ({file.stat().st_size / 1e6:,.1f} MB)."))
    click.echo("It names participants and is not encrypted, so keep it as safe as the server.")
    _warn_of_missing(manifest)


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--replace", is_flag=True, help="Replace this site's data, after backing it up into the data folder.")
def restore(file: Path, replace: bool) -> None:
    """Bring back the database and the signal files from FILE: all of them, or nothing."""
    from rehab.database import start_django

    start_django()
    from rehab.backup.restoring import restore_backup
    from sessions import audit
    from sessions.models import Study

    restored = restore_backup(file, replace=replace)
    made = f"{restored.manifest.made_at:%Y-%m-%d %H:%M} UTC"
    for study in Study.objects.all():
        audit.record(audit.Kind.CHANGE, f"Restored the site from a backup of {made}", study, study)
    click.echo(f"Restored {_contents(restored.manifest)}, as of {made}.")
    if restored.set_aside:
        click.echo(printable(f"What was here before is in {restored.set_aside}."))
    click.echo("Start the server, or restart it and its workers. Everyone signs in again.")
    _warn_of_missing(restored.manifest)


def _contents(manifest: "Manifest") -> str:
    return f"{manifest.rows:,} rows and {len(manifest.files):,} files"


def _warn_of_missing(manifest: "Manifest") -> None:
    for name in manifest.missing:
        complain(f"warning: the backup lacks {name}, which the site had already lost")
