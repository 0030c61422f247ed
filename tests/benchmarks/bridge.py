"""What a real bridge and its supervisor cost with 16 channels at 2 kHz, a robot, a server and the patient's screen.

The processor is timed while the EMG comes at its real pace. The same session then gets an hour's EMG as
fast as the server receives it, while memory is watched.
"""

import asyncio
import contextlib
import io
import tempfile
import time
from pathlib import Path

import numpy as np

from devices.drivers.quattrocento.decoder import COUNTER, MICROVOLTS_PER_COUNT
from devices.emulators import EmulatedRig
from devices.emulators.hapticmaster import HapticMasterEmulator
from devices.emulators.quattrocento import QuattrocentoEmulator
from devices.emulators.rower import Rower
from devices.messages.records import Record
from devices.simulator.headless import simulated_plan
from devices.trace import SAMPLE
from tests.devices.drivers.loop import until
from tests.devices.drivers.rehearsal import rehearsing
from tests.signals import contraction

MOST_PERCENT, MOST_MB, MOST_GROWTH_MB = 15, 200, 3
CHANNELS, RATE_HZ = 16, 2048
WARM_UP_S, TIMED_S, MINUTES, SETTLED_MINUTES = 6, 24, 60, 10
_LOOP_S, _MOST_AHEAD_S = 20, 3


class WideAmplifier(QuattrocentoEmulator):
    """Plays 16 muscles in a loop: by the clock while `paced`, and otherwise only when told to."""

    RATE_HZ = RATE_HZ

    def __init__(self, rower):
        super().__init__(rower, 0)
        muscles = [contraction(np.full(_LOOP_S * RATE_HZ, 80), 100, RATE_HZ, 1, seed) for seed in range(CHANNELS)]
        self._rows = np.zeros((_LOOP_S * RATE_HZ, self._width), "<i2")
        self._rows[:, :CHANNELS] = np.rint(np.transpose(muscles) / MICROVOLTS_PER_COUNT)
        self.paced, self.sent = True, 0

    @property
    def table(self):
        return super().table | {"channels": {f"Muscle {number}": number for number in range(1, CHANNELS + 1)}}

    async def _step(self):
        due = len(self.rower.emg())
        if self.paced and self.streaming:
            self.send(due)

    def send(self, count):
        numbers = np.arange(self.sent, self.sent + count)
        rows = self._rows.take(numbers, axis=0, mode="wrap")
        rows[:, COUNTER], self.sent = numbers.astype("<i2"), self.sent + count
        for client in self._port.clients:
            client.write(rows.tobytes())


class Received:
    """What has reached the server."""

    samples = windows = 0

    def add(self, records):
        for record in map(Record.unpack, records):
            emg = np.frombuffer(record.emg, SAMPLE)
            self.samples += int(np.isfinite(emg).sum()) // CHANNELS
            self.windows += len(record.windows)


def cpu_s(family):
    return sum(sum(process.cpu_times()[:2]) for process in family)


async def cpu_percent(family, seconds):
    await asyncio.sleep(WARM_UP_S)
    start_s, start_cpu_s = time.monotonic(), cpu_s(family)
    await asyncio.sleep(seconds)
    return 100 * (cpu_s(family) - start_cpu_s) / (time.monotonic() - start_s)


async def memory_mb(family, amplifier, received, minutes):
    """After each minute of EMG: the loop's resident memory, the supervisor's, and the part of that which is its own."""
    supervisor, loop = family[0], family[-1]
    amplifier.paced, before, course = False, amplifier.sent - received.samples, []
    for second in range(1, 60 * minutes + 1):
        await until(lambda: amplifier.sent - before - received.samples < _MOST_AHEAD_S * RATE_HZ)
        amplifier.send(RATE_HZ)
        if second % 60 == 0:
            held = supervisor.memory_full_info()
            course.append([loop.memory_info().rss, held.rss, held.uss])
    return np.array(course) / 1e6


async def costs(folder, timed_s=TIMED_S, minutes=MINUTES):
    rower, received = Rower(0, RATE_HZ, 50), Received()
    rig = EmulatedRig(rower, HapticMasterEmulator(rower, 0), WideAmplifier(rower))
    plan = simulated_plan("rowing", "detected", 0, {"time_limit_s": 3600, "trial_s": 600})
    async with (
        rig.robot.running(),
        rig.amplifier.running(),
        rehearsing(folder, rig, [plan], acknowledge=True, heard=received.add) as bedside,
    ):
        await bedside.start(plan)
        family = bedside.bridge.family()
        percent = await cpu_percent(family, timed_s)
        course_mb = await memory_mb(family, rig.amplifier, received, minutes)
        assert (bedside.view["phase"], bedside.view["online"]) == ("active", True), bedside.view
        assert bedside.view["repetitions"], "nobody rowed"
        assert received.windows >= 10 * minutes, "not every window was measured"
    return percent, course_mb


def measure():
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        percent, course_mb = asyncio.run(costs(Path(folder)))
    totals_mb = course_mb[:, 0] + course_mb[:, 2]  # Python and its libraries are in memory once, for both
    peak_mb, (loop_mb, supervisor_mb, _) = totals_mb.max(), course_mb[totals_mb.argmax()]
    early_mb, late_mb = np.median(totals_mb[SETTLED_MINUTES:][:10]), np.median(totals_mb[-10:])
    return [
        (
            f"The bridge's processor time with {CHANNELS} channels at {RATE_HZ} Hz",
            f"{percent:.1f}% of one core",
            f"at most {MOST_PERCENT}%",
            percent <= MOST_PERCENT,
            {"bridge_cpu_percent": percent},
        ),
        (
            f"Its highest resident memory through {MINUTES} minutes of EMG",
            f"{peak_mb:.0f} MB: the loop has {loop_mb:.0f} and the supervisor {supervisor_mb:.0f}, some of it shared",
            f"at most {MOST_MB} MB",
            peak_mb <= MOST_MB,
            {"bridge_rss_mb": peak_mb, "loop_rss_mb": loop_mb, "supervisor_rss_mb": supervisor_mb},
        ),
        (
            "Its growth from the second ten minutes to the last",
            f"{late_mb - early_mb:+.1f} MB",
            f"at most {MOST_GROWTH_MB} MB",
            late_mb - early_mb <= MOST_GROWTH_MB,
            {"bridge_rss_growth_mb": late_mb - early_mb},
        ),
    ]
