"""Each protocol's scene in Chromium. The real page is played the views of a short simulated visit."""

import json
import re
import threading
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest
from axe_playwright_python.sync_playwright import Axe

import frontend
from devices.protocols import find_protocol
from devices.screen.view import operator_view, patient_view
from devices.simulator.headless import coarsest_cycle_s, simulated_plan, simulated_rig
from tests.browser.test_bedside import DESKTOP, TABLET, VIOLATIONS
from tests.example_protocol import example_files, example_protocol
from tests.protocols import QUICK

UNBLINDING = re.compile(r"detect|baseline|level|%|fatigue|flexion|extension|proportional|integral|control", re.I)

# The socket and the frames are the test's to drive, and each chime's notes are written down.
PLAYER = """
let socket, latest, drawFrame, clock = 0, notes = [];
const send = (view) => view && socket.onmessage({ data: JSON.stringify((latest = view)) });
const words = (id) => (document.getElementById(id).checkVisibility() ? document.getElementById(id).innerText : "");
window.WebSocket = class { constructor() { socket = this; } close() {} };
window.OscillatorNode = class extends OscillatorNode {
    constructor(audio, options) { super(audio, options); if (options.type) notes.push(options.frequency); }
};
window.requestAnimationFrame = (callback) => (drawFrame = callback);
setInterval(() => send(latest), 200);
window.play = (view, frames) => {
    notes = [];
    send(view);
    while (frames--) drawFrame((clock = Math.max(clock, performance.now()) + 100));
    const [title, message, stage] = ["message-title", "message", "path"].map(words);
    return { title, message, path: stage.split(/\\s+/).join(" "), dial: words("dial"), notes };
};
"""
FIND_COLOUR = """(colour) => {
    const canvas = document.getElementById("scene");
    const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    const [wanted] = new Uint32Array(Uint8Array.of(...colour, 255).buffer);
    const cards = [...document.querySelectorAll(".card, .pill, #buttons")].map((card) => card.getBoundingClientRect());
    let [count, across, covered] = [0, 0, 0];
    for (let at = pixels.indexOf(wanted); at >= 0; at = pixels.indexOf(wanted, at + 1)) {
        const [x, y] = [at % canvas.width, Math.floor(at / canvas.width)];
        count += 1;
        across += x / canvas.width;
        covered += cards.some(({ left, top, right, bottom }) => left < x && x < right && top < y && y < bottom);
    }
    return { count, covered, half: across / count < 0.5 ? "left" : "right" };
}"""

TITLES = {
    "reaching": {
        "home": "Let the robot lead",
        "wait": "Reach forward|Move right|Come back|Move left",
        "move": "Stay with the fish|A little faster|A little slower",
        "rest": "Wait here",
    },
    "curls": {"curl": "Lift slowly|Lower slowly"},
    "wrist-test": {"sweep": "Bend your wrist each way", "move": "To the left|To the right"},
    "elbow": {"pull": "Pull as hard as you can", "relax": "Relax", "beat": "Bend|Straighten"},
    "cocontraction": {
        "relax": "Relax",
        "sweep": "Bend your wrist each way",
        "stiffen": "Stiffen your wrist",
        "pull": "Push (left|right), hard",
        "hold": "Press to the (left|right)|Hold the bar in the ring|Press a little less",
        "track": "Follow the balloon",
    },
}
# A task; the axis along which the hand is furthest out; the colour of what follows it; its half for each arm.
MIRRORS = {
    "reaching": ("move", 1, "ffd22e", {"right": "left", "left": "left"}),
    "curls": ("curl", None, "0b7f95", {"right": "right", "left": "left"}),
    "wrist-test": ("move", 0, "ffc93c", {"right": "left", "left": "right"}),
    "elbow": ("beat", 0, "0b7f95", {"right": "right", "left": "left"}),
    "cocontraction": ("track", 0, "1d5fd6", {"right": "left", "left": "right"}),
}
# A change to the first view of a task, the arm, and what the patient must then read.
ADVICE = [
    ("reaching", "move", {"lag_m": 0.03}, "right", "behind the fish"),
    ("reaching", "move", {"lag_m": 0.015}, "right", "behind the fish"),
    ("reaching", "move", {"lag_m": 0.01}, "right", "keeping pace"),
    ("reaching", "move", {"lag_m": -0.03}, "right", "ahead of the fish"),
    ("reaching", "wait", {"side": 1}, "left", "Move left"),
    ("curls", "curl", {}, "right", "Lift slowly\n\nCurl 1 of 2"),
    ("curls", "curl", {"began_s": -2.1, "of": None}, "right", "Lower slowly\n\nWhen you cannot go on"),
    ("curls", "relax", {}, "right", "pick up the 0.5 kg weight"),
    ("wrist-test", "move", {"target_deg": 40}, "right", "To the left\n\nPress “I'm tired” only when you cannot go on"),
    ("wrist-test", "move", {"target_deg": 40, "late": True}, "left", "Quickly, to the right"),
    ("elbow", "beat", {"target_deg": 0}, "right", "Straighten"),
    ("cocontraction", "pull", {"direction": -1, "left_s": 2.2}, "right", "Push right, hard(?s:.*)3\\sseconds to go"),
    ("cocontraction", "hold", {"torque_percent": 30}, "right", "Press a little less"),
]


