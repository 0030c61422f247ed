"""`rehab demo`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from rehab.commands.options import Number, detector_parameters, playable, session_options
from rehab.commands.serve import port_option
from rehab.processes import free_port

if TYPE_CHECKING:
    from analytics.filters import Mains


@click.command()
@click.option("--protocol", default="rowing", help="[rowing]")
@session_options
@click.option("--speed", type=Number(0.1, 100), default=1, metavar="N", help="Run N times as fast as real time. [1]")
@port_option
def demo(
    protocol: str,
    arm: str | None,
    detector: str | None,
    emg: Path | None,
    rate_hz: float | None,
    channels: list[str] | None,
    mains_hz: "Mains",
    speed: float,
    port: int,
) -> int:
    """Run a server, a worker and a simulated rig on this computer, with data of their own."""
    free_port("127.0.0.1", port)
    from devices.config import DeviceConfig
    from devices.protocols import find_protocol
    from devices.simulator.headless import simulated_plan, simulated_rig
    from rehab.demo import run_demo

    plan = simulated_plan(protocol, find_protocol(protocol).choose_arm(arm), 0, detector_parameters(detector))
    amplifier = DeviceConfig(driver="simulated")
    recording = playable(emg, rate_hz, channels, mains_hz)
    if emg and recording:
        simulated_rig(recording, mains_hz).open_session(plan)  # refuses now what the bridge would refuse later
        amplifier = DeviceConfig.model_validate(
            {"driver": "replay", "file": str(emg.resolve()), "rate_hz": rate_hz, "channels": channels}
        )
    return run_demo(plan, amplifier, mains_hz, speed, port)
