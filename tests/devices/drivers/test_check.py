"""`rehab bridge check`, against emulators and stand-in servers."""

import asyncio
import contextlib
import json
import re
import socket

import pytest
from aiohttp import web
from click.testing import CliRunner

from devices import check as checks
from devices.config import load_config
from devices.emulators import emulate
from devices.journal import Journal
from devices.simulator.headless import simulated_plan
from rehab.commands.check import check
from tests.devices.drivers.rehearsal import answering, offering, write_rehearsal
from tests.devices.drivers.scripted import closed_port
from tests.product import write_rig


async def checked(path):
    """The exit status, and each finding as one line."""
    result = await asyncio.to_thread(
        CliRunner().invoke, check, ["--config", str(path), "--json"], catch_exceptions=False
    )
    report = json.loads(result.stdout)
    assert report["ready"] == (result.exit_code == 0)
    return result.exit_code, "\n".join("{verdict} {part}: {text}".format(**finding) for finding in report["findings"])


async def test_a_sound_rig_is_ready_and_its_robot_is_never_set_moving(tmp_path):
    plans = [simulated_plan("rowing", "fixed", 0)]
    async with emulate("hapticmaster", "quattrocento") as rig, answering(offering(plans)) as url:
        channels = rig.amplifier_table["channels"] | {"Triceps": 40}
        status, found = await checked(write_rehearsal(tmp_path, rig, url, amplifier={"channels": channels}))
    assert status == 0
    for line in ("visits waiting: 1", "inside the workspace", "2048 Hz in µV", "ok amplifier: Biceps: "):
        assert line in found
    assert "warning amplifier: Triceps is flat; check its electrodes" in found
    orders = {request for _, request in rig.robot.log if not request.startswith("get ")}
    assert orders == {"set state stop", "remove all", "set inertia 3"}


async def test_every_fault_is_listed_with_its_fix(tmp_path):
    (tmp_path / "taken").touch()
    async with emulate("hapticmaster", "quattrocento") as rig, answering(offering([])) as url:
        with closed_port() as amplifier, socket.create_server(("127.0.0.1", 0)) as other:
            changes = {"screen": {"port": other.getsockname()[1]}, "limits": {"workspace_max_m": [0, 0.3, 0.2]}}
            path = write_rehearsal(tmp_path, rig, url, server={"token": "revoked"}, amplifier=amplifier, **changes)
            path.write_text(path.read_text().replace('journal = "', 'journal = "taken/'))
            status, found = await checked(path)
    failures = [line for line in found.splitlines() if line.startswith("failed")]
    fixes = ["set journal", "another under [screen]", "pair the rig again", "move it", "switched on and cabled"]
    assert status == 1
    assert all(fix in failure for fix, failure in zip(fixes, failures, strict=True))


async def test_nothing_is_touched_while_a_bridge_is_running(tmp_path):
    visits = []
    async with emulate("hapticmaster", "trigno") as rig, answering(visits.append) as url:
        path = write_rehearsal(tmp_path, rig, url)
        with contextlib.closing(Journal(tmp_path / load_config(path).journal)):
            status, found = await checked(path)
    assert (status, visits, list(rig.robot.log), list(rig.amplifier.log)) == (1, [], [], [])
    assert "stop that bridge first" in found


async def test_an_unhomed_robot_and_a_small_disk_are_warnings_and_an_unpaired_rig_fails(tmp_path, monkeypatch):
    monkeypatch.setattr(checks, "LEAST_FREE_BYTES", 10**18)
    async with emulate("hapticmaster", "quattrocento", calibrated=False) as rig:
        rig.amplifier.unplug()
        path = write_rehearsal(tmp_path, rig, "http://127.0.0.1")
        path.write_text(path.read_text().replace('[server]\nurl = "http://127.0.0.1"\ntoken = "rehearsal-token"', ""))
        path.write_text(re.sub(r"force_n = .*", "force_n = 12000", path.read_text()))
        assert load_config(path).server is None
        _, found = await checked(path)
    assert not rig.robot.calibrated
    assert "warning robot: force_n is 12000 N, which is beyond any arm" in found
    for line in ("warning journal", "warning robot: it is not homed", "failed server: this rig is not paired"):
        assert line in found


async def test_a_redirect_is_not_followed(tmp_path):
    visits = []
    async with answering(visits.append) as elsewhere:

        async def redirect(request):
            return web.Response(status=307, headers={"Location": elsewhere})

        async with answering(redirect) as url:
            status, found = await checked(write_rig(tmp_path, url, "token")[0])
    assert (status, visits) == (1, [])
    assert "redirects elsewhere" in found


async def not_found(request):
    return web.Response(status=404)


def saying(*frames):
    async def handle(request):
        link = web.WebSocketResponse()
        await link.prepare(request)
        for frame in frames:
            await link.send_bytes(frame)
        return link

    return handle


@pytest.mark.parametrize(
    ("handle", "complaint"),
    [(not_found, "answers 404"), (saying(b"\x81\xa7version\x63"), "wire version 99"), (saying(), "closed the link")],
)
async def test_a_server_of_another_kind_is_named(tmp_path, handle, complaint):
    async with answering(handle) as url:
        status, found = await checked(write_rig(tmp_path, url, "token")[0])
    assert status == 1
    assert complaint in found


def test_an_absent_server_is_printed_beside_what_works(tmp_path):
    with closed_port() as address:
        path, _ = write_rig(tmp_path, f"http://127.0.0.1:{address['port']}", "token")
        result = CliRunner().invoke(check, ["--config", str(path)])
    assert result.exit_code == 1
    assert "cannot be reached" in result.stdout
    assert "ok      amplifier simulated: Biceps" in result.stdout
    assert result.stdout.endswith("The rig is not ready.\n")
