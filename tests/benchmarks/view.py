"""The live view through a 20-minute session, and its review afterwards, in Chromium against a real server."""

import itertools
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from types import SimpleNamespace
from unittest import mock

from rehab.processes import free_port
from tests.product import answers, wait_until

SESSION_S = 1200
RECORDS_PER_S = 5
WATCHED_S = 10
"""For so long, after two minutes and again at the end, records come in real time. The rest come at full speed."""
EARLY_S = 120
OPENINGS = 6
"""Chromium compiles Plotly at the first, keeps the code at the second, and reuses it from then on."""
MOST_UPDATE_MS = 100
"""Half the time between two updates."""
MOST_TASK_MS = 200
"""A press of Stop waits for the task that is running."""
MOST_GROWTH_MB = 5
MOST_OPEN_S = 1

WATCH = """
window.updates = 0;
window.longest = 0;
new PerformanceObserver((list) => (longest = Math.max(longest, ...list.getEntries().map((task) => task.duration))))
  .observe({ type: "longtask" });
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (text) {
  if (text.startsWith("seen")) updates += Number(text.slice(5));
  send.call(this, text);
};
"""
DRAWN = """
window.drawn = new Promise((resolve, reject) => {
  setTimeout(reject, 60_000, "the charts were not drawn within a minute");
  const charts = () => ["timeline", "envelopes", "path"].every((id) => document.querySelector(`#${id} .js-line`));
  const look = () => (charts() ? setTimeout(() => resolve(performance.now())) : requestAnimationFrame(look));
  requestAnimationFrame(look);
});
"""


def serve(port):
    """`rehab serve`, but it does not wait for other rigs' records, which would add two minutes to 6,000 updates."""
    from rehab.cli import rehab
    from rehab.database import start_django

    start_django()
    from sessions.consumers import intake

    with mock.patch.object(intake._WRITER, "_every_s", 0):
        rehab(["serve", "--quiet", "--port", port])


@contextmanager
def serving():
    port = free_port("127.0.0.1")
    with subprocess.Popen([sys.executable, "-m", __spec__.name, str(port)]) as server:
        try:
            wait_until(lambda: answers(port))
            yield SimpleNamespace(url=f"http://127.0.0.1:{port}")
        finally:
            server.terminate()


def packed_records(plan):
    """As a bridge cuts them, with the envelopes that a live view draws."""
    from devices.simulator.headless import simulated_rig

    rig = simulated_rig(report_at_s=())
    rig.turn(0)
    rig.open_session(plan)
    for cycle in itertools.count(1):
        rig.turn(cycle / RECORDS_PER_S)
        record = rig.take_record(due=True)
        yield record.pack()
        if record.last:
            assert record.status.active_s >= SESSION_S, record.status
            return


def feed(link, records, gap_s=0):
    from devices.messages import wire

    for packed in records:
        next_s = time.monotonic() + max(gap_s, 1 / 400)  # the server takes 500 frames a second
        link.send(wire.Records(batch=0, records=(packed,)))
        assert not link.until("stored")["rejected"]
        time.sleep(max(0, next_s - time.monotonic()))


def watched(page, tools, link, records):
    """The page's cost while these records come in real time, and what it holds afterwards."""

    def metrics():
        return {metric["name"]: metric["value"] for metric in tools.send("Performance.getMetrics")["metrics"]}

    feed(link, records[:RECORDS_PER_S], 1 / RECORDS_PER_S)  # for it to catch up
    page.evaluate("longest = 0")
    before = metrics()
    feed(link, records[RECORDS_PER_S:], 1 / RECORDS_PER_S)
    busy_s, longest_ms = metrics()["ThreadTime"] - before["ThreadTime"], page.evaluate("longest")
    for _ in range(2):  # the first only lets go of the elements that scripts held
        tools.send("HeapProfiler.collectGarbage")
    held = metrics()
    return {
        "update_ms": 1000 * busy_s / len(records[RECORDS_PER_S:]),
        "longest_ms": longest_ms,
        "heap_mb": held["JSHeapUsedSize"] / 1e6,
        "nodes": held["Nodes"],
    }


def live(page, server, session, token):
    from tests.sockets import as_rig

    records = list(packed_records(session.plan()))
    early, span = EARLY_S * RECORDS_PER_S, (WATCHED_S + 1) * RECORDS_PER_S
    page.add_init_script(WATCH)
    page.goto(f"{server.url}/sessions/{session.pk}/live/")
    page.locator("#team", has_text="control").wait_for()
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable")
    with as_rig(server, token) as link:
        feed(link, records[:early])
        found = {"early": watched(page, tools, link, records[early : early + span])}
        feed(link, records[early + span : -span - 1])
        found["late"] = watched(page, tools, link, records[-span - 1 : -1])
        feed(link, records[-1:])
    page.locator("#to-review").wait_for()
    return {**found, "records": len(records), "updates": page.evaluate("updates")}


