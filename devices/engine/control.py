"""Joins a session to the safety gate."""

from collections.abc import Sequence

from devices.effects import Order
from devices.engine.session import Session
from devices.messages.commands import ALLOWED, HALTING, Action, Answer, Command
from devices.safety import SafetyGate


def halts(command: Command) -> bool:
    return command.action in HALTING & ALLOWED[command.source]


def order_for(gate: SafetyGate, session: Session | None, answers: Sequence[Answer], elapsed_s: float) -> Order:
    """What the robot is to do after a cycle that gave these answers."""
    wanted = session.wanted if session else None
    if session and wanted and session.protocol.needs:
        gate.release()  # a session wants effects only after a confirmation at the rig, and a halt ends it
    if any(answer.action is Action.RELEASE_SUPPORT and answer.outcome == "done" for answer in answers):
        gate.release_support()
    return gate.step(wanted, elapsed_s)
