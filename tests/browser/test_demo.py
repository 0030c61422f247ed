import signal
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from rehab.processes import free_port
from tests.product import alive, running, wait_until

STEPS = "document.getElementById('timeline').data?.find(trace => trace.line?.shape === 'hv')"


@contextmanager
def demo(*options):
    with running("demo", "--port", free_port("127.0.0.1"), *options) as started:
        started.link = started.printed(r"sign-in link: +(\S+)\n")
        started.screen = started.printed(r"screen: +(\S+)\n")
        yield started
        assert "Traceback" not in started.output


def test_the_real_recording_plays_through_the_whole_system_and_stop_reaches_the_robot(new_page, recordings):
    therapist = new_page()
    with demo("--detector", "published", "--emg", recordings / "biceps_curls.csv", "--speed", 8) as started:
        therapist.goto(started.link)
        expect(therapist.locator("#replayed")).to_be_visible()
        flag = therapist.locator("#log li.warn")
        expect(flag).to_have_text("01:30 Biceps under 67.4 Hz for three windows. Damping 99 → 50 N·s/m.")
        expect(therapist.locator("#limb-word")).to_have_text("Fatigued")
        expect(therapist.locator("#level")).to_have_text("Level 7.5% of MVC-Eq")
        therapist.wait_for_function(f"() => {STEPS}?.text.length === 5")
        assert [text.split()[-1] for text in therapist.evaluate(f"{STEPS}.text")[:4]] == ["20%", "30%", "15%", "7.5%"]
        assert therapist.evaluate(f"{STEPS}.x")[:4] == [0, 60, 90, 120]

        therapist.get_by_role("link", name="Review the session").click()
        expect(therapist.locator(".outcomes")).to_contain_text("Fatigue first detected90 s")
        expect(therapist.locator("#time")).to_have_text("02:06")
        therapist.wait_for_function("() => document.getElementById('envelopes').data[0].y.length > 0")
        therapist.get_by_label("Moment").fill("70")
        expect(therapist.locator("#level")).to_have_text("Level 30% of MVC-Eq")
        expect(therapist.locator("#limb-word")).to_have_text("Fresh")

        expect(therapist.locator("#draw")).to_be_enabled()
        therapist.get_by_label("Band width (SD)").fill("10")
        therapist.get_by_role("button", name="Draw").click()
        expect(therapist.locator("#what-if-result")).to_contain_text("biceps: never flagged.")

        therapist.get_by_role("link", name="Ward").click()
        therapist.get_by_role("button", name="Start a simulated patient").click()
        expect(therapist.locator("#phase")).to_have_text("Exercising")
        therapist.get_by_role("button", name="Stop").click()
        expect(therapist.locator("#answer")).to_have_text("Stop: done")
        expect(therapist.locator("#notice")).to_contain_text("The robot is in its stop state.")
        expect(therapist.locator("#damping")).to_have_text("0")
        patient = new_page()
        patient.goto(started.screen)
        expect(patient.locator("#message-title")).to_have_text("We have stopped")


def test_a_newcomer_sees_the_load_ease_and_can_steer(new_page):
    therapist, patient = new_page(), new_page(viewport={"width": 800, "height": 600})
    therapist.add_init_script("WebSocket = class extends WebSocket { constructor(to) { window.link = super(to); } }")
    with demo("--speed", 3) as started:
        therapist.goto(started.link)
        expect(therapist.locator("#log li.warn").last).to_contain_text(". Damping")
        expect(therapist.locator("#limb-detail")).to_contain_text("% under baseline")
        therapist.get_by_role("button", name="Pause").evaluate("(button) => { link.close(); button.click(); }")
        expect(therapist.locator("#answer")).to_contain_text("Pause: was not sent. The connection is back")
        therapist.get_by_role("button", name="Pause").click()
        expect(therapist.locator("#answer")).to_have_text("Pause: done")
        expect(therapist.locator("#damping")).to_have_text("5")
        for percent, answer in (("2", "refused. The level must be between 5% and 100%."), ("90", "done")):
            therapist.get_by_label("Level, % of MVC-Eq").fill(percent)
            therapist.get_by_role("button", name="Set level").click()
            expect(therapist.locator("#answer")).to_have_text(f"Set level: {answer}")
        expect(therapist.locator("#level")).to_contain_text("Level 90%")
        therapist.get_by_role("button", name="Resume").click()
        expect(therapist.locator("#phase")).to_have_text("Exercising")

        patient.goto(started.screen)
        expect(patient.locator("#scene[data-scene=rowing]")).to_be_visible()
        patient.keyboard.press("1")
        expect(therapist.locator("#log")).to_contain_text("Fatigue reported by the patient")
        patient.get_by_role("button", name="It hurts").click()
        expect(therapist.locator("#notice")).to_contain_text("Stopped because of pain. The robot is in its stop state.")
        therapist.get_by_role("link", name="Ward").click()
        expect(therapist.locator(".attention")).to_contain_text("Stopped because of pain.")


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 0), (signal.SIGKILL, -signal.SIGKILL)])
def test_no_process_outlives_the_demo(number, status):
    with demo() as started:
        family = started.family()
        assert {"serve", "worker", "bridge"} <= {word for process in family for word in process.cmdline()}
        assert started.end(number) == status
        wait_until(lambda: not any(map(alive, family)))