def opening_s(page, url):
    page.add_init_script(DRAWN)
    page.goto(url)
    taken_s = page.evaluate("drawn") / 1000
    page.close()
    return taken_s


def run():
    from playwright.sync_api import sync_playwright

    from rehab.database import open_database

    open_database()
    from django.conf import settings

    from sessions.models import Rig, Staff
    from sessions.simulated import create_simulated_study, plan_simulated_session
    from tests.browser.conftest import OFFLINE
    from tests.sockets import cookie_of

    study = create_simulated_study("Trial", "trial", "rowing", {"time_limit_s": SESSION_S})
    rig = Rig.objects.create(name="Rig", simulated=True)
    session = plan_simulated_session(rig, study.arms.get(rule="detected"))
    cookie = {"name": settings.SESSION_COOKIE_NAME, "value": cookie_of(Staff.objects.create_superuser("therapist"))}
    with serving() as server, sync_playwright() as playwright:

        def new_profile(name):
            """On disk, as a person's is. One in memory keeps no compiled code."""
            options = {"executable_path": chromium(), "args": OFFLINE, "viewport": {"width": 1280, "height": 900}}
            profile = playwright.chromium.launch_persistent_context(settings.REHAB_HOME / name, **options)
            profile.add_cookies([{**cookie, "url": server.url}])
            return profile

        with new_profile("live") as profile:
            found = live(profile.new_page(), server, session, rig.issue_token())
        wait_until(session.jobs.filter(state="done").exists)
        summary = session.jobs.get(kind="summary")
        found["summary_s"] = (summary.finished_at - summary.created_at).total_seconds()
        with new_profile("review") as profile:
            review = f"{server.url}/sessions/{session.pk}/"
            found["open_s"] = [opening_s(profile.new_page(), review) for _ in range(OPENINGS)]
    return found


def chromium():
    if path := shutil.which(os.environ.get("TEST_CHROMIUM", "chromium")):
        return path
    raise FileNotFoundError("Chromium is not on PATH; set TEST_CHROMIUM to its path")


def measure():
    chromium()
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "REHAB_HOME": folder, "DATABASE_URL": "", "REDIS_URL": "", "REHAB_URL": ""}
        said = subprocess.check_output([sys.executable, "-m", __spec__.name], env=environment, text=True)
    found = json.loads(said.splitlines()[-1])
    early, late, (first_s, second_s, *later_s) = found["early"], found["late"], found["open_s"]
    open_s = statistics.median(later_s)
    growth_mb = late["heap_mb"] - early["heap_mb"]
    return [
        (
            f"The live view's CPU time for an update, at minutes 2 and 20 of {found['records']:,} records "
            f"({found['updates']:,} updates)",
            f"{early['update_ms']:.0f} and {late['update_ms']:.0f} ms",
            f"at most {MOST_UPDATE_MS} ms",
            max(early["update_ms"], late["update_ms"]) <= MOST_UPDATE_MS,
            {"live_update_early_ms": early["update_ms"], "live_update_late_ms": late["update_ms"]},
        ),
        (
            "Its longest task, at the same times; the browser reports none under 50 ms",
            f"{early['longest_ms']:.0f} and {late['longest_ms']:.0f} ms",
            f"at most {MOST_TASK_MS} ms",
            max(early["longest_ms"], late["longest_ms"]) <= MOST_TASK_MS,
            {"live_longest_task_ms": max(early["longest_ms"], late["longest_ms"])},
        ),
        (
            "Its JavaScript heap after garbage collection, and its DOM nodes",
            f"{early['heap_mb']:.1f} and {late['heap_mb']:.1f} MB; {early['nodes']:,} and {late['nodes']:,} nodes",
            f"the heap grows by at most {MOST_GROWTH_MB} MB",
            growth_mb <= MOST_GROWTH_MB,
            {"live_heap_growth_mb": growth_mb, "live_node_growth": late["nodes"] - early["nodes"]},
        ),
        (
            "From the session's end to its stored summary and signal file",
            f"{found['summary_s']:.1f} s",
            "none",
            True,
            {"summary_s": found["summary_s"]},
        ),
        (
            f"From navigation to that session's drawn charts, with Plotly cached; the median of {len(later_s)}",
            f"{open_s:.2f} s",
            f"under {MOST_OPEN_S} s",
            open_s < MOST_OPEN_S,
            {"review_open_s": open_s},
        ),
        (
            "The same in a new browser, the first time and the second",
            f"{first_s:.2f} and {second_s:.2f} s",
            f"under {MOST_OPEN_S} s",
            first_s < MOST_OPEN_S,
            {"review_first_open_s": first_s},
        ),
    ]


if __name__ == "__main__" and sys.argv[1:]:
    serve(sys.argv[1])
elif __name__ == "__main__":
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"  # Playwright keeps an event loop in this thread
    print(json.dumps(run()))
