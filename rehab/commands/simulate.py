"""`rehab simulate`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from analytics.errors import printable
from rehab.commands.options import Number, detector_parameters, json_option, playable, session_options

if TYPE_CHECKING:
    from analytics.filters import Mains


@click.command()
@click.argument("protocol")
@session_options
@click.option("--seed", type=click.IntRange(0, 2**31 - 1), default=0, help="Chooses the simulated person. [0]")
@click.option("--report-at", "report_at_s", type=Number(min=0), multiple=True, metavar="S", help="Report fatigue then.")
@click.option("--no-reports", is_flag=True, help="The patient reports fatigue only at the --report-at times, if any.")
@json_option
def simulate(
    protocol: str,
    arm: str | None,
    detector: str | None,
    emg: Path | None,
    rate_hz: float | None,
    channels: list[str] | None,
    mains_hz: "Mains",
    seed: int,
    report_at_s: tuple[float, ...],
    no_reports: bool,
    as_json: bool,
) -> None:
    """Run one whole session of PROTOCOL with a simulated patient, as fast as it computes."""
    from devices.protocols import find_protocol
    from devices.simulator import headless

    definition = find_protocol(protocol)
    plan = headless.simulated_plan(protocol, definition.choose_arm(arm), seed, detector_parameters(detector))
    script = report_at_s if report_at_s or no_reports else None
    result = headless.simulate(
        plan, headless.simulated_rig(playable(emg, rate_hz, channels, mains_hz), mains_hz, script)
    )
    if as_json:
        click.echo(json.dumps(result.as_json()))
        return
    source = f"EMG from {emg.name}" if emg else "simulated EMG"
    click.secho(printable(f"{definition.title}, arm {plan.arm}: simulated patient {seed}, {source}") + "\n", bold=True)
    for event in result.events:
        if event.text:
            click.echo(f"{event.t // 60:02.0f}:{event.t % 60 // 1:02.0f}  {printable(event.text)}")
    click.echo()
    described = definition.describe(result.outcomes)
    width = max(len(title) for title, _ in described) + 2
    for title, value in described:
        click.echo(f"{title:<{width}}{value}")
    if words := [*result.results.findings, *result.results.cautions]:
        click.echo("\n" + "\n".join(map(printable, words)))
