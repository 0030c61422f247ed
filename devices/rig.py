"""One turn of the control loop: read the devices, step the session, pass the gate, command the robot.

The live bridge and the headless simulation both turn this loop; only their clocks differ.
"""

import math
from collections.abc import Callable, Sequence
from datetime import UTC, datetime

import numpy as np

from analytics.errors import InputError
from analytics.filters import Mains, Samples
from devices.drivers.driver import Actor, Amplifier, Robot
from devices.engine.control import halts, order_for
from devices.engine.session import Cycle, Session
from devices.limits import Limits
from devices.messages.commands import ALLOWED, ANY_TIME, Action, Answer, Command, Refusal, Source
from devices.messages.plan import Opening, Origin, Plan
from devices.messages.records import Phase, Record
from devices.motion import POSITION, TIME, Motion
from devices.protocols import find_protocol
from devices.recorder import Recorder
from devices.safety import SafetyGate
from devices.trace import SAMPLE


class Rig:
    def __init__(
        self,
        amplifier: Amplifier,
        robot: Robot,
        limits: Limits,
        mains_hz: Mains,
        actors: Sequence[Actor] = (),
        *,
        rehearsal: bool = False,
        refit: Callable[[Plan], Limits] | None = None,
    ) -> None:
        """`refit` turns a simulated rig into the one that a plan needs, and gives its limits."""
        self._refit = refit
        self.simulated = robot.simulated or rehearsal
        self._rehearsal = rehearsal
        self.amplifier = amplifier
        self.robot = robot
        self.gate = SafetyGate(limits)
        self.session: Session | None = None
        """The running session, or the one that ended last."""
        self.hand_m: list[float] | None = None
        self.homing = False
        self.now_s = 0.0
        self._limits = limits
        self._mains_hz = mains_hz
        self.actors = actors
        self._recorder: Recorder | None = None
        self._opened_s = 0.0
        self._commands: list[Command] = []
        self._measured_window = False

    @property
    def busy(self) -> bool:
        """True from a session's opening until its last record has been taken."""
        return self._recorder is not None

    @property
    def moving(self) -> bool:
        """True unless the robot is in its stop state."""
        return not (self.gate.order.halted and self.robot.homed)

    @property
    def trouble(self) -> str:
        """What keeps the rig from working, as a sentence."""
        unhomed = "" if self.robot.homed else "The robot has not found its end stops yet."
        if self.homing:
            unhomed = "The robot is moving to its end stops. Keep clear."
        return self.robot.fault or self.amplifier.trouble or unhomed

    @property
    def electrodes(self) -> list[dict[str, object]]:
        return self._recorder.electrodes if self._recorder else []

    def home(self) -> None:
        """The arm travels to its end stops. Only a confirmation at the rig may lead here."""
        if self.busy or self.robot.homed or self.robot.fault:
            raise Refusal(self.robot.fault or "The robot does not need homing now.")
        self.robot.home()
        self.homing = True

    def open_session(self, plan: Plan, *, metered: bool = True) -> None:
        """Raises `InputError` if this rig cannot run the plan. Nothing moves before a confirmation."""
        if self.busy:
            raise InputError("another session is running on this rig")
        protocol = find_protocol(plan.protocol)
        limits = self._refit(plan) if self._refit else self._limits
        signal = self.amplifier.signal
        opening = Opening(
            plan=plan,
            signal=signal.model_copy(update={"origin": Origin.SIMULATED}) if self._rehearsal else signal,
            mains_hz=self._mains_hz,
            limits=limits.narrowed(plan.limits),
            simulated_robot=self.simulated,
            started_at=datetime.now(UTC),
            lever_m=self.robot.lever_m if protocol.needs else None,
        )
        protocol.admit(opening, self.robot.effects)
        if protocol.needs and not self.robot.homed:
            raise InputError("the robot must be homed first")
        self.session = Session(opening)
        self.gate = SafetyGate(opening.limits)
        self._recorder = Recorder(self.session, metered=metered)
        self._opened_s = self.now_s
        self._prompt_actors()

    def submit(self, command: Command) -> None:
        """The command enters the next cycle. One that halts the robot does so now."""
        if halts(command):
            self.gate.halt()
            self.robot.halt()
            self.homing = False
        self._commands.append(command)

    def turn(self, now_s: float) -> list[Answer]:
        elapsed_s, self.now_s = now_s - self.now_s, now_s
        emg, motion = self._read(now_s)
        self._watch(motion, elapsed_s)
        commands, self._commands = tuple(self._commands), []
        if self.session and self._recorder:
            cycle, exercising = Cycle(now_s - self._opened_s, emg, motion, commands), self.session.phase is Phase.ACTIVE
            windows = len(self.session.log.windows)
            answers = self.session.step(cycle)
            self._measured_window = len(self.session.log.windows) > windows
            self.robot.obey(order_for(self.gate, self.session, answers, elapsed_s))
            self._recorder.add(cycle, self.gate.order, exercising=exercising)
        else:
            answers = [self._answer_idle(command) for command in commands if command.action is not Action.WATCH]
            self.robot.obey(order_for(self.gate, None, answers, elapsed_s))
        self._prompt_actors()
        return answers

    def take_record(self, *, due: bool) -> Record | None:
        """The cycles since the last record, if one is `due` or they should not wait."""
        recorder, session = self._recorder, self.session
        if not (recorder and session and (due or recorder.urgent)):
            return None
        if self._measured_window and not (self.robot.simulated or session.finished):
            return None  # a driver sends only once the loop lets go, and a window has used much of this cycle
        # The last record waits for the ramp to rest, so that it tells how the robot was left.
        at_rest = self.gate.order.effects.damping_ns_m <= self.gate.limits.resting_damping_ns_m
        if last := session.finished and at_rest:
            self._recorder = None
        return recorder.cut(self.gate.order, last=last)

    def _watch(self, motion: Motion, elapsed_s: float) -> None:
        danger = self.gate.inspect(motion, elapsed_s) or self.robot.fault
        self.homing &= not (self.robot.homed or self.robot.fault)
        running = self.session is not None and self.session.phase is not Phase.ENDED
        if danger and (running or not self.gate.order.halted):
            self.submit(Command(action=Action.FAULT, source=Source.RIG, text=danger[:500]))
        if self.session and self.session.phase in (Phase.ACTIVE, Phase.BREAK) and (lost := self.amplifier.trouble):
            self.submit(Command(action=Action.PAUSE, source=Source.RIG, text=f"{lost[:450]} The load was taken off."))
        if len(motion) and all(map(math.isfinite, newest := motion[-1].tolist())):
            self.hand_m = newest[POSITION]

    def _read(self, now_s: float) -> tuple[Samples, Motion]:
        emg, motion = self.amplifier.read(now_s), self.robot.read(now_s).copy()
        motion[:, TIME] -= self._opened_s
        # The session sees exactly the values that the journal keeps, so that a replay decides alike.
        with np.errstate(over="ignore"):
            return emg.astype(SAMPLE).astype(float), motion.astype(SAMPLE).astype(float)

    def _answer_idle(self, command: Command) -> Answer:
        if command.action in ANY_TIME & ALLOWED[command.source]:
            unrecorded = "Please tell the operator where it hurts."
            return command.answer("done", unrecorded if command.action is Action.PAIN else "")
        return command.answer("refused", "No session is running.")

    def _prompt_actors(self) -> None:
        for actor in self.actors:
            for command in actor.act(self.session if self.busy else None, self.now_s):
                self.submit(command)
