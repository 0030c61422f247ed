"""A whole session with no clock, no screen and no server, as fast as it computes."""

import uuid
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from analytics.filters import Mains
from analytics.recording import Recording
from devices.capture import Capture
from devices.drivers.driver import Actor, Amplifier
from devices.drivers.replay import ReplayAmplifier
from devices.drivers.simulated import SimulatedAmplifier, SimulatedRobot
from devices.limits import Limits
from devices.messages.plan import Plan, Signal
from devices.messages.records import Event, Record, Status, Window
from devices.protocols import find_protocol
from devices.protocols.protocol import Outcomes
from devices.protocols.results import Results
from devices.rig import Rig
from devices.simulator.model import ROWER
from devices.simulator.patient import SimulatedPatient
from devices.simulator.person import Person
from devices.simulator.visitor import SimulatedVisitor
from devices.trace import Trace

CYCLE_S = ROWER.cycle_s
"""Coarse, for speed. Rowing's levels and their times do not depend on it; ramps and commands are only this fine."""
SIMULATED_LIMITS = ROWER.limits


@dataclass(frozen=True)
class Simulation:
    plan: Plan
    signal: Signal
    status: Status
    events: list[Event]
    windows: list[Window]
    outcomes: Outcomes
    capture: Capture | None = None
    results: Results = field(default_factory=Results)

    def as_json(self) -> dict[str, Any]:
        return {
            "protocol": self.plan.protocol,
            "arm": self.plan.arm,
            "seed": self.plan.seed,
            "simulated": True,
            "emg": self.signal.origin,
            "mvc_eq_ns_m": self.plan.mvc_eq_ns_m,
            "ended": self.status.ended,
            "active_s": self.status.active_s,
            "repetitions": self.status.repetitions,
            "outcomes": self.outcomes,
            "findings": self.results.findings,
            "cautions": self.results.cautions,
            "events": [event.as_json() for event in self.events],
        }


def simulated_plan(protocol: str, arm: str, seed: int, parameters: Mapping[str, Any] | None = None) -> Plan:
    definition, person = find_protocol(protocol), Person.from_seed(seed)
    return Plan(
        session=str(uuid.uuid4()),
        participant=f"SIM-{seed}",
        protocol=protocol,
        arm=arm,
        parameters=dict(parameters or {}),
        mvc_eq_ns_m=None if definition.model.calibrates else person.mvc_eq_ns_m,
        seed=seed,
        sex=person.sex if definition.by_sex else "",
        unattended=definition.model.calibrates,
    )


def simulated_rig(
    recording: Recording | None = None,
    mains_hz: Mains = 50,
    report_at_s: Sequence[float] | None = None,
    limits: Limits | None = None,
    *,
    unattended_only: bool = True,
) -> Rig:
    """It becomes whatever rig each plan needs, with that rig's limits unless it is given others.

    With a recording as the EMG the patient reports nothing unless told to: the model's fatigue is not the file's.
    """
    patient = SimulatedPatient(mains_hz, report_at_s if recording is None else report_at_s or ())
    actors: list[Actor] = [patient, SimulatedVisitor(patient, unattended_only=unattended_only)]
    amplifier: Amplifier = SimulatedAmplifier(patient)
    if recording is not None:
        amplifier = replay = ReplayAmplifier(recording)
        actors.append(replay)

    def refit(plan: Plan) -> Limits:
        patient.expect(plan)
        return limits or patient.model.limits

    return Rig(amplifier, SimulatedRobot(patient), limits or SIMULATED_LIMITS, mains_hz, actors, refit=refit)


def run_visit(plan: Plan) -> Iterator[Record]:
    """A guided visit, in which the simulated person also plays the operator."""
    return run_session(simulated_rig(unattended_only=False), plan)


def coarsest_cycle_s(rig: Rig) -> float:
    """While the patient works, as fine as the protocol needs."""
    session = rig.session
    return session.protocol.model.cycle_s if session and session.wanted else CYCLE_S


def run_session(rig: Rig, plan: Plan, cycle_s: float | None = None) -> Iterator[Record]:
    """The records that a bridge would have journalled."""
    start_s, gone_s = rig.now_s, 0.0
    rig.turn(start_s)
    rig.open_session(plan, metered=False)
    while True:
        gone_s = round(gone_s + (cycle_s or coarsest_cycle_s(rig)), 9)
        rig.turn(start_s + gone_s)
        if record := rig.take_record(due=rig.session is not None and rig.session.finished):
            yield record
            if record.last:
                return


def simulate(plan: Plan, rig: Rig | None = None, *, analysed: bool = True) -> Simulation:
    rig = rig or simulated_rig()
    records = list(run_session(rig, plan))
    signal = rig.amplifier.signal
    events = [event for record in records for event in record.events]
    windows = [window for record in records for window in record.windows]
    protocol, trace = find_protocol(plan.protocol), Trace.of(records, len(signal.muscles))
    assert records[0].opening
    capture = Capture.of_session(records[0].opening, trace, events)
    results = protocol.analyse(protocol.parse(plan.parameters), capture) if analysed else Results()
    outcomes = protocol.outcomes(events, trace) | results.outcomes
    return Simulation(plan, signal, records[-1].status, events, windows, outcomes, capture, results)
