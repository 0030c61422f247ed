"""`rehab report` on a rowing trial of 30 people and on one of 300, from raw signals with nothing cached.

Two whole visits are simulated in each arm, and every person gets a copy of one. No copy has an analysis or outcomes,
and none is shared, so each costs what a visit of its own would.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIZES = (30, 300)
VISITS = 6
CORES = 2
MOST_S = 30
MOST_GROWTH = 12
MEMORY_ALLOWANCE = 1.1  # The peak depends on the order in which the sessions come.
MB = 1e6 if sys.platform == "darwin" else 1e3


def visit(session_id):
    from sessions.models import Session
    from tests.trial import run

    run(Session.objects.get(pk=session_id))


def set_up():
    """Prints the mean active time."""
    from rehab.database import open_database

    open_database()
    from django.db import transaction

    from rehab.cores import on_all_cores
    from sessions.models import Participant, Rig, Session
    from sessions.simulated import create_seeded_trial, create_simulated_study, plan_simulated_session
    from tests.cohorts import allocated, copied

    studies = {size: create_seeded_trial("rowing", size, 0) for size in SIZES}
    source = create_simulated_study("Source", "source", "rowing", studies[SIZES[0]].newest_version.parameters)
    rig, arms = Rig.objects.create(name="Simulator", simulated=True), list(source.arms.all())
    planned = [str(plan_simulated_session(rig, arms[n % len(arms)]).pk) for n in range(VISITS)]
    list(on_all_cores(visit, planned))
    sessions = list(Session.objects.select_related("arm"))
    with transaction.atomic():
        for size, study in studies.items():
            study.slug = f"of-{size}"
            study.save()
            for number, session in enumerate(sessions * (size // VISITS), 1):
                person = Participant.objects.get(pk=session.participant_id)
                person.pk, person.study, person.code = None, study, f"SIM-{number:03}"
                person.save()
                arm = study.arms.get(rule=session.arm.rule)
                copied(session, allocated(person, arm), arm=arm, protocol_version=study.newest_version, outcomes=None)
    print(json.dumps(sum(session.status.active_s for session in sessions) / VISITS))


def report(size, out):
    """Prints the peak memory in MB of the processes that analyse, and of this one, which typesets."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    from rehab.cli import rehab

    rehab(["report", f"of-{size}", "--out", out], standalone_mode=False)
    assert sum(json.loads(Path(out, "statistics.json").read_bytes())["report"]["analysed"].values()) == int(size)
    whose = (resource.RUSAGE_CHILDREN, resource.RUSAGE_SELF)
    print(json.dumps([resource.getrusage(who).ru_maxrss / MB for who in whose]))


def in_a_process(home, step, *arguments):
    """The time that it takes, start-up included, and what it prints last."""
    environment = {**os.environ, "REHAB_HOME": home, "DATABASE_URL": "", "REDIS_URL": ""}
    start_s = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-m", __spec__.name, step.__name__, *arguments], env=environment)
    return time.perf_counter() - start_s, json.loads(printed.splitlines()[-1])


def measure():
    few, many = SIZES
    with tempfile.TemporaryDirectory() as home:
        _, active_s = in_a_process(home, set_up)
        few_s, few_mb = in_a_process(home, report, str(few), f"{home}/few")
        what = f"The rowing report for {few} people, who each rowed {active_s / 60:.0f} minutes on average"
        yield what, f"{few_s:.1f} s", f"at most {MOST_S} s on {CORES} cores", few_s <= MOST_S
        many_s, many_mb = in_a_process(home, report, str(many), f"{home}/many")
    growth = many_s / few_s
    yield f"The same for {many}", f"{many_s:.1f} s (×{growth:.1f})", f"at most ×{MOST_GROWTH}", growth <= MOST_GROWTH
    for job, before_mb, after_mb in zip(("analyses", "typesets"), few_mb, many_mb, strict=True):
        yield (
            f"The peak memory of a process that {job}, for {few} and then for {many}",
            f"{before_mb:.0f} and {after_mb:.0f} MB",
            f"no higher, to within ×{MEMORY_ALLOWANCE}",
            after_mb <= MEMORY_ALLOWANCE * before_mb,
        )


if __name__ == "__main__":
    {"set_up": set_up, "report": report}[sys.argv[1]](*sys.argv[2:])
