import asyncio
from contextlib import closing

import numpy as np
import pytest

from devices.drivers.simulated import SimulatedAmplifier
from devices.journal import Journal
from devices.limits import PersonalLimits
from devices.simulator.headless import SIMULATED_LIMITS, simulated_plan
from devices.trace import Trace
from tests.devices.drivers.loop import until
from tests.devices.stand_ins import Server, bridged, go_through, guided_plan, page_at


def backlog(folder):
    with closing(Journal(folder / "journal.sqlite3")) as journal:
        return asyncio.run(journal.read(0, 10**9, 10**9))


def test_a_fetched_visit_runs_with_the_server_away_across_restarts_and_is_uploaded_later(tmp_path):
    server = Server(plan := guided_plan())

    async def fetch():
        async with bridged(tmp_path, server) as bridge:
            await until(lambda: bridge.plans)
            await server.leave()

    async def visit():
        async with bridged(tmp_path, server, speed=20) as bridge, page_at(bridge.address, unlocked=True) as page:
            assert await page.press("choose", session=plan.session) == ""
            await go_through(page, until_phase="ended")
            assert not page.view["online"]

    async def upload():
        server.away = False
        async with bridged(tmp_path, server) as bridge:
            records = await server.whole(plan)
            assert not bridge.plans, "a visit that has been run was offered again"
        return records

    asyncio.run(fetch())
    asyncio.run(visit())
    journalled = [entry.packed for entry in backlog(tmp_path)]
    assert not server.packed
    assert asyncio.run(upload())[-1].status.ended == "time_limit"
    assert (list(server.packed[plan.session].values()), backlog(tmp_path)) == (journalled, [])


def test_pain_with_no_visit_open_reaches_the_ward_until_the_next_visit_and_is_not_called_noted(tmp_path):
    async def scenario():
        server = Server(plan := guided_plan())
        async with bridged(tmp_path, server) as bridge, page_at(bridge.address, unlocked=True) as page:
            await until(lambda: bridge.plans)
            assert "tell the operator" in await page.press("pain")
            await until(lambda: "“It hurts” was pressed" in (server.trouble or ""))
            assert await page.press("choose", session=plan.session) == ""
            await until(lambda: server.trouble == "")

    asyncio.run(scenario())


def test_stop_at_the_bedside_works_with_the_server_away(tmp_path):
    async def scenario():
        server = Server(simulated_plan("rowing", "detected", 0))
        async with bridged(tmp_path, server) as bridge, page_at(bridge.address, unlocked=True) as page:
            await go_through(page, until_phase="active")
            await server.leave()
            await page.shows(online=False, phase="active")
            assert (await page.press("lock"), await page.press("stop")) == ("", "")
            assert bridge.rig.actors[0].body.order.halted

    asyncio.run(scenario())


def test_nothing_from_the_server_raises_a_ceiling(tmp_path):
    bold = {"mvc_eq_ns_m": 1e9, "limits": PersonalLimits(damping_ns_m=1e9, force_n=1e9, range_m=1e9)}
    plan = simulated_plan("rowing", "reported", 0, {"start_percent": 90, "air_damping_ns_m": 50})
    server = Server(plan := plan.model_copy(update=bold))
    limits = SIMULATED_LIMITS.model_dump(exclude_none=True) | {"damping_ns_m": 40}

    async def scenario():
        async with (
            bridged(tmp_path, server, speed=10, limits=limits) as bridge,
            page_at(bridge.address, unlocked=True) as page,
        ):
            await go_through(page, until_phase="active")
            for action in ("confirm", "adjust", "release_support", "fault"):
                assert (await server.command(plan, action, value=500)).outcome == "refused"
            assert (await server.command(plan, "set_level", percent=100)).outcome == "waiting"
            assert await page.press("confirm", request=(await until(lambda: page.view["request"]))["id"]) == ""
            await until(lambda: page.view["active_s"] > 3)
            assert bridge.rig.gate.order.effects.damping_at(1) == 40
            await server.command(plan, "stop")
            return await server.whole(plan)

    records = asyncio.run(scenario())
    assert (records[0].opening.limits.force_n, Trace.of(records, 3).cycles["damping_ns_m"].max()) == (120, 40)


def test_a_command_for_another_session_is_refused_and_a_message_is_shown_but_never_journalled(tmp_path):
    server = Server(plan := simulated_plan("rowing", "detected", 0))

    async def scenario():
        async with bridged(tmp_path, server) as bridge, page_at(bridge.address) as page:
            await page.shows(phase="waiting")
            assert (await server.command(guided_plan(), "stop")).reason == "The rig is not running this session."
            await server.command(plan, "message", text="Well done, Margaret")
            await page.shows(phase="waiting", message="Well done, Margaret")
            await server.command(plan, "stop", text="Margaret is tired")
            await server.whole(plan)

    asyncio.run(scenario())
    assert b"Margaret" not in b"".join(server.packed[plan.session].values())


def test_a_plan_that_the_rig_cannot_run_is_refused_with_the_reason_and_the_next_one_runs(tmp_path):
    unguided, guided = simulated_plan("rowing", "sideways", 0), guided_plan(trial_s=-1)
    server = Server(unguided, guided, sound := guided_plan())

    async def scenario():
        async with bridged(tmp_path, server) as bridge, page_at(bridge.address, unlocked=True) as page:
            [record] = await server.whole(unguided)
            assert "no arm 'sideways'" in record.status.notice
            assert "trial_s" in await page.press("choose", session=guided.session)
            assert await page.press("choose", session=sound.session) == ""
            assert "no longer on this rig's list" in await page.press("choose", session=sound.session)

    asyncio.run(scenario())


@pytest.mark.parametrize("value", [np.nan, np.inf, 1e300, 3e38])
def test_samples_that_are_no_numbers_are_journalled_and_shown_without_harm(tmp_path, value):
    server = Server(plan := guided_plan())

    async def scenario():
        async with bridged(tmp_path, server, speed=20) as bridge, page_at(bridge.address, unlocked=True) as page:
            bridge.rig.amplifier.read = lambda now_s: np.array([[value, -value, 1], [-value, 1, 0]] * 100)
            await page.offered(plan)
            await page.press("choose", session=plan.session)
            muscles = await until(lambda: (step := page.view["step"]) and step["muscles"][0]["quality"] and step)
            assert all(np.isfinite(muscle["activity"]) for muscle in muscles["muscles"])
        assert (await server.whole(plan))[-1].status.notice == "The bridge was shut down."

    asyncio.run(scenario())


def test_a_loop_that_fails_halts_the_robot_before_anything_is_closed(tmp_path, monkeypatch):
    halted_at_close = []

    async def close(amplifier):
        halted_at_close.append(amplifier._patient.body.order.halted)

    async def scenario():
        monkeypatch.setattr(SimulatedAmplifier, "close", close)
        async with bridged(tmp_path, Server(simulated_plan("rowing", "detected", 0))) as bridge:
            patient = bridge.rig.actors[0]
            patient.confirms = True
            await until(lambda: patient.body.order.effects.damping_ns_m)
            bridge.rig.amplifier.read = lambda now_s: 1 / 0
            await until(lambda: halted_at_close)

    with pytest.RaisesGroup(ZeroDivisionError):
        asyncio.run(scenario())
    assert halted_at_close == [True]
