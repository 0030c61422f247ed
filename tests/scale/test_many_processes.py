"""Two servers and a worker on real PostgreSQL and Redis. Each view is on the server that its rig is not on."""

import asyncio
import contextlib
import json
import subprocess
import sys
import time
import urllib.error
import urllib.request

import aiohttp
import pytest
from prometheus_client.parser import text_string_to_metric_families

from devices.messages import wire
from sessions.consumers.viewer import NO_DATABASE
from tests.product import answers, wait_until, write_rig
from tests.scale.site import METRICS_TOKEN, running_site
from tests.scale.stand_ins import Recording, StandInRig, StandInView, in_background
from tests.services import skip_without_services

PARAMETERS = {"time_limit_s": 20}


@pytest.fixture(scope="module")
def site():
    skip_without_services()
    with running_site(PARAMETERS) as started:
        yield started


@pytest.fixture(scope="module")
def recording():
    made = Recording(PARAMETERS, 25)
    assert made.records[-1].last
    return made


async def until(condition):
    return await asyncio.to_thread(wait_until, condition)


@contextlib.asynccontextmanager
async def under_way(site, recording, count):
    """That many rigs, each some way into its session, and a view of each."""
    accounts = [site.add_rig() for _ in range(count)]
    rigs = [StandInRig(site.urls[n % 2], account, recording) for n, account in enumerate(accounts)]
    views = [StandInView(site.urls[1 - n % 2], a.plans[0].session, a.cookies[0]) for n, a in enumerate(accounts)]
    async with in_background() as start:
        for rig in rigs:
            start(rig.run())
        await until(lambda: all(rig.link.online for rig in rigs))
        for view in views:
            start(view.run())
        await until(lambda: all(view.checks for view in views))
        await row_on(rigs, views, 10)
        yield rigs, views


async def row_on(rigs, views, records):
    for rig in rigs:
        rig.cut(records)
    await until(lambda: all(v.status["active_s"] == rig.active_s for rig, v in zip(rigs, views, strict=True)))


async def outcome(view, action, **details):
    ask_id = await view.ask(action, **details)
    answer = await until(lambda: view.answers.get(ask_id))
    return answer["reason"] or answer["outcome"]


async def finish_with_nothing_lost(site, rigs, views):
    """The checksum is the rig's own, over every byte of every record. The worker compares it."""
    recording, sessions = rigs[0].recording, [rig.session for rig in rigs]
    await row_on(rigs, views, len(recording.records))
    query = "SELECT intact FROM clinic_session WHERE id = ANY(%s::uuid[]) AND outcomes IS NOT NULL"
    await until(lambda: len(site.rows(query, sessions)) == len(rigs))
    assert site.rows(query, sessions) == [(True,)] * len(rigs)
    await until(lambda: not any(rig.journal.entries for rig in rigs))
    await until(lambda: all(sorted(view.events) == recording.events for view in views))


