"""How long a 20-minute simulated session takes."""

import statistics
import subprocess
import sys
import timeit

from devices.simulator.headless import simulate, simulated_plan, simulated_rig

COMMAND = [sys.executable, "-m", "rehab", "simulate", "rowing", "--arm", "detected", "--no-reports", "--json"]


def compute():
    run = simulate(simulated_plan("rowing", "detected", 0), simulated_rig(report_at_s=()))
    assert run.status.active_s == 1200


def measure():
    ways = [
        ("computing", "simulation_s", compute),
        ("the whole command", "simulation_command_s", lambda: subprocess.check_output(COMMAND)),
    ]
    for name, key, way in ways:
        taken_s = statistics.median(timeit.repeat(way, number=1, repeat=3))
        yield f"20 simulated minutes, {name}", f"{taken_s:.2f} s", "under 5 s", taken_s < 5, {key: taken_s}
