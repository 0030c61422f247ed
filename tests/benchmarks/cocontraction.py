"""The co-contraction loop in a real bridge process, from an emulated Trigno's socket to an emulated ROS node's.

The disturbance's amplitude changes with every sample, so it tells which cycle a command came from: the journal is run
through the engine again, and each cycle's amplitude is looked up among the commands that the node received.
"""

import asyncio
import contextlib
import gc
import io
import json
import tempfile
import time
from pathlib import Path

import numpy as np

from devices.config import load_config
from devices.drivers.rosbridge.contract import JointEffects
from devices.emulators import emulate
from devices.emulators.watching import watching
from devices.engine.rerun import orders_again
from devices.engine.session import Session
from devices.simulator.headless import simulated_plan
from devices.trace import Trace
from tests.devices.drivers.rehearsal import journalled, rehearsing
from tests.protocols import QUICK

LEAST_HZ, P99_MS = 100, 10
PARAMETERS = QUICK["cocontraction"] | {"blocks": 1, "tracking_s": 30, "tracking_cycles": 7, "questions": []}
_AMPLITUDE = 8  # its place in a command
_PATIENCE_S = 240


def note_frames(amplifier):
    """Returns a list that gets the time just before each write, with the samples written."""
    frames, (client,) = [], amplifier._data.clients

    async def send(data):
        frames.append((time.monotonic(), np.frombuffer(data, "<f4").reshape(-1, 16)[:, 0]))
        client.write(data)

    client.send = send
    return frames


async def visit(folder):
    plan = simulated_plan("cocontraction", "proportional", 0, PARAMETERS).model_copy(update={"unattended": False})
    async with (
        emulate("rosbridge", "trigno", protocol="cocontraction") as rig,
        rehearsing(folder, rig, [plan]) as bedside,
        watching(rig.rower, load_config(folder / "rig.toml").screen.port),
    ):
        await bedside.offered(plan)
        await bedside.shows(trouble="")
        frames = note_frames(rig.amplifier)
        gc.disable()  # a collection in this process would count against the bridge
        await bedside.press("choose", session=plan.session)
        give_up_s = time.monotonic() + _PATIENCE_S
        while not (bedside.view["repetitions"] or bedside.view["ended"]):
            assert time.monotonic() < give_up_s, f"the visit is stuck at {bedside.view}"
            if request := bedside.view["request"]:
                await bedside.press("confirm", request=request["id"])
            await asyncio.sleep(0.1)
        gc.enable()
        assert bedside.view["repetitions"], f"the visit ended early: {bedside.view['notice']}"
        commands = [(at_s, json.loads(text).get("msg", {}).get("data", [])) for at_s, text in rig.robot.log]
    return await journalled(folder, plan), frames, commands


def timings_s(records, frames, commands):
    """The loop's intervals while tracking, and the delay of each frame of EMG that changed the command."""
    opening, trace = records[0].opening, Trace.of(records, 2)
    stream = 1e6 * np.concatenate([samples for _, samples in frames]).astype(float)
    windows = np.lib.stride_tricks.sliding_window_view(stream[:20_000], 20)
    offset = int(abs(windows - trace.emg[200:220, 0]).sum(axis=1).argmin()) - 200
    sent_s = np.repeat([at_s for at_s, _ in frames], [len(samples) for _, samples in frames])
    arrived_s = {data[_AMPLITUDE]: at_s for at_s, data in reversed(commands) if len(data) > _AMPLITUDE}
    firsts = offset + np.cumsum(trace.cycles["emg_rows"], dtype=int) - trace.cycles["emg_rows"]
    session, times_s, delays_s, waiting_s = Session(opening), [], [], []
    for row, first, order in zip(trace.cycles, firsts, orders_again(session, trace), strict=True):
        if session.scene.get("task") == "track":
            times_s.append(row["at_s"])
            amplitude_nm = JointEffects.from_hand(order.effects, opening.lever_m).oscillation_nm
            if row["emg_rows"] and amplitude_nm and order.effects.oscillation.share < 1:
                waiting_s += sorted(set(sent_s[first : first + row["emg_rows"]]))
                if amplitude_nm in arrived_s:  # else a newer command overtook it, and carries these samples too
                    delays_s += [arrived_s[amplitude_nm] - at_s for at_s in waiting_s]
                    waiting_s = []
    assert min(delays_s) > 0, "a command came before its samples"
    return np.diff(times_s), np.array(delays_s)


def measure():
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        intervals_ms, delays_ms = (1000 * part for part in timings_s(*asyncio.run(visit(Path(folder)))))
    rate_hz, slow_ms, p99_ms = 1000 / intervals_ms.mean(), np.quantile(intervals_ms, 0.99), np.quantile(delays_ms, 0.99)
    return [
        (
            "The co-contraction loop's rate",
            f"{rate_hz:.0f} Hz; p99 of a cycle {slow_ms:.1f} ms, of {len(intervals_ms)}",
            f"at least {LEAST_HZ} Hz",
            bool(rate_hz >= LEAST_HZ),
            {"cocontraction_hz": rate_hz},
        ),
        (
            "A sample to the command at the robot's socket",
            f"p99 {p99_ms:.1f} ms, median {np.median(delays_ms):.1f} ms, of {len(delays_ms)}",
            f"p99 at most {P99_MS} ms",
            bool(p99_ms <= P99_MS),
            {"cocontraction_p99_ms": p99_ms},
        ),
    ]
