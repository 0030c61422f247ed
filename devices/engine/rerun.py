"""Runs a stored session's inputs through the engine and the gate again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from devices.effects import Order
from devices.engine.control import halts, order_for
from devices.engine.session import Cycle, Session
from devices.messages.commands import Command
from devices.messages.plan import Opening
from devices.messages.records import Event
from devices.safety import SafetyGate
from devices.trace import Trace

_SAME_FORCE = 0.01  # in N·s/m and N: the stored values are 32-bit


@dataclass(frozen=True)
class Rerun:
    events: list[Event]
    differing_cycles: int
    """In which the robot would have been given another force than it was."""

    def first_difference(self, stored: Sequence[Event]) -> str | None:
        """None if every decision came out the same. A session whose bridge died ends in one more event."""
        for then, now in zip(stored, self.events, strict=False):
            if (then.kind, then.t) != (now.kind, now.t) or not _alike(then, now):
                return f"event {then.number} was {then.as_json()}, and is now {now.as_json()}"
        cut_short = len(stored) == len(self.events) + 1 and stored[-1].data.get("ended") == "fault"
        if len(stored) != len(self.events) and not cut_short:
            return f"there were {len(stored)} events, and now there are {len(self.events)}"
        return f"the force differs in {self.differing_cycles} cycles" if self.differing_cycles else None


def rerun(opening: Opening, trace: Trace) -> Rerun:
    session, differing = Session(opening), 0
    for row, order in zip(trace.cycles, orders_again(session, trace), strict=True):
        off = max(
            abs(order.effects.damping_ns_m - row["damping_ns_m"]), abs(order.effects.support_n - row["support_n"])
        )
        differing += bool(off > _SAME_FORCE)
    return Rerun(session.log.events, differing)


def orders_again(session: Session, trace: Trace) -> Iterator[Order]:
    """Takes a new session through the stored cycles, and gives what the robot was ordered in each."""
    gate = SafetyGate(session.opening.limits)
    commands: dict[int, list[Command]] = {}
    for index, command in trace.commands:
        commands.setdefault(index, []).append(command)
    emg = np.split(trace.emg, np.cumsum(trace.cycles["emg_rows"]))
    motion = np.split(trace.motion, np.cumsum(trace.cycles["motion_rows"]))
    for index, row in enumerate(trace.cycles):
        given = tuple(commands.get(index, ()))
        cycle = Cycle(float(row["at_s"]), emg[index].astype(float), motion[index].astype(float), given)
        elapsed_s = cycle.at_s - session.at_s
        if gate.inspect(cycle.motion, elapsed_s) or any(map(halts, given)):
            gate.halt()
        yield order_for(gate, session, session.step(cycle), elapsed_s)


def _alike(then: Event, now: Event) -> bool:
    """Another computer's arithmetic may differ in the last digits."""
    return then.data.keys() == now.data.keys() and all(
        np.isclose(value, other) if isinstance(value, float) and isinstance(other, float) else value == other
        for value, other in ((value, now.data[key]) for key, value in then.data.items())
    )
