"""How soon a real bridge process acts, timed from the sender's socket to the emulated HapticMaster's.

A scripted Quattrocento sends three muscles at 2048 Hz in windows of 6 s, fresh and tired in turn, so that every second
window eases the level. To save time the bulk of each pair is sent fast. Its end comes at the real pace, and at a random
moment in the bridge's cycle. The Stop is a press on the bedside page's socket, under load.
"""

import asyncio
import contextlib
import gc
import io
import math
import random
import tempfile
import time
from pathlib import Path

import numpy as np

from devices.emulators import EmulatedRig
from devices.emulators.hapticmaster import HapticMasterEmulator
from devices.emulators.quattrocento import QuattrocentoEmulator
from devices.emulators.rower import Rower
from devices.simulator.headless import simulated_plan
from tests.devices.drivers.loop import until
from tests.devices.drivers.rehearsal import rehearsing
from tests.signals import band_noise

EASING_P99_MS, STOP_MS = 20, 50
RATE_HZ, WINDOW_S, CHUNK = 2048, 6, 20
PARAMETERS = {
    "start_percent": 80,
    "ease_factor": 0.8,
    "trial_s": 600,
    "waterline_m": 2,  # always under water, so that nothing but an easing changes the damper
    "detection": {
        "detector": "published",
        "published": {"skipped_windows": 0, "baseline_windows": 2, "windows_in_a_row": 1},
        "features": {"window_s": WINDOW_S},
    },
}


class ScriptedAmplifier(QuattrocentoEmulator):
    """Sends the rower's EMG until `scripted` is set, and after that only what it is given."""

    RATE_HZ = RATE_HZ  # making more would hold up the robot's emulator, which keeps the time
    scripted = False

    async def _step(self):
        if not self.scripted:
            await super()._step()

    async def play(self, microvolts, chunk, every_s):
        """Returns the time just before the last chunk was written."""
        for start in range(0, len(microvolts), chunk):
            await asyncio.sleep(every_s)
            data, sent_s = self._encode(microvolts[start : start + chunk]), time.monotonic()
            for client in self._port.clients:
                client.write(data)
        return sent_s


def windows(*medians_hz):
    muscle = np.concatenate([band_noise(WINDOW_S, hz, RATE_HZ) for hz in medians_hz])
    return np.column_stack([100 * muscle / muscle.std()] * 3)


async def arrival_s(robot, request):
    return await until(lambda: next((at_s for at_s, text in robot.log if text.startswith(request)), None))


async def ease(rig, emg, chance):
    paced = CHUNK * chance.randrange(30, 50)
    await rig.amplifier.play(emg[:-paced], RATE_HZ, 0.02)
    await rig.amplifier.play(emg[-paced:-CHUNK], CHUNK, CHUNK / RATE_HZ)
    rig.robot.log.clear()
    sent_s = await rig.amplifier.play(emg[-CHUNK:], CHUNK, chance.uniform(0, 0.02))
    eased_s = await arrival_s(rig.robot, "set rehabDamper dampcoef")
    assert eased_s > sent_s, "the damper changed before the window had ended"
    return eased_s - sent_s


async def stop(rig, bedside, emg, chance):
    playing = asyncio.create_task(rig.amplifier.play(emg[: 30 * CHUNK], CHUNK, CHUNK / RATE_HZ))
    await asyncio.sleep(chance.uniform(0, 0.2))
    rig.robot.log.clear()
    pressed_s = time.monotonic()
    await bedside.press("stop")
    stopped_s = await arrival_s(rig.robot, "set state stop")
    await playing
    await bedside.shows(ended="stopped")
    return stopped_s - pressed_s


async def latencies_s(folder, sessions, easings):
    rower, chance = Rower(0, RATE_HZ, 50), random.Random(0)
    rig = EmulatedRig(rower, HapticMasterEmulator(rower, 0), ScriptedAmplifier(rower, 0))
    plans = [simulated_plan("rowing", "detected", 0, PARAMETERS) for _ in range(sessions)]
    baseline, tiring = windows(120, 124), windows(122, 80)
    eased, stopped = [], []
    async with (
        rig.robot.running(),
        rig.amplifier.running(),
        rehearsing(folder, rig, plans, acknowledge=True, limits={"force_n": 500}) as bedside,
    ):
        await bedside.offered(plans[0])
        rig.amplifier.scripted = True
        gc.freeze()  # a full collection in this process would count against the bridge
        for plan in plans:
            await bedside.start(plan)  # in silence, so that the first window begins with the next sample
            await rig.amplifier.play(baseline, RATE_HZ, 0.02)
            eased += [await ease(rig, tiring, chance) for _ in range(easings)]
            stopped.append(await stop(rig, bedside, tiring, chance))
    return eased, stopped


def measure(sessions: int = 40, easings: int = 3):
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        eased, stopped = (1000 * np.sort(part) for part in asyncio.run(latencies_s(Path(folder), sessions, easings)))
    p99_ms = eased[math.ceil(0.99 * len(eased)) - 1]
    return [
        (
            "A window's last sample to the robot's socket",
            f"p99 {p99_ms:.1f} ms, median {np.median(eased):.1f} ms, of {len(eased)}",
            f"p99 at most {EASING_P99_MS} ms",
            bool(p99_ms <= EASING_P99_MS),
            {"decision_p99_ms": p99_ms},
        ),
        (
            "Bedside Stop to the robot's socket",
            f"worst {stopped[-1]:.1f} ms, median {np.median(stopped):.1f} ms, of {len(stopped)}",
            f"at most {STOP_MS} ms",
            bool(stopped[-1] <= STOP_MS),
            {"bedside_stop_ms": stopped[-1]},
        ),
    ]
