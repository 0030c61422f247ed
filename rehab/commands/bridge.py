"""`rehab bridge` and its subcommands."""

import asyncio
import logging
from contextlib import suppress
from pathlib import Path

import click

from analytics.errors import InputError, printable
from rehab.commands.check import check
from rehab.commands.options import complain, config_option


@click.group(commands=[check], invoke_without_command=True)
@config_option
@click.option("--quiet", is_flag=True, help="Log only warnings.")
@click.pass_context
def bridge(context: click.Context, config: Path, quiet: bool) -> None:
    """Run the agent beside the robot. It needs no Django, database or Redis."""
    if context.invoked_subcommand:
        context.default_map = {context.invoked_subcommand: {"config": config}}
        return
    from devices.config import load_config
    from rehab.supervisor import Supervisor

    _start_logging(quiet)
    settings = load_config(config)
    settings.paired_server()
    if settings.simulated:
        from rehab.agent import run_agent  # only here, as a supervisor has no use for its 90 MB

        run_agent(settings)
    else:
        context.exit(Supervisor(settings, quiet=quiet).run())


@bridge.command()
@click.argument("url")
@click.argument("code")
@config_option
def pair(url: str, code: str, config: Path) -> None:
    """Pair this rig with the server at URL, using the CODE from its Rigs page."""
    from devices import pairing
    from devices.config import load_config, pairing_file

    is_new = not config.exists()
    name, pin = asyncio.run(pairing.pair(config, url, code))
    if pairing.is_unprotected(url):
        complain("warning: plain http lets anyone on the network read this rig's token and data; use https")
    with suppress(InputError):  # `rehab bridge check` says what is wrong with the file
        pin = load_config(config).screen.pin or pin  # one under [screen] comes first
    option = "" if config == Path("rig.toml") else f' --config "{config}"'
    click.echo(f"Paired as {printable(name)}.\n\n  Operator's PIN:  {pin}\n")
    click.echo(f"The PIN and the rig's token are in {pairing_file(config)}. Keep that file private.")
    if is_new:
        click.echo(f"{config} now describes a simulated rig. Name a real robot and amplifier there when you have them.")
    click.echo(f"Next, test the devices with `rehab bridge check{option}`, then run `rehab bridge{option}`.")


@bridge.command(hidden=True)
def loop() -> None:
    """The control loop of a real rig, which only its supervisor starts."""
    from rehab.agent import run_agent
    from rehab.supervisor import Charge, Pulse

    charge = Charge.received()
    _start_logging(charge.quiet)
    pulse = Pulse()
    run_agent(charge.config, pulse.beat, pulse.take_leave, charge.mishap)


def _start_logging(quiet: bool) -> None:
    logging.basicConfig(level=logging.WARNING if quiet else logging.INFO, format="%(asctime)s %(message)s")
