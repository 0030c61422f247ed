"""The bedside page in Chromium, on a real bridge with a simulated rig."""

import asyncio
import re
import threading
import time
import uuid
from contextlib import ExitStack
from datetime import date
from pathlib import Path

import pytest
from aiohttp import web
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import frontend
from devices.bridge import Bridge
from devices.config import RigConfig
from devices.link import RIG_ROUTE
from devices.messages import wire
from devices.messages.commands import Command
from devices.messages.plan import Plan
from devices.messages.records import Record
from devices.simulator.headless import simulated_rig
from rehab.processes import free_port
from tests.browser import bedside
from tests.browser.bedside import button, reach
from tests.devices.bench import recording_of
from tests.product import answers, wait_until

PIN = "1234"  # each digit is also the key of one of the patient's buttons
DESKTOP, TABLET = {"width": 1280, "height": 900}, {"width": 768, "height": 1024}
UNBLINDING = re.compile(r"detect|baseline|level|%|reported|fixed", re.IGNORECASE)
VIOLATIONS = """async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"], rules: { "target-size": { enabled: true } } });
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}"""


def plan_for(participant, arm="detected", side="right", mvc_eq_ns_m=None, **parameters):
    return Plan(
        session=str(uuid.uuid4()),
        participant=participant,
        protocol="rowing",
        arm=arm,
        parameters={"strength_rest_s": 2, **parameters},
        mvc_eq_ns_m=mvc_eq_ns_m,
        title="Week 1",
        due=date(2026, 3, 2),
        side=side,
    )


class Clinic:
    """A bridge, and a server that only hands out plans, keeps events and passes on a therapist's commands."""

    def __init__(self, folder, plans, speed, recording):
        self.plans, self.events, self.therapist_heard = plans, [], []
        self._server_port, self._screen_port = free_port("127.0.0.1"), free_port("127.0.0.1")
        self.url = f"http://127.0.0.1:{self._screen_port}/"
        config = RigConfig(
            folder=folder,
            server={"url": f"http://127.0.0.1:{self._server_port}", "token": "t"},
            amplifier={"driver": "simulated"},
            robot={"driver": "simulated"},
            screen={"port": self._screen_port, "pin": PIN},
            simulation={"speed": speed},
        )
        self.rig = simulated_rig(recording)
        self.rig.actors[0].confirms = False
        self._bridge = Bridge(config, self.rig, Path(frontend.__file__).parent / "static")
        self._thread = threading.Thread(target=lambda: asyncio.run(self._run()))

    def __enter__(self):
        self._thread.start()
        wait_until(lambda: answers(self._screen_port, "/"))
        return self

    def __exit__(self, *_):
        self.shut_down()

    def shut_down(self):
        self._bridge.stopping.set()
        self._thread.join()

    def logged(self, kind):
        return [event.data for event in self.events if event.kind == kind]

    def therapist(self, action, **details):
        command = Command(id=uuid.uuid4().hex, action=action, source="therapist", **details)
        session = self.rig.session.opening.plan.session
        frame = wire.encode(wire.Remote(session=session, command=command, expires_s=time.monotonic() + 60))
        asyncio.run_coroutine_threadsafe(self._socket.send_bytes(frame), self._loop).result()

    def expire_message(self):
        self._bridge.message = ""

    async def _run(self):
        self._loop = asyncio.get_running_loop()
        application = web.Application()
        application.router.add_get(RIG_ROUTE, self._serve)
        runner = web.AppRunner(application, shutdown_timeout=0.1)
        await runner.setup()
        await web.TCPSite(runner, "127.0.0.1", self._server_port).start()
        try:
            await self._bridge.run()
        finally:
            await runner.cleanup()

    async def _serve(self, request):
        self._socket = socket = web.WebSocketResponse()
        await socket.prepare(request)
        await socket.send_bytes(wire.encode(wire.Worklist(plans=self.plans)))
        async for frame in socket:
            message = wire.decode(frame.data, wire.UPWARD)
            if message.type == "answer":
                self.therapist_heard.append((message.action, message.outcome))
            elif message.type == "records":
                self.events += [event for packed in message.records for event in Record.unpack(packed).events]
                await socket.send_bytes(wire.encode(wire.Stored(batch=message.batch)))
        return socket


@pytest.fixture
def open_bedside(new_page, tmp_path):
    with ExitStack() as stack:

        def open_with(*plans, speed=2, recording=None):
            clinic = stack.enter_context(Clinic(tmp_path, plans, speed, recording))
            page = new_page(viewport=DESKTOP)
            bedside.spare_the_processor(page)
            page.goto(clinic.url)
            return clinic, page

        yield open_with


