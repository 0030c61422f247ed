"""The demo: the real server, worker and bridge, around a simulated rig, in a folder that is thrown away."""

import itertools
import os
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from http.client import HTTPConnection
from pathlib import Path

import click
import tomli_w

from analytics.filters import Mains
from devices.config import DeviceConfig, RigConfig, ScreenConfig, ServerConfig, SimulationConfig
from devices.messages.plan import Plan
from devices.protocols import find_protocol
from devices.simulator.headless import run_session, simulated_rig
from rehab.database import open_database
from rehab.processes import Child, free_port, on_shutdown

HOST = "127.0.0.1"
_LEAD_S = 35
"""How long before the first fatigue flag the demo comes down to real time."""
_START_S = 120
_PAST_CALIBRATION_S = 0.01
_MOST_SKIPPED_CYCLES = 1500
_REAL_SETTINGS = ("DATABASE_URL", "REDIS_URL", "REHAB_URL", "REHAB_SECRET_KEY", "EMAIL_URL")


class _Over(Exception):
    """The demo should end, with this message if it is not what the user asked for."""


def run_demo(plan: Plan, amplifier: DeviceConfig, mains_hz: Mains, speed: float, port: int) -> int:
    """Returns the exit status."""
    click.echo("Starting the server, the worker and a simulated rig…", err=True)
    with ExitStack() as stack:
        folder = Path(
            stack.enter_context(tempfile.TemporaryDirectory(prefix="rehab-demo-", ignore_cleanup_errors=True))
        )
        for name in _REAL_SETTINGS:
            os.environ.pop(name, None)
        os.environ.update(REHAB_HOME=str(folder), REHAB_COOKIE=f"rehab_demo_{port}", REHAB_IDLE_MINUTES="1440")
        try:
            _Demo(stack, folder, port).run(plan, amplifier, mains_hz, speed)
        except _Over as over:
            click.echo(f"rehab: {over}" if over.args else "Stopping…", err=True)
            return int(bool(over.args))
    return 0


class _Demo:
    def __init__(self, stack: ExitStack, folder: Path, port: int) -> None:
        self._stack = stack
        self._folder = folder
        self._port = port
        self._url = f"http://{HOST}:{port}"
        self._children: list[Child] = []
        self._stopping = threading.Event()
        on_shutdown(self._stopping.set)

    def run(self, plan: Plan, amplifier: DeviceConfig, mains_hz: Mains, speed: float) -> None:
        open_database()
        from sessions.models import Link, Rig, Staff
        from sessions.simulated import create_simulated_study, plan_simulated_session

        staff = Staff.objects.create_superuser("demo", first_name="Demo", last_name="therapist")
        link = Link.issue(Link.Purpose.DEMO, staff=staff)
        self._start("serve", "--quiet", "--port", str(self._port))
        study = create_simulated_study("Demo clinic", "demo", plan.protocol, plan.parameters)
        rig = Rig.objects.create(name="Demo rig", simulated=True)
        session = plan_simulated_session(rig, study.arms.get(rule=plan.arm))
        self._stack.enter_context(Child("seed", "--quiet", "--protocol", plan.protocol, "--participants", "6"))
        file = amplifier.settings.get("file")
        flag_s = None if file else _first_flag_s(session.plan(), mains_hz)
        skip_to_s, tires = max(_PAST_CALIBRATION_S * plan.guided, (flag_s or 0) - _LEAD_S), flag_s is not None
        config = RigConfig(
            mains_hz=mains_hz,
            server=ServerConfig(url=self._url, token=rig.issue_token()),
            amplifier=amplifier,
            robot=DeviceConfig(driver="simulated"),
            screen=ScreenConfig(port=free_port(HOST)),
            simulation=SimulationConfig(speed=speed, skip_to_s=skip_to_s),
        )
        config_file = self._folder / "rig.toml"
        config_file.write_text(tomli_w.dumps(config.model_dump(mode="json", exclude_none=True)), encoding="utf-8")
        self._wait_until(self._server_answers, _START_S)
        self._start("bridge", "--quiet", "--config", str(config_file))

        def exercising() -> bool:
            session.refresh_from_db()
            return session.status.active_s > skip_to_s or session.status.ended is not None

        self._wait_until(exercising, _START_S)
        what = f", and plays {Path(file).name}" if file else f", and will tire in about {_LEAD_S / speed:.0f} s" * tires
        doing = "rowing" if plan.protocol == "rowing" else f"doing the {plan.protocol} protocol"
        click.echo(f"\nA simulated patient is {doing}{what}.\n")
        click.echo(f"  Therapist's sign-in link:  {self._url}{link}")
        click.echo(f"  Patient's screen:          http://{HOST}:{config.screen.port}/")
        click.echo("\nCtrl-C ends the demo and deletes its data.")
        self._wait_until(lambda: False, float("inf"))

    def _start(self, *arguments: str) -> None:
        self._children.append(self._stack.enter_context(Child(*arguments)))

    def _wait_until(self, condition: Callable[[], bool], patience_s: float) -> None:
        give_up_s = time.monotonic() + patience_s
        while not condition():
            if self._stopping.wait(0.1):
                raise _Over
            if gone := next((child for child in self._children if not child.running), None):
                raise _Over(f"`rehab {gone.name}` ended unexpectedly, so the demo stops")
            if time.monotonic() > give_up_s:
                raise _Over(f"the demo did not start within {patience_s:g} s")

    def _server_answers(self) -> bool:
        connection = HTTPConnection(HOST, self._port, timeout=2)
        try:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == 200
        except OSError:
            return False
        finally:
            connection.close()


def _first_flag_s(plan: Plan, mains_hz: Mains) -> float | None:
    """Rehearse the session headless, as far as is quick to skip. The same seed gives the same person again."""
    most_s = _MOST_SKIPPED_CYCLES * find_protocol(plan.protocol).model.cycle_s
    events = (event for record in run_session(simulated_rig(mains_hz=mains_hz), plan) for event in record.events)
    early = itertools.takewhile(lambda event: event.t <= most_s, events)
    return next((event.t for event in early if event.kind == "fatigued"), None)
