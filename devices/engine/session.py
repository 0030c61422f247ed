"""A session's phases, and who may change them."""

import logging
from dataclasses import dataclass

from pydantic import JsonValue

from analytics.filters import Samples
from analytics.monitor import LimbState
from devices.effects import Effects, Order
from devices.engine.exercise import Exercise
from devices.engine.log import EventLog
from devices.engine.narration import narrate_answer
from devices.engine.requests import REQUEST_LIFE_S, Pending
from devices.engine.watch import UNSUPERVISED_S, Watch
from devices.messages.commands import ALLOWED, ANY_TIME, HALTING, Action, Answer, Command, Outcome, Refusal, Source
from devices.messages.plan import Opening
from devices.messages.records import Ending, Phase, Request, Status
from devices.motion import Motion
from devices.protocols import find_protocol
from devices.protocols.protocol import Listener
from devices.visit.questionnaire import Questionnaire
from devices.visit.step import Findings, Guide, Step

logger = logging.getLogger(__name__)

START = Request(id="start", text="Start the exercise")
_WATCHING = Action.WATCH, Source.THERAPIST


@dataclass(frozen=True, eq=False)
class Cycle:
    """All that arrived since the last turn of the control loop. `at_s` counts from the session's opening."""

    at_s: float
    emg: Samples
    motion: Motion
    commands: tuple[Command, ...] = ()


