"""Many rigs on one site: two servers, a worker, PostgreSQL, Redis and the load itself, all on this machine.

Each rig sends a simulated rower's records at the pace of a bridge, and has two views, one on each server. A record's
delay runs from the moment that it was due to be cut, so a load that falls behind cannot hide it. One more rig is a real
bridge on an emulated HapticMaster. Its sessions are stopped, one after another, from a view on the other server.
"""

import asyncio
import bisect
import contextlib
import gc
import io
import math
import random
import statistics
import tempfile
import time
from pathlib import Path

import psutil
import uvloop

from devices.emulators import emulate
from tests.devices.drivers.loop import until
from tests.devices.drivers.rehearsal import at_bedside, write_rehearsal
from tests.scale.site import running_site
from tests.scale.stand_ins import Recording, StandInRig, StandInView, in_background

RIGS, VIEWS_A_RIG, STOPS = 50, 2, 100
VIEW_MS, STOP_MS, MOST_MS = 150, 150, 250
STEADY_S, STOP_EVERY_S = 30, 0.7
STEP_RIGS, STEP_S, SETTLE_S = 15, 10, 3
PARAMETERS = {"time_limit_s": 1200}
LONGEST_S = 360


def p99_ms(delays_s):
    return 1000 * sorted(delays_s)[math.ceil(0.99 * len(delays_s)) - 1]


class Load:
    def __init__(self, site, start, recording):
        self._site, self._start, self._recording = site, start, recording
        self._active_s = [record.status.active_s for record in recording.records]
        self.rigs, self._views, self._delays = [], [], []
        self.paused = False

    async def grow_to(self, count):
        accounts = [await asyncio.to_thread(self._site.add_rig, 1, VIEWS_A_RIG) for _ in range(count - len(self.rigs))]
        for account in accounts:
            rig = StandInRig(self._site.urls[len(self.rigs) % 2], account, self._recording)
            rig.began_s = math.inf
            views = [self._view(rig, url, cookie) for url, cookie in zip(self._site.urls, account.cookies, strict=True)]
            self.rigs.append(rig)
            self._views += views
            for coroutine in (rig.run(), *(view.run() for view in views), self._row(rig, views)):
                self._start(coroutine)
            await until(lambda rig=rig: rig.journal.written)
        gc.freeze()  # a full collection in this process would count against the servers
        await asyncio.sleep(SETTLE_S)

    @contextlib.asynccontextmanager
    async def timed(self):
        """Yields a list, which at the end has the delay of each record due meanwhile, at each of its views."""
        self._delays.clear()
        began_s, delays_s = time.monotonic(), []
        yield delays_s
        ended_s = time.monotonic()
        await asyncio.sleep(1)
        delays_s += [delay_s for due_s, delay_s in self._delays if began_s <= due_s < ended_s]
        cut_s = self._recording.cut_s
        due = sum(
            bisect.bisect(cut_s, ended_s - r.began_s) - bisect.bisect(cut_s, began_s - r.began_s) for r in self.rigs
        )
        delays_s += [math.inf] * (VIEWS_A_RIG * due - len(delays_s))  # not there a second later

    async def lost(self):
        """Halts the rigs, and counts the records that are not in the database and the events that a view lacks."""
        self.paused = True
        with contextlib.suppress(TimeoutError):
            await until(lambda: not self._unseen() and not any(rig.journal.entries for rig in self.rigs))
        query = "SELECT count(*) FROM clinic_record WHERE session_id = ANY(%s::uuid[])"
        [(stored,)] = self._site.rows(query, [rig.session for rig in self.rigs])
        return sum(rig.journal.written for rig in self.rigs) - stored + self._unseen()

    def _unseen(self):
        return sum(
            self._recording.records[v.rig.journal.written - 1].status.events - len(v.events) for v in self._views
        )

    def _view(self, rig, url, cookie):
        shown = 0

        def on_news(message):
            nonlocal shown
            now_s, upto = time.monotonic(), bisect.bisect(self._active_s, message["status"]["active_s"])
            for number in range(shown, min(upto, rig.journal.written)):
                due_s = rig.began_s + self._recording.cut_s[number]
                self._delays.append((due_s, now_s - due_s))
                shown = number + 1

        view = StandInView(url, rig.session, cookie, on_news)
        view.rig = rig
        return view

    async def _row(self, rig, views):
        await until(lambda: rig.link.online and all(view.checks for view in views))
        rig.began_s = time.monotonic() - random.uniform(0, 0.2)
        for cut_s in self._recording.cut_s:
            await asyncio.sleep(rig.began_s + cut_s - time.monotonic())
            if self.paused:
                return
            rig.cut()


async def stop_one(site, emulated, bedside, account, plan):
    """How long a view's Stop took to the robot, and the event that it caused from there to the view."""
    told_s = []
    view = StandInView(
        site.urls[1],
        plan.session,
        account.cookies[0],
        lambda m: m["status"]["ended"] and told_s.append(time.monotonic()),
    )
    async with in_background() as start:
        start(view.run())
        await bedside.start(plan)
        await until(lambda: view.status.get("phase") == "active" and view.checks)
        await asyncio.sleep(random.uniform(0, 0.2))
        (log := emulated.robot.log).clear()
        pressed_s = time.monotonic()
        await view.ask("stop")
        stopped_s = await until(lambda: next((at_s for at_s, text in log if text.startswith("set state stop")), None))
        await until(lambda: told_s)
    await bedside.shows(ended="stopped")
    return stopped_s - pressed_s, told_s[0] - stopped_s