def visit(protocol, side="right"):
    return record(protocol, side)


@cache
def record(protocol, side):
    plan = simulated_plan(protocol, find_protocol(protocol).choose_arm(None), 1, QUICK[protocol])
    rig, views = simulated_rig(unattended_only=False), []
    desk = SimpleNamespace(rig=rig, mishap="", online=True, trouble="", message="", plans=[])
    rig.turn(0)
    rig.open_session(plan.model_copy(update={"side": side}), metered=False)
    while not rig.session.finished:
        rig.turn(round(rig.now_s + coarsest_cycle_s(rig), 9))
        views.append(json.dumps({**patient_view(desk), "operator": operator_view(desk), "has_pin": False}))
    return [json.loads(view) for view in views]


def working(view):
    return view["step"].get("moving", False) if view["step"] else view["phase"] == "active"


def state_of(view):
    return view["phase"], (view["step"] or {}).get("stage"), working(view), view["scene"].get("task")


def play(page, views, frames=0):
    """What the page said and played at each view. It also draws wherever the state changes."""
    page.evaluate("view => void play(view, 0)", views[0])
    page.locator(f"#scene[data-scene='{views[0]['protocol']}']").wait_for()
    states = [None, *map(state_of, views)]
    counts = [frames or int(before != after) for before, after in pairwise(states)]
    script = "reel => JSON.stringify(JSON.parse(reel).map(([view, frames]) => play(view, frames)))"
    return json.loads(page.evaluate(script, json.dumps(list(zip(views, counts, strict=True)))))  # text crosses fastest


@pytest.fixture
def page(new_page):
    files = partial(SimpleHTTPRequestHandler, directory=Path(frontend.__file__).parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), files) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        page, errors = new_page(viewport=DESKTOP), []
        page.on("console", lambda line: line.type == "error" and errors.append(line.text))
        page.add_init_script(PLAYER)
        page.goto(f"http://127.0.0.1:{server.server_port}/static/bedside/index.html")
        page.locator("#sound").click()
        page.evaluate(Axe().axe_script)
        yield page
        server.shutdown()
    assert errors == []


def check_words(protocol, played):
    told = set()
    for view, shown in played:
        assert not re.search(r"undefined|null|NaN", shown["message"]), (state_of(view), shown)
        assert not UNBLINDING.search(shown["message"]), (state_of(view), shown)
        if working(view) and (task := view["scene"].get("task")):
            assert re.fullmatch(TITLES[protocol][task], shown["title"]), (state_of(view), shown)
            told.add(task)
        if view["step"]:
            assert shown["path"], f"{protocol}'s path has no place for {view['step']['stage']}"
    assert told == set(TITLES[protocol])


