"""The agent beside the robot: the control loop, with the journal, the link and the screen around it."""

import asyncio
import contextlib
import gc
import logging
import sqlite3
import time
from collections.abc import Callable
from pathlib import Path

import scipy.signal  # noqa: F401  (loaded on first use, it would stall the loop as a session opens)

from analytics.errors import InputError
from devices.config import RigConfig
from devices.drivers.network_amplifier import NetworkAmplifier
from devices.journal import Journal
from devices.link import Link
from devices.messages import wire
from devices.messages.commands import Action, Answer, Command, Refusal, Source
from devices.messages.plan import Plan
from devices.messages.records import Phase, Record
from devices.rig import Rig
from devices.screen.server import Screen
from devices.simulator.pace import SimulatedPace

logger = logging.getLogger(__name__)

CYCLE_S = 0.01
RECORD_S = 0.2
MESSAGE_S = 20
LATE_PAIN_S = 600
"""For so long the ward is told of pain that was reported with no visit open."""
_DRIVERS_TURN_S = 0.001
_CLOSED_LOOP_CYCLE_S = 0.008  # a timer fires up to a millisecond late, and the loop must keep to 100 Hz
_CLOSED_LOOP_BATCH_S = 0.003  # or an amplifier that sends single samples would take a whole core
_FAREWELL_S = 3