class Session:
    def __init__(self, opening: Opening) -> None:
        plan, protocol = opening.plan, find_protocol(opening.plan.protocol)
        protocol.choose_arm(plan.arm)
        parameters = protocol.parse(plan.parameters)
        findings: Findings = {} if plan.mvc_eq_ns_m is None else {"mvc_eq_ns_m": plan.mvc_eq_ns_m}
        self.opening = opening
        self.log = EventLog()
        self._machine = protocol.machine(parameters, opening, self.log, findings)
        self._listener = self._machine if isinstance(self._machine, Listener) else None
        self.protocol = protocol
        self.exercise = Exercise(self._machine, parameters, opening, self.log)
        self.guide, self._closing = Guide(), Guide()
        if plan.guided:
            electrodes = Step("electrodes", "Electrode check", "The electrodes are good")
            before = Questionnaire("before", parameters.questions, self.log)
            own = protocol.preparation(parameters, opening, self.log, findings)
            self.guide = Guide([electrodes, before, *own] if protocol.asks_first else [electrodes, *own, before])
            self._closing = Guide([Questionnaire("after", parameters.questions, self.log)], "closing")
            self.guide.renumber()
        self.phase = Phase.PREPARING if plan.guided else Phase.WAITING
        self.ended: Ending | None = None
        self.notice = ""
        self.paused_by: Source | None = None
        self.at_s = 0.0
        self._watch = Watch(opening, self.log, supervised=parameters.supervised)
        self._pain = False
        self._break_left_s: float | None = None
        self._pending: Pending | None = None
        self._answers: list[Answer] = []

    @property
    def wanted(self) -> Effects | None:
        """What the robot should render, or None for rest."""
        if self.phase is Phase.PREPARING and self.guide.step:
            return self.guide.step.effects
        return self._machine.effects if self.phase is Phase.ACTIVE else None

    @property
    def finished(self) -> bool:
        """The exercise has ended, and so has the form after it."""
        return self.phase is Phase.ENDED and self.guide.step is None

    @property
    def request(self) -> Request | None:
        if self.phase is Phase.WAITING:
            return START
        return self._pending.request if self._pending else self.guide.request

    @property
    def scene(self) -> dict[str, JsonValue]:
        return (self.guide.step and self.guide.step.scene) or self._machine.scene

    @property
    def notice_for_patient(self) -> str:
        """A protocol's own reason for ending could give away the level."""
        return "" if self._machine.ending else self.notice

    def status(self, order: Order) -> Status:
        return Status(
            phase=self.phase,
            ended=self.ended,
            notice=self.notice,
            step=self.guide.step.title if self.guide.step else "",
            pain=self._pain,
            active_s=self.log.now_s,
            repetitions=self._machine.repetitions,
            limb=LimbState.NO_SIGNAL if self._watch.emg_lost else self.exercise.limb,
            level_percent=None if self.phase is Phase.PREPARING else self._machine.level_percent,
            damping_ns_m=order.effects.damping_ns_m,
            support_n=order.effects.support_n,
            robot_halted=order.halted,
            break_left_s=self._break_left_s,
            request=self.request,
            gauges=dict(self._listener.gauges) if self._listener else {},
            events=self.log.count,
        )

    def step(self, cycle: Cycle) -> list[Answer]:
        """Take one cycle. Returns the answers to commands, of this cycle or waiting since an earlier one."""
        try:
            self._step(cycle)
        except Exception as error:  # whatever went wrong in a protocol, the patient must not stay under load
            logger.exception("The protocol failed")
            self._end(Ending.FAULT, f"The protocol failed ({type(error).__name__}), so the load was taken off.")
            self.guide.abandon()
        answers, self._answers = self._answers, []
        return answers

    def _step(self, cycle: Cycle) -> None:
        elapsed_s, self.at_s = cycle.at_s - self.at_s, cycle.at_s
        commands = [given for given in cycle.commands if (given.action, given.source) != _WATCHING]
        self._watch.take(cycle.at_s, cycle.emg, watched=len(commands) < len(cycle.commands))
        faulty = any(command.action is Action.FAULT and command.source is Source.RIG for command in commands)
        if self.phase is Phase.ACTIVE:
            if not faulty:
                self._machine.on_motion(cycle.motion)
            self.exercise.take(cycle.emg, elapsed_s)
            if self._listener and not faulty:
                self._listener.on_cycle(cycle.emg, cycle.motion)
        elif self.phase in (Phase.BREAK, Phase.PAUSED):
            self.exercise.rest(cycle.emg)
            self._count_down(elapsed_s)
        elif self.guide.step and not faulty:
            self.guide.step.hear(cycle.emg)
            self.guide.step.pass_time(elapsed_s, cycle.motion)
        self._follow_machine()
        for command in sorted(commands, key=lambda command: command.action not in HALTING):
            self._handle(command)
        if self.phase is Phase.ACTIVE:
            self.exercise.finish_cycle()
            self._follow_machine()
        if self.wanted or self.phase is Phase.BREAK:
            if self._watch.emg_lost:
                self._pause(Source.RIG, "The muscle signal was lost, so the load was taken off.")
            elif self._watch.unsupervised:
                self._pause(Source.RIG, f"No therapist was watching for {UNSUPERVISED_S} s, so the load was taken off.")
            elif self.guide.step and (overrun := self.guide.step.overrun):
                self._pause(Source.RIG, overrun)

    def _count_down(self, elapsed_s: float) -> None:
        if self.phase is Phase.BREAK and self._break_left_s is not None:
            self._break_left_s -= elapsed_s
            if self._break_left_s < 1e-6:
                self.phase, self._break_left_s = Phase.ACTIVE, None
                self.log.add("break_over", "The break is over.")
                self.exercise.resume()
                self._machine.on_break_over()

    def _follow_machine(self) -> None:
        self.guide.renumber()
        if self.phase is Phase.PREPARING and self.guide.step is None:
            self.phase = Phase.WAITING
        if self._machine.ending:
            self._end(*self._machine.ending)
        elif self._machine.break_s and self._break_left_s is None and self.phase is not Phase.ENDED:
            self._break_left_s = self._machine.break_s
            self.log.add("break", f"A break of {self._break_left_s:g} s.", duration_s=self._break_left_s)
            self.phase = Phase.BREAK if self.phase is Phase.ACTIVE else self.phase
        if self._pending and self.at_s > self._pending.expires_s:
            self._withdraw(f"Nobody confirmed it at the rig within {REQUEST_LIFE_S} s.")
        if self._pending and self._machine.level_percent < self._pending.level_percent:
            self._withdraw("The level fell while it waited. Ask again if it still fits.")

    def _handle(self, command: Command, *, confirmed: bool = False) -> None:
        try:
            if command.action not in ALLOWED[command.source]:
                raise Refusal(f"The {command.source} may not do that.")
            if self.finished and command.action not in ANY_TIME:
                raise Refusal("The session has ended.")
            outcome = self._carry_out(command, at_rig=confirmed or command.source is not Source.THERAPIST)
        except Refusal as refusal:
            self._answer(command, "refused", str(refusal))
        else:
            self._answer(command, outcome)
        self._follow_machine()

    def _carry_out(self, command: Command, *, at_rig: bool) -> Outcome:
        match command.action:
            case Action.STOP:
                by = "at the rig" if command.source is Source.PATIENT else f"by {command.who}"  # anyone there may press
                self._end(Ending.STOPPED, command.text or f"Stopped {by}.")
                if command.source is Source.RIG:
                    self.guide.abandon()
            case Action.PAIN:
                self._pain = True
                self.log.add("pain", "The patient reported pain.")
                self._end(Ending.STOPPED, "Stopped because of pain.")
            case Action.FAULT:
                self._end(Ending.FAULT, command.text)
            case Action.END_OF_RECORDING:
                self._end(Ending.RECORDING_ENDED, "The recording has ended.")
            case Action.CONFIRM | Action.DECLINE:
                self._decide(command)
            case Action.RELEASE_SUPPORT:
                if self.wanted:
                    raise Refusal("Pause the exercise first.")
                self.log.add("support_released", f"Arm support released by {command.who}.")
            case Action.PAUSE | Action.REPORT if self.phase is Phase.PREPARING and self.wanted:
                tired = "The patient is tired, so the load was taken off." if command.action is Action.REPORT else ""
                self._pause(command.source, tired or f"Paused by {command.who}.")
            case _ if self.guide.step:
                self.guide.step.take(command)
            case _ if self.phase is Phase.WAITING:
                raise Refusal("The exercise has not started.")
            case Action.PAUSE:
                self._pause(command.source, command.text or f"Paused by {command.who}.")
            case Action.RESUME:
                return self._resume(command, at_rig=at_rig)
            case Action.SET_LEVEL:
                return self._set_level(command, at_rig=at_rig)
            case Action.REPORT:
                self._machine.on_report(self.at_s, command.who)
            case Action.RECOVERED:
                self._machine.on_recovered()
            case _:
                raise Refusal("That is not part of the exercise.")
        return "done"

    def _decide(self, command: Command) -> None:
        if self.request is None or command.request != self.request.id:
            raise Refusal("That request is no longer open.")
        if command.action is Action.DECLINE:
            self._withdraw("It was declined at the rig.")
        elif self._pending:
            asked, self._pending = self._pending.command, None
            self._handle(asked, confirmed=True)
        elif step := self.guide.step:
            step.confirm()
            self.notice = self.notice if self.ended else ""
            if self.wanted and (obstacle := self._obstacle):
                step.interrupt()
                raise Refusal(obstacle)
        elif obstacle := self._obstacle:
            raise Refusal(obstacle)
        else:
            self.phase = Phase.ACTIVE
            self.log.add("started", "Started.")
            self._machine.on_start()

    def _pause(self, source: Source, notice: str) -> None:
        self._withdraw("The session was paused.")
        if step := self.guide.step:
            step.interrupt()
            self.guide.renumber()
            self.notice = notice
            self.log.add("interrupted", notice, source=source.value)
        elif self.phase is not Phase.PAUSED:
            self.phase, self.paused_by, self.notice = Phase.PAUSED, source, notice
            self.log.add("paused", notice, source=source.value)

    def _resume(self, command: Command, *, at_rig: bool) -> Outcome:
        if self.phase is not Phase.PAUSED:
            raise Refusal("The session is not paused.")
        if obstacle := self._obstacle:
            raise Refusal(obstacle)
        if not at_rig:
            return self._ask(command, "Resume the exercise")
        self._withdraw("The session was resumed at the rig.")
        self.phase = Phase.ACTIVE if self._break_left_s is None else Phase.BREAK
        self.paused_by, self.notice = None, ""
        self.log.add("resumed", f"Resumed by {command.who}.")
        self.exercise.resume()
        if self._listener:
            self._listener.on_resumed()
        return "done"

    def _set_level(self, command: Command, *, at_rig: bool) -> Outcome:
        if command.percent is None:
            raise Refusal("No level was given.")
        self._machine.check_level(command.percent)
        if command.percent > self._machine.level_percent:
            if self._watch.emg_lost or self.exercise.limb is LimbState.NO_SIGNAL:
                raise Refusal("The level cannot rise while no muscle has a usable signal.")
            if not at_rig:
                return self._ask(command, "Raise the resistance")
        if command.percent != self._machine.level_percent:
            text = f"Level set to {command.percent:g}% by {command.who}, outside the protocol."
            self.log.add("deviation", text, percent=command.percent)
            self._machine.set_level(command.percent)
        return "done"

    @property
    def _obstacle(self) -> str | None:
        """Why no movement may begin now."""
        if self._watch.emg_lost:
            return "No muscle signal is arriving. Check the amplifier."
        if self._watch.unsupervised:
            return "This protocol needs a therapist to be watching."
        return None

    def _ask(self, command: Command, text: str) -> Outcome:
        self._withdraw("A newer request took its place.")
        request = Request(id=str(self.log.count), text=text)
        self._pending = Pending(request, command, self.at_s + REQUEST_LIFE_S, self._machine.level_percent)
        return "waiting"

    def _withdraw(self, reason: str) -> None:
        if self._pending:
            command, self._pending = self._pending.command, None
            self._answer(command, "refused", reason)

    def _end(self, ending: Ending, notice: str) -> None:
        if self.phase is not Phase.ENDED:
            self._withdraw("The session has ended.")
            exercised = self.phase not in (Phase.PREPARING, Phase.WAITING)
            self.guide = self._closing if exercised and ending is not Ending.FAULT else Guide()
            self.phase, self.ended, self.notice, self._break_left_s = Phase.ENDED, ending, notice, None
            self.log.add("ended", notice, ended=ending.value)

    def _answer(self, command: Command, outcome: Outcome, reason: str = "") -> None:
        self._answers.append(command.answer(outcome, reason))
        narrate_answer(self.log, command, outcome, reason)
