"""Runs a bridge in this process, until the process is asked to end."""

import asyncio
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path

from devices.assembly import assemble
from devices.bridge import Bridge
from devices.config import RigConfig
from rehab.processes import new_event_loop, on_shutdown_in_loop


def run_agent(
    config: RigConfig,
    pulse: Callable[[], None] = lambda: None,
    on_leaving: Callable[[], None] = lambda: None,
    mishap: str = "",
) -> None:
    rig = assemble(config)

    async def run() -> None:
        bridge = Bridge(config, rig, Path(str(files("frontend") / "static")), pulse, mishap)

        def leave() -> None:
            bridge.stopping.set()
            on_leaving()

        on_shutdown_in_loop(leave)
        await bridge.run()

    with asyncio.Runner(loop_factory=new_event_loop) as runner:
        runner.run(run())
