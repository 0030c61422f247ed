"""A real `rehab bridge` process among emulators, with stand-ins for its server and for the page at the bedside."""

import asyncio
import contextlib
from dataclasses import dataclass, field
from pathlib import Path

import aiohttp
import tomli_w
from aiohttp import web

from devices.config import load_config, read_tables
from devices.emulators.rehearsal import RehearsalFile
from devices.journal import Journal
from devices.messages import wire
from devices.messages.records import Record
from rehab.processes import free_port
from tests.devices.drivers.loop import PATIENT, until
from tests.product import Running, running

PIN, TOKEN = "2580", "rehearsal-token"
LIMITS = {"emg_timeout_s": 2, "stall_s": 2, "rise_s": 0.1}
"""The longest timeouts, so that a busy machine does not pass for a fault, and the quickest ramp."""


@contextlib.asynccontextmanager
async def answering(handle):
    """Yields the address of a loopback server that passes every request to `handle`."""
    runner = web.ServerRunner(web.Server(handle, access_log=None), shutdown_timeout=0.1)
    await runner.setup()
    try:
        await web.TCPSite(runner, "127.0.0.1", 0).start()
        yield f"http://127.0.0.1:{runner.addresses[0][1]}"
    finally:
        await runner.cleanup()


def offering(plans, *, acknowledge=False, heard=lambda records: None):
    """A server's end of the link. Unless it acknowledges them, all records stay in the journal."""

    async def handle(request):
        if (request.path, request.headers.get("Authorization")) != ("/ws/rig/", f"Bearer {TOKEN}"):
            return web.Response(status=403)
        link = web.WebSocketResponse()
        await link.prepare(request)
        await link.send_bytes(wire.encode(wire.Worklist(plans=tuple(plans))))
        async for frame in link:
            if acknowledge and isinstance(message := wire.decode(frame.data, wire.UPWARD), wire.Records):
                heard(message.records)
                await link.send_bytes(wire.encode(wire.Stored(batch=message.batch)))
        return link

    return handle


def write_rehearsal(folder, emulated, url, **changes):
    """The file that `rehab emulate` writes, paired with `url`, and with `changes` to the keys of its tables."""
    RehearsalFile(path := folder / "rig.toml").write(emulated)
    tables = read_tables(path)
    tables["server"], tables["screen"] = {"url": url, "token": TOKEN}, {"pin": PIN, "port": free_port("127.0.0.1")}
    tables["limits"] |= LIMITS
    tables["robot"] |= PATIENT if emulated.robot else {}
    path.write_text(tomli_w.dumps(tables | {name: tables[name] | keys for name, keys in changes.items()}))
    return path


@dataclass
class Bedside:
    """The page on the rig's screen, with the operator's panel unlocked."""

    bridge: Running
    socket: aiohttp.ClientWebSocketResponse
    view: dict = field(default_factory=dict)
    answers: list = field(default_factory=list)

    async def listen(self):
        async for frame in self.socket:
            if (message := frame.json())["type"] == "view":
                self.view = message
            else:
                self.answers.append(message)

    async def press(self, action, **details):
        """Returns why it was refused, or ""."""
        self.answers.clear()
        await self.socket.send_json({"action": action, **details})
        answer = await until(lambda: next((answer for answer in self.answers if answer["action"] == action), None))
        return answer["reason"]

    async def shows(self, **fields):
        try:
            await until(lambda: fields.items() <= self.view.items())
        except TimeoutError:
            raise AssertionError(f"the screen never showed {fields}, and shows {self.view}") from None
        return self.view

    async def offered(self, plan):
        await until(lambda: plan.session in str((self.view.get("operator") or {}).get("plans")))

    async def choose(self, plan):
        await self.offered(plan)
        await self.shows(trouble="")
        assert await self.press("choose", session=plan.session) == ""
        await self.shows(phase="waiting")

    async def start(self, plan):
        await self.choose(plan)
        assert await self.press("confirm", request="start") == ""
        await self.shows(phase="active")

    async def resume(self):
        """As soon as the rig allows it."""
        await self.shows(trouble="")
        async with asyncio.timeout(30):
            while await self.press("resume"):
                pass


@contextlib.asynccontextmanager
async def rehearsing(folder, emulated, plans, *, acknowledge=False, heard=lambda records: None, **changes):
    server = offering(plans, acknowledge=acknowledge, heard=heard)
    async with contextlib.AsyncExitStack() as outer, answering(server) as url:
        yield await outer.enter_async_context(at_bedside(write_rehearsal(folder, emulated, url, **changes)))


@contextlib.asynccontextmanager
async def at_bedside(path):
    """Runs the bridge of that file."""
    async with contextlib.AsyncExitStack() as stack:
        bridge = stack.enter_context(running("bridge", "--config", path))
        stack.push_async_callback(asyncio.to_thread, bridge.end)  # the emulators must answer while it shuts down
        address = f"http://127.0.0.1:{load_config(path).screen.port}"
        await asyncio.to_thread(bridge.wait_for, lambda: address in bridge.output)
        async with aiohttp.ClientSession() as client, client.ws_connect(f"{address}/socket", origin=address) as socket:
            bedside = Bedside(bridge, socket)
            listening = asyncio.create_task(bedside.listen())
            try:
                assert await bedside.press("unlock", pin=PIN) == ""
                yield bedside
            finally:
                listening.cancel()


async def journalled(folder: Path, plan):
    """A session's records, once its bridge has ended."""
    with contextlib.closing(Journal(folder / load_config(folder / "rig.toml").journal)) as journal:
        entries = await journal.read(0, await journal.newest(), 10**9)
    return [record for entry in entries if (record := Record.unpack(entry.packed)).session == plan.session]
