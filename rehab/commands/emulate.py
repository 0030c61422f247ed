"""`rehab emulate`."""

import asyncio
import contextlib
from pathlib import Path

import click

from analytics.errors import printable
from rehab.processes import on_shutdown_in_loop


@click.command()
@click.option("--protocol", default="rowing", help="The one that the simulated patient has come for. [rowing]")
@click.option("--robot", metavar="NAME", help="hapticmaster, rosbridge or none. [the one that suits the protocol]")
@click.option("--amplifier", default="trigno", metavar="NAME", help="trigno, quattrocento or lsl. [trigno]")
@click.option("--config", type=click.Path(path_type=Path), default="rig.toml", help="The file to write. [rig.toml]")
@click.option("--seed", type=click.IntRange(0, 2**31 - 1), default=0, help="Chooses the simulated person. [0]")
@click.option("--unhomed", is_flag=True, help="The HapticMaster starts as it does after being switched on.")
def emulate(protocol: str, robot: str | None, amplifier: str, config: Path, seed: int, unhomed: bool) -> None:
    """Rehearse a rig: run stand-ins for its devices on this machine, with a simulated patient attached."""
    from devices import emulators
    from devices.config import load_config
    from devices.emulators.rehearsal import RehearsalFile
    from devices.emulators.watching import watching
    from devices.protocols import find_protocol

    definition = find_protocol(protocol)
    robot = robot or ("rosbridge" if definition.model.lever_m else "hapticmaster" if definition.needs else "none")
    if unhomed and robot != "hapticmaster":
        raise click.UsageError("--unhomed goes only with --robot hapticmaster")
    file = RehearsalFile(config)

    async def run() -> None:
        stopping = asyncio.Event()
        on_shutdown_in_loop(stopping.set)
        async with emulators.emulate(
            robot, amplifier, seed=seed, mains_hz=file.mains_hz, calibrated=not unhomed, protocol=protocol
        ) as rig:
            file.write(rig)
            steps = ["bridge pair URL CODE"] * (load_config(config).server is None) + ["bridge check", "bridge"]
            click.echo(printable(f"Wrote {config}: robot {robot}, amplifier {amplifier}. In another terminal, run"))
            for step in steps:
                click.echo(printable(f'  rehab {step} --config "{config}"'))
            click.echo("The emulators run until Ctrl-C.")
            blind = protocol == "rowing"  # a rower needs no cue
            async with contextlib.nullcontext() if blind else watching(rig.rower, load_config(config).screen.port):
                await stopping.wait()

    asyncio.run(run())
