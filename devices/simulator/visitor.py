"""Plays both the operator and the patient through a guided visit."""

import math
from collections.abc import Sequence
from typing import Any

from devices.engine.session import Session
from devices.messages.commands import Action, Command, Source
from devices.simulator.patient import SimulatedPatient
from devices.visit.step import Step

_PRACTICE_S = 20
_RESTED = 0.02  # the felt share of tired fibres at which they say that they have recovered
_RISE_NS_M = 50
_MOST_TRIES = 5
_LAST_MOMENT_S = 1  # a later press would come after the rest


class SimulatedVisitor:
    """With `unattended_only`, it leaves every other visit to the people at the screen."""

    def __init__(self, patient: SimulatedPatient, *, unattended_only: bool = False) -> None:
        self._unattended_only = unattended_only
        self._tries = 0
        self._patient = patient
        self._step: Step | None = None
        self._since_s = 0.0
        self._most_ns_m = 0.0

    def act(self, session: Session | None, now_s: float) -> Sequence[Command]:
        if session is None or not session.opening.plan.guided:
            return []
        step, body = session.guide.step, self._patient.body
        if not step if session.opening.plan.unattended else self._unattended_only:
            return []
        if step is not self._step:
            self._step, self._since_s, self._tries = step, now_s, 0
            self._most_ns_m = round(body.person.mvc_eq_ns_m * (1 - float(body.muscles.tired.max())), -1)
        view: dict[str, Any] = step.view if step else {}
        dial: dict[str, Any] = (step and step.dial) or {}
        if "questions" in view:
            return [self._answer(next(q for q in view["questions"] if q["key"] not in view["answers"]))]
        if view.get("until_recovered") and view["left_s"] > _LAST_MOMENT_S and body.muscles.felt < _RESTED:
            return [Command(action=Action.RECOVERED, source=Source.PATIENT)]
        if step and step.stage == "strength" and dial and dial["value"] < min(self._most_ns_m, dial["most"]):
            value = min(dial["value"] + _RISE_NS_M, self._most_ns_m)
            return [Command(action=Action.ADJUST, source=Source.OPERATOR, value=value)]
        if step and step.stage == "practice" and dial and now_s - self._since_s < _PRACTICE_S:
            return []
        if step and (measure := body.model.dialled.get(step.stage)) and dial["value"] != measure(body.person):
            return [Command(action=Action.ADJUST, source=Source.OPERATOR, value=measure(body.person))]
        return self._confirm(session)

    def _confirm(self, session: Session) -> list[Command]:
        if (request := session.request) is None:
            return []
        self._tries += 1
        if self._step and self._tries > _MOST_TRIES:
            return [Command(action=Action.STOP, source=Source.OPERATOR, text=f"Given up. {session.notice}".strip())]
        return [Command(action=Action.CONFIRM, source=Source.OPERATOR, request=request.id)]

    def _answer(self, question: dict[str, Any]) -> Command:
        """The model has no opinions: every answer only follows how tired it feels."""
        body, count = self._patient.body, len(question["options"])
        choice = min(count - 1, math.floor(0.7 * count * body.muscles.felt / body.person.tolerance))
        return Command(action=Action.ANSWER, source=Source.PATIENT, request=question["key"], choices=(choice,))
