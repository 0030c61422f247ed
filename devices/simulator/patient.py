"""The simulated patient: a body, and a person who follows the screen."""

import math
from collections.abc import Sequence

from devices.engine.session import Session
from devices.messages.commands import Action, Command, Source
from devices.messages.plan import Plan
from devices.messages.records import Phase
from devices.protocols import find_protocol
from devices.simulator.body import Body
from devices.simulator.model import ROWER

_REACTION_S = 1.0
_REPORT_AGAIN_S = 75.0
_RECOVERED = 0.7  # of the tolerance


class SimulatedPatient:
    """Each session brings a fresh person, chosen by its plan's seed. With nobody beside them they confirm too.

    With `report_at_s` they report fatigue at those active times and never by feeling.
    """

    def __init__(self, mains_hz: float = 50, report_at_s: Sequence[float] | None = None) -> None:
        self.confirms = True
        """False leaves the operator's part to a person."""
        self._mains_hz = mains_hz
        self._report_at_s = report_at_s
        self._session: Session | None = None
        self._acted_s = 0.0
        self.model = ROWER
        """Of the next or the running session."""
        self._day = 0
        self._arrive(seed=0, now_s=0.0)

    def expect(self, plan: Plan) -> None:
        protocol = find_protocol(plan.protocol)
        self.model = protocol.model
        self._day = list(protocol.arms).index(protocol.choose_arm(plan.arm)) if protocol.crossover else 0

    def act(self, session: Session | None, now_s: float) -> Sequence[Command]:
        if session is not self._session:
            self._session = session
            if session:
                self._arrive(session.opening.plan.seed, now_s)
        self.body.cue = session.scene if session and session.wanted else None
        cycle_s, self._acted_s = now_s - self._acted_s, now_s
        if session is None:
            return []
        heard_s = session.log.now_s + cycle_s  # a command enters the next cycle
        plan = session.opening.plan
        alone = not plan.guided or (plan.unattended and not session.guide.step)
        operating = self._operate(session, now_s) if self.confirms and alone else []
        return operating + (self._report(heard_s) if session.phase is Phase.ACTIVE else [])

    def _arrive(self, seed: int, now_s: float) -> None:
        self.body = Body(seed, now_s, self.model.rate_hz, self._mains_hz, self.model, self._day)
        self._needed_since_s = math.inf
        self._reported_s: float | None = None
        self._script = sorted(self._report_at_s or [])

    def _operate(self, session: Session, now_s: float) -> list[Command]:
        request = session.request
        if not request and session.paused_by is not Source.RIG:
            self._needed_since_s = math.inf
            return []
        self._needed_since_s = min(self._needed_since_s, now_s)
        if now_s - self._needed_since_s < _REACTION_S - 1e-6:
            return []
        self._needed_since_s = math.inf
        if request:
            return [Command(action=Action.CONFIRM, source=Source.OPERATOR, request=request.id)]
        return [Command(action=Action.RESUME, source=Source.OPERATOR)]

    def _report(self, active_s: float) -> list[Command]:
        if self._report_at_s is not None:
            action = Action.REPORT if self._script and self._script[0] <= active_s + 1e-6 else None
            self._script = self._script[bool(action) :]
        else:
            action = self._feeling(active_s)
        return [Command(action=action, source=Source.PATIENT)] if action else []

    def _feeling(self, active_s: float) -> Action | None:
        strain = self.body.muscles.felt / self.body.person.tolerance
        if strain > 1 and (self._reported_s is None or active_s - self._reported_s > _REPORT_AGAIN_S):
            self._reported_s = active_s
            return Action.REPORT
        if strain < _RECOVERED and self._reported_s is not None:
            self._reported_s = None
            return Action.RECOVERED
        return None
