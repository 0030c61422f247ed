"""The `rehab` command. Each subcommand imports what it needs as it runs, so that a rig's PC never loads Django."""

import io
import sys

import click

from analytics.errors import InputError
from rehab.commands.analyze import analyze
from rehab.commands.backup import backup, restore
from rehab.commands.bridge import bridge
from rehab.commands.demo import demo
from rehab.commands.emulate import emulate
from rehab.commands.inspect import inspect
from rehab.commands.options import BAD_INPUT, complain
from rehab.commands.replay import replay
from rehab.commands.report import export, report
from rehab.commands.serve import serve, worker
from rehab.commands.simulate import simulate
from rehab.commands.site import reset_password, seed

_SERVER = (demo, serve, worker, seed, report, export, replay, backup, restore, reset_password)


@click.group(commands=[*_SERVER, bridge, emulate, simulate, inspect, analyze])
@click.version_option(package_name="rehab")
def rehab() -> None:
    """Robot-assisted arm rehabilitation that adapts to muscle fatigue. Research software, not a medical device."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console has no "→"
    try:
        sys.exit(rehab.main(prog_name="rehab", standalone_mode=False))
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
    except click.ClickException as error:
        complain(error.format_message())
        sys.exit(BAD_INPUT)
    except InputError as error:
        complain(str(error))
        sys.exit(BAD_INPUT)
    except click.Abort:
        sys.exit(130)
