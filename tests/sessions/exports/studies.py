"""Stores sessions as a rig or an upload would, and reads exports back."""

import csv

from analytics.recording import Channel, Recording
from devices.messages.commands import Command
from devices.messages.records import Phase, Record
from devices.simulator.headless import run_session, simulated_rig
from sessions import exports, jobs
from sessions.ingest import ingest
from sessions.models import Rig
from sessions.recordings import session_from
from sessions.simulated import create_simulated_study, plan_simulated_session


class Script:
    """An operator who gives each command at its active time, and resumes `rest_s` after a pause."""

    def __init__(self, commands, rest_s=3):
        self._commands, self._rest_s, self._resume_s = dict(commands), rest_s, None

    def act(self, session, now_s):
        if session and session.phase is Phase.PAUSED and self._resume_s and now_s >= self._resume_s:
            self._resume_s = None
            return [Command(action="resume", source="operator")]
        if session and session.phase is Phase.ACTIVE and session.log.now_s >= min(self._commands, default=1e9):
            (action, fields), self._resume_s = self._commands.pop(min(self._commands)), now_s + self._rest_s
            return [Command(action=action, source="operator", **fields)]
        return []


def planned(protocol, parameters, arm=None):
    study = create_simulated_study(f"Trial of {protocol}", protocol, protocol, parameters)
    rig = Rig.objects.create(name="Rig", simulated=True)
    session = plan_simulated_session(rig, study.arms.get(rule=study.definition.choose_arm(arm)))
    if protocol != "rowing":
        session.given_mvc_eq_ns_m = None
        session.save()
    return session


def stored(session, recording=None, script=None, cycle_s=None):
    rig = simulated_rig(recording, unattended_only=False)
    rig.actors = [*rig.actors, *([script] if script else [])]
    return _ingested(session, run_session(rig, session.plan(), cycle_s))


def faulted(session, notice, records=()):
    """Its bridge died after those records."""
    status = records[-1].status if records else None
    return _ingested(session, [*records, Record.fault(str(session.pk), notice, len(records), status)])


def _ingested(session, records):
    ingest(session.rig, [record.pack() for record in records])
    jobs.run_job(session.jobs.get().pk)
    session.refresh_from_db()
    return session


def recording_of(samples, rate_hz=1000, unit="mV", warnings=()):
    return Recording("file", (Channel("biceps", samples, rate_hz, unit),), warnings)


def uploaded(participant, recording):
    with session_from(recording, participant, 50, ["file"]) as session:
        return session


def write_bids(study, folder, disclosure=None):
    disclosure = disclosure or exports.Disclosure()
    for session in exports.sessions_to_export(study):
        exports.write_bids_session(session, folder, disclosure)
    exports.write_bids_study(study, folder, disclosure)
    return folder


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t" if path.suffix == ".tsv" else ","))