def usage(site):
    """CPU seconds so far, for each part of the site, and the bytes in its database."""
    families = {
        "servers": [process for server in site.servers for process in server.family()],
        "postgres": [postgres := psutil.Process(site.postgres.process.pid), *postgres.children()],
        "redis": [psutil.Process(site.redis.process.pid)],
        "load": [psutil.Process()],
    }
    spent = {name: sum(sum(process.cpu_times()[:4]) for process in family) for name, family in families.items()}
    return spent | {"bytes": site.rows("SELECT pg_total_relation_size('clinic_record')")[0][0], "s": time.monotonic()}


async def run(site, folder, recording):
    found = {}
    async with in_background() as start:
        load = Load(site, start, recording)
        account = await asyncio.to_thread(site.add_rig, STOPS, 1)
        await load.grow_to(RIGS)
        before = usage(site)
        async with load.timed() as found["view"]:
            await asyncio.sleep(STEADY_S)
        spent = {name: value - before[name] for name, value in usage(site).items()}
        found["cost"] = {name: value / spent["s"] / RIGS for name, value in spent.items()}
        found["rss_mb"] = max(server.family()[0].memory_info().rss for server in site.servers) / 1e6

        async with emulate("hapticmaster", "trigno") as emulated:
            path = write_rehearsal(folder, emulated, site.urls[0], server={"token": account.token})
            async with at_bedside(path) as bedside, load.timed() as found["stopping"]:
                stops = []
                for plan in account.plans:
                    stop, _ = await asyncio.gather(
                        stop_one(site, emulated, bedside, account, plan), asyncio.sleep(STOP_EVERY_S)
                    )
                    stops.append(stop)
        found["stop"], found["event"] = zip(*stops, strict=True)

        found["steps"] = {RIGS: p99_ms(found["view"])}
        while max(found["steps"].values()) < MOST_MS and load.rigs[0].active_s < LONGEST_S - 4 * STEP_S:
            await load.grow_to(len(load.rigs) + STEP_RIGS)
            async with load.timed() as delays_s:
                await asyncio.sleep(STEP_S)
            found["steps"][len(load.rigs)] = p99_ms(delays_s)
        found["lost"] = await load.lost()
    return found


def measure():
    recording = Recording(PARAMETERS, LONGEST_S)
    with (
        contextlib.redirect_stdout(io.StringIO()),
        running_site(PARAMETERS) as site,
        tempfile.TemporaryDirectory() as folder,
    ):
        found = uvloop.run(run(site, Path(folder), recording))
    view_ms, stopping_ms, event_ms, stop_ms = (p99_ms(found[name]) for name in ("view", "stopping", "event", "stop"))
    steps, lost, cost, median_ms = found["steps"], found["lost"], found["cost"], 1000 * statistics.median(found["view"])
    most = max((rigs for rigs, ms in steps.items() if ms < MOST_MS), default=0)
    parts = {f"rig_{name}_cpu_percent": 100 * cost[name] for name in ("servers", "postgres", "redis", "load")}
    return [
        (
            f"A bridge's event to a viewer's socket, with {RIGS} rigs and {RIGS * VIEWS_A_RIG} viewers",
            f"p99 {view_ms:.0f} ms, median {median_ms:.0f} ms, of {len(found['view'])}; {lost} records or events lost",
            f"p99 at most {VIEW_MS} ms, and none lost",
            view_ms <= VIEW_MS and not lost,
            {"view_p99_ms": view_ms, "lost": lost},
        ),
        (
            "A viewer's Stop to the robot's socket, under that load",
            f"p99 {stop_ms:.0f} ms, of {STOPS}",
            f"p99 at most {STOP_MS} ms",
            stop_ms <= STOP_MS,
            {"stop_p99_ms": stop_ms},
        ),
        (
            "Meanwhile, with those sessions ending and being summarised: the other rigs' events, and the endings",
            f"p99 {stopping_ms:.0f} ms and {event_ms:.0f} ms",
            "none",
            True,
            {"view_while_stopping_p99_ms": stopping_ms, "ending_p99_ms": event_ms},
        ),
        (
            f"The most rigs that keep that p99 under {MOST_MS} ms",
            f"{most}; " + ", ".join(f"{ms:.0f} ms with {rigs}" for rigs, ms in steps.items()),
            f"at least {RIGS}",
            most >= RIGS,
            {"max_rigs": most},
        ),
        (
            f"One rig with its {VIEWS_A_RIG} viewers, at {RIGS} rigs",
            ", ".join(f"{name} {100 * cost[name]:.2f}%" for name in ("servers", "postgres", "redis", "load"))
            + f" of a core; {cost['bytes'] / 1000:.0f} kB/s into the database; a server has {found['rss_mb']:.0f} MB",
            "none",
            True,
            parts | {"rig_stored_kb_per_s": cost["bytes"] / 1000, "server_rss_mb": found["rss_mb"]},
        ),
    ]