class Bridge:
    """`pulse` is called in every cycle, for a supervisor to hear. `mishap` is what it says became of the last loop."""

    def __init__(
        self,
        config: RigConfig,
        rig: Rig,
        screen_files: Path,
        pulse: Callable[[], None] = lambda: None,
        mishap: str = "",
    ) -> None:
        server = config.paired_server()
        self.rig = rig
        self.mishap = mishap
        self.message = ""
        self.stopping = asyncio.Event()
        self._pulse = pulse
        self._pace = SimulatedPace(config.simulation, rig) if config.simulated else None
        self._journal = Journal(config.folder / config.journal)
        self._link = Link(server, self._journal, self._on_remote, self._heartbeat)
        self._screen = Screen(config.screen, screen_files, self)
        self._message_until_s = self._pain_until_s = 0.0
        self._journal_trouble = ""
        self._unwritten: list[Record] = []
        self._written = asyncio.Event()
        self._recorded_s = 0.0

    @property
    def online(self) -> bool:
        return self._link.online

    @property
    def trouble(self) -> str:
        return self._journal_trouble or self.rig.trouble

    @property
    def plans(self) -> list[Plan]:
        return [plan for plan in self._journal.plans if plan.session not in self._journal.sessions]

    def choose(self, session: str) -> None:
        plan = next((plan for plan in self.plans if plan.session == session), None)
        if plan is None:
            raise Refusal("That visit is no longer on this rig's list.")
        if trouble := self.trouble:
            raise Refusal(trouble)
        try:
            self.rig.open_session(plan)
        except InputError as error:
            raise Refusal(f"The rig cannot run this session: {error}.") from None
        self._journal.sessions.add(plan.session)
        self.message = self.mishap = ""
        self._pain_until_s = 0.0

    async def run(self) -> None:
        """Until `stopping` is set. However this ends, the robot is left in its stop state."""
        async with contextlib.AsyncExitStack() as opened:
            opened.callback(self._journal.close)
            for part in (self.rig.robot, self.rig.amplifier, self._screen):
                opened.push_async_callback(part.close)
                await part.open()
            opened.callback(self.rig.robot.halt)  # at once, as closing the other parts takes a while
            try:
                await self._journal.close_interrupted(self.mishap or "The bridge stopped without warning.")
            except sqlite3.Error as error:
                raise InputError(f"the journal cannot be written ({error}); free some space on its disk") from None
            gc.freeze()  # a full collection over all that is loaded would hold up a cycle
            logger.info("The patient's screen is at %s", self._screen.url)
            async with asyncio.TaskGroup() as tasks:
                around = [tasks.create_task(self._link.run()), tasks.create_task(self._keep_journal())]
                await self._control()
                await self._say_farewell()
                for task in around:
                    task.cancel()

    async def _control(self) -> None:
        while not self.stopping.is_set():
            started_s = time.monotonic()
            self._turn(record_due=started_s - self._recorded_s >= RECORD_S)
            self._pulse()
            if self._pace:
                self._open_unattended_session()
            if started_s > self._message_until_s:
                self.message = ""
            hurrying = self._pace and self._pace.hurrying
            await (asyncio.sleep(0) if hurrying else self._wait(started_s))

    async def _wait(self, started_s: float) -> None:
        """A sample that a decision may hang on ends the wait early: a window's last, or in a closed loop any."""
        amplifier, session, until_s = self.rig.amplifier, self.rig.session, started_s + CYCLE_S
        if not (isinstance(amplifier, NetworkAmplifier) and session and session.phase is Phase.ACTIVE):
            await asyncio.sleep(until_s - time.monotonic())
            return
        awaited = session.exercise.samples_to_next_window
        if session.protocol.closed_loop:
            awaited = min(awaited, round(_CLOSED_LOOP_BATCH_S * amplifier.signal.rate_hz))
            until_s = started_s + _CLOSED_LOOP_CYCLE_S
        if awaited > amplifier.signal.rate_hz:  # a cycle reads at most a second's worth, so the next ends no window
            await asyncio.sleep(until_s - time.monotonic())
            return
        await asyncio.sleep(_DRIVERS_TURN_S)
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(until_s - time.monotonic()):
                await amplifier.gather(awaited)

    def _turn(self, *, record_due: bool) -> None:
        for answer in self.rig.turn(self._pace.next_s() if self._pace else time.monotonic()):
            self._deliver(answer)
        if record := self.rig.take_record(due=record_due):
            self._recorded_s = time.monotonic()
            self._write(record)

    def _open_unattended_session(self) -> None:
        """A simulated rig needs nobody beside it."""
        plans = [] if self.rig.busy or self._journal_trouble else self.plans
        if plan := next((plan for plan in plans if plan.unattended or not plan.guided), None):
            try:
                self.choose(plan.session)
            except Refusal as refusal:
                self._journal.sessions.add(plan.session)
                self._write(Record.fault(plan.session, str(refusal)))

    def _heartbeat(self) -> wire.Heartbeat:
        now_s, trouble = time.monotonic(), self.trouble or self.mishap
        if now_s < self._pain_until_s:
            trouble = f"“It hurts” was pressed with no visit open, so no session records it. Call the rig. {trouble}"
        return wire.Heartbeat(clock_s=now_s, simulated=self.rig.simulated, trouble=trouble.rstrip()[:500])

    def _on_remote(self, remote: wire.Remote) -> None:
        command = remote.command
        if not self.rig.session or self.rig.session.opening.plan.session != remote.session:
            self._link.answer(command.answer("refused", "The rig is not running this session."))
        elif command.action is Action.MESSAGE:
            self.message, self._message_until_s = command.text, time.monotonic() + MESSAGE_S
            self._link.answer(command.answer("done"))
        else:
            self.rig.submit(command)

    def _deliver(self, answer: Answer) -> None:
        if answer.action is Action.PAIN and answer.outcome == "done" and not self.rig.busy:
            self._pain_until_s = time.monotonic() + LATE_PAIN_S
        if answer.source is Source.THERAPIST:
            self._link.answer(answer)
        elif answer.source is not Source.RIG:
            self._screen.answer(answer)

    def _write(self, record: Record) -> None:
        self._unwritten.append(record)
        self._written.set()

    async def _keep_journal(self) -> None:
        """Write first, then send."""
        while await self._written.wait():
            self._written.clear()
            records = self._unwritten.copy()
            try:
                entries = await self._journal.append(records)
            except sqlite3.Error as error:
                if not self._journal_trouble:
                    self._journal_trouble = f"The journal cannot be written ({error}). Free some space on its disk."
                    logger.error("%s", self._journal_trouble)
                    self.rig.submit(Command(action=Action.FAULT, source=Source.RIG, text=self._journal_trouble))
                await asyncio.sleep(1)
                self._written.set()
            else:
                self._journal_trouble = ""
                del self._unwritten[: len(records)]
                self._link.offer(entries)

    async def _say_farewell(self) -> None:
        self.rig.submit(Command(action=Action.STOP, source=Source.RIG, text="The bridge was shut down."))
        self._turn(record_due=True)
        give_up_s = time.monotonic() + _FAREWELL_S
        while (self._unwritten or not self._link.settled) and time.monotonic() < give_up_s:  # noqa: ASYNC110
            await asyncio.sleep(CYCLE_S)
        if self._unwritten:
            logger.error("The last %d records could not be journalled, and are lost.", len(self._unwritten))