def check_cues(played, tunes):
    for (before, _), (view, shown) in pairwise(played):
        cue = view["scene"]["cue"]
        if cue["count"] and cue["count"] != before["scene"]["cue"]["count"] and not view["ended"]:
            assert shown["notes"] == tunes.setdefault(cue["sound"], shown["notes"]) != [], state_of(view)
        elif state_of(view) == state_of(before):
            assert shown["notes"] == [], state_of(view)


def check_picture(page, protocol, side):
    task, axis, colour, halves = MIRRORS[protocol]
    recorded = visit(protocol, side if protocol == "reaching" else "right")  # a joint's angles have no side
    views = [view | {"side": side} for view in recorded if working(view) and view["scene"].get("task") == task]
    play(page, [views[0] if axis is None else max(views, key=lambda view: view["hand"][axis])], frames=2)
    found = page.evaluate(FIND_COLOUR, list(bytes.fromhex(colour)))
    assert found["count"] > 100, (protocol, side)
    assert (found["half"], found["covered"]) == (halves[side], 0), (protocol, side)
    assert page.evaluate(VIOLATIONS) == [], (protocol, side)


def test_every_scene_instructs_sounds_its_cues_mirrors_and_is_accessible(page):
    """One test, since each would start a Chromium of its own."""
    tunes, shown = {}, {}
    for protocol in TITLES:
        shown[protocol] = play(page, views := visit(protocol))
        check_words(protocol, played := list(zip(views, shown[protocol], strict=True)))
        check_cues(played, tunes)
    move = next(view for view in visit("wrist-test") if view["phase"] == "active")
    late = {**move, "scene": {**move["scene"], "late": True, "cue": {"count": 1, "sound": "late"}}}
    tunes["late"] = play(page, [move, late], frames=1)[1]["notes"]
    assert len({tuple(notes) for notes in tunes.values() if notes}) == len(tunes) == 7
    paced = [{**view, "scene": view["scene"] | {"pacing": True}} for view in visit("rowing") if working(view)]
    beats = [each["notes"] for each in play(page, paced)[1:] if each["notes"]]
    assert beats[:3] == [tunes["offbeat"], tunes["beat"], tunes["offbeat"]]

    assert shown["elbow"][0]["path"] == "Sensors Questions Arm Strength Warm-up Exercise Questions"
    assert shown["cocontraction"][0]["path"].endswith("Stiffen Strength Questions Exercise Questions")
    dial = next(each["dial"] for each in shown["elbow"] if each["dial"])
    assert re.fullmatch(r"Lever arm\s+\d\d\.\d cm\s+−1\s+−0\.2\s+\+0\.2\s+\+1", dial)

    for protocol, task, change, side, words in ADVICE:
        view = next(view for view in visit(protocol) if view["scene"].get("task") == task)
        (advice,) = play(page, [{**view, "side": side, "scene": view["scene"] | change}])
        assert re.search(words, advice["message"]), (change, advice)

    for viewport, theme, side in ((DESKTOP, "light", "right"), (TABLET, "dark", "left")):
        page.set_viewport_size(viewport)
        page.emulate_media(color_scheme=theme, reduced_motion="reduce")
        for protocol in MIRRORS:
            check_picture(page, protocol, side)


def test_the_scene_of_the_manuals_example_draws_and_instructs(page, tmp_path, monkeypatch):
    scene = example_files()["frontend/static/bedside/scenes/bends.js"]
    page.route("**/scenes/bends.js", lambda route: route.fulfill(body=scene, content_type="text/javascript"))
    monkeypatch.setitem(QUICK, "bends", {"bends": 1})
    with example_protocol(tmp_path):
        views = [view for view in visit("bends") if working(view)]
    assert {shown["title"] for shown in play(page, views)} == {"Bend", "Straighten"}
