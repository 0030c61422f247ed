"""`rehab report` on a rowing trial of 30 people and on one of 300, from raw signals with nothing cached."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

SIZES = (30, 300)
MOST_S = 30
MOST_GROWTH = 12
MEMORY_ALLOWANCE = 1.1  # The peak is sampled, and depends on the order in which the sessions come.
REHAB = [sys.executable, "-m", "rehab"]


def set_up():
    """Thirty whole visits are simulated, in two halves at once. Both trials are made of copies of them."""
    from rehab.database import open_database

    open_database()
    from sessions.models import Session
    from sessions.simulated import create_seeded_trial
    from tests.cohorts import allocated, copied

    seeding = [*REHAB, "seed", "--quiet", "--participants", str(SIZES[0] // 2), "--seed"]
    halves = []
    for seed in "01":
        halves.append(subprocess.Popen([*seeding, seed]))
        while halves[0].poll() is None and not Session.objects.exists():  # or both would choose the same slug
            time.sleep(0.1)
    assert [half.wait() for half in halves] == [0, 0]
    sessions = list(Session.objects.order_by("created_at"))
    for size in SIZES:
        study = create_seeded_trial("rowing", size, 0)
        study.slug = f"of-{size}"
        study.save()
        for number, session in enumerate(sessions * (size // len(sessions))):
            person = study.participants.model.objects.get(pk=session.participant_id)
            person.pk, person.study, person.code = None, study, f"SIM-{number + 1:03}"
            person.save()
            arm = study.arms.get(rule=session.arm.rule)
            copied(session, allocated(person, arm), arm=arm, protocol_version=study.newest_version, outcomes=None)


def report(size, folder, environment):
    """The time that it takes, and the peak memory in MB of the process that typesets and of those that analyse."""
    command, out, peaks = [*REHAB, "report", f"of-{size}", "--out"], Path(folder, f"report-{size}"), {}
    start_s = time.perf_counter()
    with psutil.Popen([*command, out], env=environment, stdout=subprocess.DEVNULL) as main:
        while main.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess):
                for process in (main, *main.children()):
                    peaks[process.pid] = max(peaks.get(process.pid, 0), process.memory_info().rss / 1e6)
            time.sleep(0.05)
    taken_s = time.perf_counter() - start_s
    assert sum(json.loads((out / "statistics.json").read_bytes())["report"]["analysed"].values()) == size
    return taken_s, peaks.pop(main.pid), max(peaks.values(), default=0)


def measure():
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "REHAB_HOME": folder, "DATABASE_URL": "", "REDIS_URL": ""}
        subprocess.run([sys.executable, "-m", __spec__.name], env=environment, check=True)
        (few_s, *few_mb), (many_s, *many_mb) = (report(size, folder, environment) for size in SIZES)
    few, many = SIZES
    return [
        (f"The rowing report for {few} people", f"{few_s:.1f} s", f"at most {MOST_S} s", few_s <= MOST_S),
        (
            f"The same for {many}",
            f"{many_s:.1f} s (×{many_s / few_s:.1f})",
            f"at most ×{MOST_GROWTH}",
            many_s <= MOST_GROWTH * few_s,
        ),
        (
            f"The peak memory of any one process, for {few} and then for {many}",
            f"analysing {few_mb[1]:.0f} and {many_mb[1]:.0f} MB; typesetting {few_mb[0]:.0f} and {many_mb[0]:.0f} MB",
            f"no higher, to within ×{MEMORY_ALLOWANCE}",
            max(many_mb) <= MEMORY_ALLOWANCE * max(few_mb),
        ),
    ]


if __name__ == "__main__":
    set_up()
