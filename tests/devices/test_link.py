import asyncio
import time
from contextlib import asynccontextmanager, closing, suppress

import aiohttp
import pytest
from aiohttp import web

from devices.config import ServerConfig
from devices.journal import Journal
from devices.link import BACKLOG_PIECE_BYTES, Link
from devices.messages import wire
from devices.messages.commands import Command
from devices.messages.plan import Plan
from devices.messages.records import Record, Status
from rehab.processes import free_port
from tests.devices.drivers.loop import until
from tests.devices.drivers.rehearsal import answering

SESSION = "00000000-0000-0000-0000-000000000001"


def record(number, size=BACKLOG_PIECE_BYTES // 3):
    return Record(session=SESSION, number=number, emg=bytes(size), status=Status())


def remote(name, life_s=100, action="resume"):
    command = Command(id=name, action=action, source="operator")
    return wire.encode(wire.Remote(session=SESSION, command=command, expires_s=time.monotonic() + life_s))


@asynccontextmanager
async def linked(journal):
    """Yields the link, a queue of the server's ends of its connections, and the commands that it passed on."""
    sockets, remotes = asyncio.Queue(), []

    async def accept(request):
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        socket.hang_up = asyncio.Event()
        await sockets.put(socket)
        await socket.hang_up.wait()
        return socket

    application = web.Application()
    application.router.add_get("/ws/rig/", accept)
    runner, port = web.AppRunner(application, shutdown_timeout=0.1), free_port("127.0.0.1")
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", port).start()
    link = Link(
        ServerConfig(url=f"http://127.0.0.1:{port}", token="t"),
        journal,
        remotes.append,
        lambda: wire.Heartbeat(clock_s=0, simulated=True),
    )
    task = asyncio.create_task(link.run())
    try:
        async with asyncio.timeout(60):
            yield link, sockets, remotes
    finally:
        task.cancel()
        await asyncio.wait([task])
        await runner.cleanup()


async def hear(socket, kind):
    while True:
        frame = await socket.receive()
        assert frame.type is aiohttp.WSMsgType.BINARY
        if (message := wire.decode(frame.data, wire.UPWARD)).type == kind:
            return message


def numbers(batch):
    return [Record.unpack(packed).number for packed in batch.records]


@pytest.fixture
def journal(tmp_path):
    with closing(Journal(tmp_path / "journal")) as opened:
        yield opened


def test_live_records_overtake_the_backlog_and_only_what_is_acknowledged_is_pruned(journal):
    async def scenario():
        await journal.append([record(number) for number in range(4)])
        async with linked(journal) as (link, sockets, _):
            socket = await sockets.get()
            first = await hear(socket, "records")
            link.offer(await journal.append([record(4)]))
            assert (numbers(first), numbers(await hear(socket, "records"))) == ([0, 1], [4])
            await socket.send_bytes(wire.encode(wire.Stored(batch=first.batch, rejected=((1, "no"),))))
            assert numbers(await hear(socket, "records")) == [2, 3]
            socket.hang_up.set()
            assert numbers(await hear(await sockets.get(), "records")) == [1, 2]
        assert len(await journal.read(0, 99, 10**9)) == 4

    asyncio.run(scenario())


def test_a_command_runs_once_never_late_and_never_as_someone_at_the_rig(journal):
    async def scenario():
        async with linked(journal) as (_, sockets, remotes):
            for late in ("late", "late again"):
                socket = await sockets.get()
                await socket.send_bytes(remote("once", 100))
                await socket.send_bytes(remote(late, -1))
                answer = await hear(socket, "answer")
                assert (answer.id, answer.outcome) == (late, "refused")
                socket.hang_up.set()
        assert [(remote.command.id, remote.command.source) for remote in remotes] == [("once", "therapist")]

    asyncio.run(scenario())


def test_signs_that_a_therapist_is_watching_never_crowd_out_a_commands_id(journal):
    async def scenario():
        async with linked(journal) as (_, sockets, remotes):
            socket = await sockets.get()
            watching = [remote(str(number), action="watch") for number in range(1500)]
            for frame in [remote("once", action="pause"), *watching, remote("once", action="pause"), remote("end", -1)]:
                await socket.send_bytes(frame)
            assert (await hear(socket, "answer")).id == "end"
        assert [remote.command.action for remote in remotes].count("pause") == 1

    asyncio.run(scenario())


def test_a_flood_of_commands_is_refused_but_a_stop_gets_through(journal):
    async def scenario():
        async with linked(journal) as (_, sockets, remotes):
            socket = await sockets.get()
            for frame in [*(remote(str(number)) for number in range(2000)), remote("stop", action="stop")]:
                await socket.send_bytes(frame)
            assert (await hear(socket, "answer")).reason == "That was too many commands at once."
            await until(lambda: remotes[-1].command.id == "stop")
        assert 100 < len(remotes) < 2000

    asyncio.run(scenario())


UNSTORABLE = Plan(session=SESSION, participant="P", protocol="rowing", arm="fixed", parameters={"x": b"\xff"})


@pytest.mark.parametrize(
    "frame",
    [b"\xc1", bytes(wire.LARGEST_FRAME + 1), wire.encode(wire.Worklist(plans=(UNSTORABLE,)))],
    ids=["garbage", "oversized", "unstorable"],
)
def test_a_frame_that_cannot_be_used_costs_only_the_connection(journal, frame):
    async def scenario():
        async with linked(journal) as (_, sockets, remotes):
            with suppress(ConnectionError):
                await (await sockets.get()).send_bytes(frame)
            await (await sockets.get()).send_bytes(remote("next"))
            await until(lambda: remotes)

    asyncio.run(scenario())


def test_a_record_too_large_for_the_link_is_kept_and_holds_up_no_other(journal):
    async def scenario():
        await journal.append([record(0, wire.LARGEST_FRAME), record(1)])
        async with linked(journal) as (_, sockets, _):
            assert numbers(await hear(await sockets.get(), "records")) == [1]
        assert len(await journal.read(0, 99, 10**9)) == 2

    asyncio.run(scenario())


def test_a_redirect_is_named_and_not_followed(journal, caplog):
    visits = []

    async def scenario():
        async def redirect(request):
            return web.Response(status=307, headers={"Location": elsewhere})

        async with answering(visits.append) as elsewhere, answering(redirect) as url:
            running = asyncio.create_task(Link(ServerConfig(url=url, token="t"), journal, print, dict).run())
            await until(lambda: visits or "Link to" in caplog.text)
            running.cancel()
            await asyncio.wait([running])

    asyncio.run(scenario())
    assert not visits
    assert "redirects elsewhere" in caplog.text