def scrape(url, token=METRICS_TOKEN):
    request = urllib.request.Request(f"{url}/metrics", headers={"Authorization": f"Bearer {token}", "Host": "web-1"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        families = text_string_to_metric_families(response.read().decode())
    return {(sample.name, *sample.labels.values()): sample.value for family in families for sample in family.samples}


def test_idle_sockets_stay_alive_while_a_therapist_steers_a_real_bridge_on_the_other_server(site, tmp_path):
    """The two share a test so that the 30 s are not spent on waiting alone. Nothing is sent to the idle rig in them."""
    idle, busy = site.add_rig(), site.add_rig()
    config, _ = write_rig(tmp_path, site.urls[0], busy.token, simulation={"speed": 0.25})
    idle_view, view = (StandInView(site.urls[1], a.plans[0].session, a.cookies[0]) for a in (idle, busy))

    async def scenario():
        async with (
            aiohttp.ClientSession(headers={"Authorization": f"Bearer {idle.token}"}) as client,
            client.ws_connect(f"{site.urls[0]}/ws/rig/") as silent,
            in_background() as start,
        ):
            await silent.send_bytes(wire.encode(wire.Heartbeat(clock_s=0, simulated=True)))
            await silent.receive()  # its worklist
            next_frame, began_s = asyncio.create_task(silent.receive()), time.monotonic()
            start(idle_view.run())
            start(view.run())
            bridge = site.launch("bridge", "--config", config)
            await until(lambda: view.status.get("active_s") and view.with_telemetry)
            assert await outcome(view, "set_level", percent=5) == "done"
            await until(lambda: view.status["level_percent"] == 5)
            assert await outcome(view, "stop") == "done"
            await until(lambda: view.status["ended"] == "stopped")
            await asyncio.to_thread(bridge.end)

            await until(lambda: time.monotonic() - began_s > 30)
            assert not next_frame.done()
            await idle_view.ask("stop")
            assert wire.decode((await next_frame).data, wire.DOWNWARD).command.action == "stop"
            assert idle_view.connections == 1

    asyncio.run(scenario())


def test_a_browser_that_reads_nothing_holds_up_nobody_and_misses_no_event(site, recording):
    account = site.add_rig(viewers=2)
    rig = StandInRig(site.urls[0], account, recording)
    quick, slow = (StandInView(site.urls[1], rig.session, cookie) for cookie in account.cookies)

    async def scenario():
        async with in_background() as start:
            for coroutine in (rig.run(), quick.run(), slow.run()):
                start(coroutine)
            await until(lambda: rig.link.online and quick.checks and slow.checks)
            slow.reading.clear()
            for number in range(1, 41):
                rig.cut()
                await until(lambda number=number: quick.updates == number)
            assert await outcome(quick, "pause") == "done"
            assert (quick.with_telemetry, slow.updates <= 1) == (40, True)
            slow.reading.set()
            await until(lambda: slow.events == quick.events)
            assert slow.with_telemetry <= 11, "the server should have spared it the telemetry"

    asyncio.run(scenario())


def test_redis_restarts_in_mid_session(site, recording):
    async def scenario():
        async with under_way(site, recording, 2) as (rigs, views):
            await asyncio.to_thread(site.redis.crash)
            await row_on(rigs, views, 20)  # from the database
            assert "cannot be reached" in await outcome(views[0], "stop")
            assert (answers(site.ports[0], "/livez"), answers(site.ports[0])) == (True, False)
            rigs[0].cut(len(recording.records))  # it ends while no worker can be told
            await until(lambda: not rigs[0].journal.entries)
            await rigs[1].drop_link()  # and its server cannot tell Redis that it has gone

            await asyncio.to_thread(site.redis.start)
            updates = views[1].updates
            while views[1].updates == updates:
                await row_on(rigs[1:], views[1:], 1)
            while not rigs[1].commands:
                checks = views[1].checks
                await views[1].ask("pause")
                await until(lambda checks=checks: rigs[1].commands or views[1].checks > checks + 1)
            await finish_with_nothing_lost(site, rigs, views)
            assert [view.connections for view in views] == [1, 1]

    asyncio.run(scenario())


def test_postgresql_crashes_in_mid_session_and_stop_still_reaches_the_rig(site, recording):
    async def scenario():
        async with under_way(site, recording, 2) as (rigs, views):
            for rig in rigs:
                rig.cut(20)
            await asyncio.to_thread(site.postgres.crash)
            for rig in rigs:
                rig.cut(20)
            await until(lambda: NO_DATABASE in views[0].company["cautions"])
            assert (await outcome(views[0], "stop"), await outcome(views[0], "resume")) == ("done", NO_DATABASE)
            assert rigs[0].commands == ["stop"]
            assert all(len(rig.journal.entries) >= 20 for rig in rigs)

            await asyncio.to_thread(site.postgres.start)
            await finish_with_nothing_lost(site, rigs, views)
            audited = "SELECT changes_text FROM auditlog_logentry WHERE object_pk = %s AND changes_text LIKE 'Sent%%'"
            assert (await until(lambda: site.rows(audited, rigs[0].session)))[0][0].startswith("Sent stop")
            await until(lambda: not views[0].company["cautions"])
            assert [view.connections for view in views] == [1, 1]

    asyncio.run(scenario())


def test_all_rigs_come_back_at_once_with_their_backlogs(site, recording):
    async def scenario():
        async with under_way(site, recording, 20) as (rigs, views):
            assert scrape(site.urls[0])["rehab_sockets", "rig"] == 10
            assert scrape(site.urls[1])["rehab_sessions_running",] >= 20
            for rig in rigs:
                rig.cut(20)
            for server in site.servers:
                server.process.kill()
            await until(lambda: not any(rig.link.online for rig in rigs))
            for rig in rigs:
                rig.cut(40)
            site.start_servers()
            await finish_with_nothing_lost(site, rigs, views)

    asyncio.run(scenario())


def test_metrics_need_their_token_and_the_worker_shows_life(site):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        scrape(site.urls[0], "another")
    assert scrape(site.urls[0])["rehab_database_up",] == 1
    check = [sys.executable, "-m", "rehab", "worker", "--check"]
    site.worker.wait_for(lambda: subprocess.run(check, env=site.environment).returncode == 0)
    assert subprocess.run(check).returncode == 1


def test_each_line_of_the_log_is_json_and_no_outage_is_taken_for_a_fault(site, recording):
    async def scenario():
        async with under_way(site, recording, 1):
            pass

    asyncio.run(scenario())
    lines = [line for server in site.all_servers for line in server.output.splitlines()]
    entries = [json.loads(line) for line in lines if not line.startswith(("Create the first", "rehab is", "With R"))]
    assert any(entry["message"] == "A rig connected" and entry["rig"] for entry in entries)
    assert not [entry for entry in entries if "stack" in entry]
    assert "SIM-" not in str(entries)