def inspect(page, stage):
    """At both widths and in both themes: axe finds nothing, Stop is in reach, and nothing unblinds the patient."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    for viewport, theme in ((TABLET, "dark"), (DESKTOP, "light")):
        page.set_viewport_size(viewport)
        page.emulate_media(color_scheme=theme)
        assert page.evaluate(VIOLATIONS) == [], (stage, theme)
        expect(page.locator("#stop")).to_be_in_viewport(ratio=1)
    assert not UNBLINDING.search(page.locator("body").inner_text()), stage


def let_time_pass(clinic, rig_s=1):
    until_s = clinic.rig.now_s + rig_s
    wait_until(lambda: clinic.rig.now_s > until_s)


def test_a_whole_visit_is_recorded_as_it_was_entered(open_bedside):
    clinic, page = open_bedside(plan_for("P-017"), plan_for("P-018"), speed=8)
    summary = bedside.run_visit(page, PIN)

    wait_until(lambda: len(clinic.logged("form_done")) == 2)
    assert re.fullmatch(rf"You rowed [1-9]\d* metres in {len(clinic.logged('stroke'))} strokes\.", summary)
    assert [trial["damping_ns_m"] for trial in clinic.logged("strength_trial")] == [120] * 3
    answered = [(answer["form"], answer["choices"]) for answer in clinic.logged("answered")]
    assert answered == [("before", [1])] + [("after", [1])] * 7
    expect(page.locator("#plans button")).to_have_text(["P-018 Week 1 · Mon 2 Mar"])


def test_nothing_moves_before_a_confirmation_and_a_reload_loses_only_the_unlocking(open_bedside):
    questions = [
        {"key": key, "text": f"<b>{key}</b>?", "options": ["A", "B", "C"], "when": "before", "several": key == "two"}
        for key in ("one", "two", "three")
    ]
    clinic, page = open_bedside(plan_for("P-017", questions=questions))
    bedside.unlock(page, PIN)
    page.locator("#plans button").click()
    button(page, "Not now").click()
    expect(page.locator("#plans")).to_be_visible()
    assert clinic.rig.session is None
    bedside.open_first_visit(page)
    bedside.pass_electrodes(page)

    page.get_by_role("radio", name="A").check()
    button(page, "Next").click()
    page.get_by_role("checkbox", name="A").check()
    page.get_by_role("checkbox", name="C").check()
    button(page, "Next").click()
    expect(page.locator("#question")).to_have_text("<b>three</b>?")
    page.reload()
    expect(page.locator("#question")).to_have_text("<b>three</b>?")
    button(page, "Back").click()
    expect(page.get_by_role("checkbox", name="C")).to_be_checked()
    page.get_by_role("checkbox", name="A").uncheck()
    inspect(page, "several answers")
    button(page, "Next").click()
    expect(page.locator("#question")).to_have_text("<b>three</b>?")
    button(page, "Skip").click()
    wait_until(lambda: clinic.logged("form_done"))
    answered = [(answer["question"], answer["choices"]) for answer in clinic.logged("answered")]
    assert answered == [("one", [0]), ("two", [0, 2]), ("two", [2]), ("three", [])]

    expect(button(page, "Operator needed")).to_be_visible()
    bedside.unlock(page, PIN)
    let_time_pass(clinic)
    assert not clinic.rig.moving
    button(page, "Start strength trial 1").click()
    reach(page, "moving")
    assert clinic.rig.moving
    bedside.turn_dial(page, "+50")
    bedside.turn_dial(page, "−10")
    page.reload()
    reach(page, "moving")
    expect(page.locator("#dial")).to_be_hidden()
    bedside.unlock(page, PIN)
    expect(page.locator("#dial .reading")).to_have_text("Damping 60 N·s/m")


def test_a_wrong_pin_opens_nothing_and_stop_works_over_the_pad(open_bedside):
    clinic, page = open_bedside(plan_for("P-017", mvc_eq_ns_m=300))
    button(page, "Operator needed").click()
    bedside.enter_pin(page, "4321")
    expect(page.locator("#pin")).to_have_text("That is not the PIN.")
    expect(page.locator("#confirm")).to_be_hidden()
    bedside.enter_pin(page, PIN)
    button(page, "Start the exercise").click()
    reach(page, "active")
    button(page, "Lock").click()
    button(page, "Operator").click()
    button(page, "7").click()
    assert clinic.rig.moving
    page.keyboard.press("4")
    expect(page.locator("#message-title")).to_have_text("We have stopped")
    assert not clinic.rig.moving
    expect(page.locator("#pin-dots")).to_have_text("●")


def test_the_therapist_adds_no_load_without_the_operator_and_a_double_tap_confirms_once(open_bedside):
    clinic, page = open_bedside(plan_for("P-017", mvc_eq_ns_m=300))
    bedside.unlock(page, PIN)
    bedside.row(page, strokes=0)
    for choice, outcome, levels in (("Not now", "refused", [20]), ("Raise the resistance", "done", [20, 40])):
        clinic.therapist("set_level", percent=40)
        button(page, choice).click()
        wait_until(lambda outcome=outcome: ("set_level", outcome) in clinic.therapist_heard)
        wait_until(lambda levels=levels: [level["percent"] for level in clinic.logged("level")] == levels)

    # The second tap is made by the page itself, to land just as Resume appears however busy the computer is.
    page.evaluate("""() => {
        const confirm = document.getElementById("confirm");
        new MutationObserver((_, observer) => {
            if (confirm.hidden || !confirm.textContent.startsWith("Resume")) return;
            observer.disconnect();
            confirm.click();
        }).observe(confirm, { attributes: true });
    }""")
    button(page, "Pause").click()
    expect(button(page, "Resume the exercise")).to_be_enabled()
    assert clinic.rig.session.phase == "paused"
    button(page, "Resume the exercise").click()
    reach(page, "active")


def test_the_arm_support_stays_through_a_pause_until_the_operator_releases_it(open_bedside):
    tiring = recording_of([100, 101, 99, 100, 101, 99] + [60] * 190)
    plan = plan_for("P-017", side="left", mvc_eq_ns_m=300, start_percent=5, step_percent=0)
    clinic, page = open_bedside(plan, speed=20, recording=tiring)
    bedside.unlock(page, PIN)
    bedside.row(page, strokes=0)
    wait_until(lambda: clinic.logged("support_on"))
    expect(button(page, "Release arm support")).to_be_hidden()
    button(page, "Pause").click()
    expect(button(page, "Release arm support")).to_be_enabled()
    assert clinic.rig.gate.order.effects.support_n > 0
    button(page, "Release arm support").click()
    wait_until(lambda: clinic.rig.gate.order.effects.support_n == 0)


def test_a_break_counts_down_and_a_silent_rig_points_to_the_emergency_stop(open_bedside):
    clinic, page = open_bedside(plan_for("P-017", arm="fixed", side="left", mvc_eq_ns_m=300, break_s=600))
    bedside.unlock(page, PIN)
    reach(page, "waiting")
    inspect(page, "waiting")
    bedside.row(page, strokes=0)
    page.keyboard.press("1")
    expect(page.locator("#countdown")).to_have_text(re.compile(r"9:\d\d to go"))
    inspect(page, "break")
    clinic.shut_down()
    expect(page.locator("#silence")).to_contain_text("To stop, press the emergency stop.")
    expect(page.locator("#silence")).to_be_visible()
    expect(page.locator("#operator")).to_be_hidden()
    inspect(page, "silence")


def test_every_stage_is_accessible_and_keeps_the_patient_blind(open_bedside, monkeypatch):
    clinic, page = open_bedside(plan_for("P-017", strength_trials=1), plan_for("P-018"), speed=1)
    robot, amplifier = clinic.rig.robot, clinic.rig.amplifier
    robot.homed = False
    robot.home = lambda: setattr(robot, "homed", True)
    expect(page.locator("#trouble")).to_contain_text("The robot has not found its end stops yet.")
    button(page, "Operator").click()
    inspect(page, "pad")
    bedside.enter_pin(page, PIN)
    button(page, "Home the robot").click()
    inspect(page, "homing")
    assert not robot.homed
    button(page, "All clear: start homing").click()
    expect(page.locator("#trouble")).to_be_hidden()
    inspect(page, "worklist")

    with monkeypatch.context() as loose_sensor:
        read = amplifier.read
        loose_sensor.setattr(amplifier, "read", lambda now_s: read(now_s) * [1, 0, 1])
        bedside.open_first_visit(page)
        expect(page.locator("#muscles .word")).to_have_text(["Good", "No signal", "Good"])
        expect(page.locator("#confirm")).to_have_text("Carry on anyway")
        inspect(page, "electrodes")
    bedside.pass_electrodes(page)
    inspect(page, "before")
    button(page, "Skip the remaining questions").click()
    reach(page, "ready")
    inspect(page, "ready")
    button(page, "Start strength trial 1").click()
    reach(page, "moving")
    inspect(page, "strength")
    button(page, "This is the most they can row").click()
    expect(page.locator("#time-left")).to_have_text(re.compile(r"9:\d\d"))
    inspect(page, "rest")
    page.keyboard.press("2")
    button(page, "Start the practice").click()
    expect(page.locator("#dial-title")).to_have_text("Waterline")
    inspect(page, "practice")
    button(page, "End the practice").click()

    bedside.row(page, strokes=0)
    button(page, "Lock").click()
    clinic.therapist("message", text="Lovely <b>long</b> strokes, keep going!")
    expect(page.locator("#therapist-text")).to_have_text("Lovely <b>long</b> strokes, keep going!")
    inspect(page, "exercise")
    expect(page.locator("#repetitions")).not_to_have_text("0")
    bedside.unlock(page, PIN)
    button(page, "Pause").click()
    reach(page, "paused")
    inspect(page, "paused")
    clinic.expire_message()
    expect(page.locator("#therapist")).to_be_hidden()
    page.keyboard.press("3")
    expect(page.locator("#question-lead")).to_have_text("We have stopped. Stopped because of pain.")
    inspect(page, "after")
    button(page, "Skip the remaining questions").click()
    expect(page.locator("#summary")).to_contain_text("You rowed")
    inspect(page, "summary")
