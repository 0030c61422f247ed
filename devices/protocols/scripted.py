"""A protocol's machine, and a step of its preparation, that each follow a script."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from pydantic import JsonValue

from analytics.filters import Samples
from analytics.monitor import Reading
from devices.effects import Effects
from devices.engine.log import EventLog
from devices.messages.commands import Refusal
from devices.messages.records import Ending
from devices.motion import NO_MOTION, Motion
from devices.protocols.routine import NEVER_S, Routine, Script
from devices.visit.step import Step

LOWEST_PERCENT = 10
_SAME_REPORT_S = 5


class ScriptedMachine(ABC):
    """The level is a share of the protocol's own load, which only a person changes. A fatigue report ends the run."""

    def __init__(self, log: EventLog) -> None:
        self.ending: tuple[Ending, str] | None = None
        self.break_s = 0.0
        self.level_percent = 100.0
        self.repetitions = 0
        self.gauges: dict[str, float] = {}
        self.routine = Routine()
        self._log = log
        self._script = self._run()
        self._pressed_at_s = -NEVER_S
        self._reports = 0

    @property
    def deadline_s(self) -> float:
        return self.routine.deadline_s

    @property
    def effects(self) -> Effects:
        return self.routine.effects

    @property
    def scene(self) -> dict[str, JsonValue]:
        return self.routine.scene

    def on_start(self) -> None:
        self._log.add("level", percent=self.level_percent, cause="start")
        self._resume()

    def on_deadline(self) -> None:
        self._resume()

    def on_break_over(self) -> None:
        self.break_s = 0.0
        self._resume()

    def on_cycle(self, emg: Samples, motion: Motion) -> None:
        self._resume(emg, motion)

    def on_reading(self, reading: Reading) -> None:
        """The detector informs the therapist, and changes nothing."""
        return

    def on_motion(self, motion: Motion) -> None:
        """The script takes motion together with its EMG, in `on_cycle`."""
        return

    def on_resumed(self) -> None:
        """A pause has cut the signals."""
        return

    def on_report(self, at_s: float, who: str) -> None:
        repeated, self._pressed_at_s = at_s - self._pressed_at_s <= _SAME_REPORT_S, at_s
        if not repeated:
            self._reports += 1
            self._log.add("reported", f"Fatigue reported by {who}.", count=self._reports)
            self._on_tired()

    def on_recovered(self) -> None:
        self._log.add("recovered", "The patient feels recovered.")

    def check_level(self, percent: float) -> None:
        if not LOWEST_PERCENT <= percent <= 100:
            raise Refusal(f"The level must be between {LOWEST_PERCENT}% and 100%.")

    def set_level(self, percent: float) -> None:
        self.level_percent = percent
        self._log.add("level", f"The load is {percent:g}% of the protocol's.", percent=percent, cause="hand")
        self._resume()

    @abstractmethod
    def _run(self) -> Script:
        """The whole exercise. When it returns, the session is completed."""

    @property
    def _share(self) -> float:
        return self.level_percent / 100

    def _on_tired(self) -> None:
        self.ending = Ending.FATIGUE_REPORTS, "The patient reported fatigue, which ends this protocol."

    def _take_break(self, duration_s: float) -> Script:
        self.break_s, self.routine.deadline_s = duration_s, NEVER_S
        yield

    def _resume(self, emg: Samples | None = None, motion: Motion = NO_MOTION) -> None:
        if not (self.ending or self.break_s or self.routine.resume(self._script, self._log.now_s, emg, motion)):
            self.ending = self.ending or (Ending.COMPLETED, "The protocol has been completed.")


class Miscalibration(Exception):
    """Raised by a step's script, with a sentence that says what to do. The step can then be started again."""


class ScriptedStep(Step):
    """A confirmation starts it, and it ends by itself. After an interruption it begins anew."""

    def __init__(self, stage: str, title: str, prompt: str, script: Callable[[Routine], Script]) -> None:
        super().__init__(stage, title, prompt)
        self._first_prompt = prompt
        self._new_script = script
        self._script: Script | None = None
        self._routine = Routine()
        self._emg: Samples | None = None
        self._ran_s = 0.0
        self._failure: str | None = None

    @property
    def view(self) -> dict[str, JsonValue]:
        return {"moving": self._script is not None}

    @property
    def scene(self) -> dict[str, JsonValue] | None:
        return self._routine.scene if self._script else None

    @property
    def overrun(self) -> str | None:
        return self._failure

    def confirm(self) -> None:
        self._routine, self._ran_s, self.prompt = Routine(), 0.0, None
        self._script = self._new_script(self._routine)
        self.effects = Effects()

    def interrupt(self) -> None:
        self._script, self.effects, self.prompt, self._failure = None, None, self._first_prompt, None

    def hear(self, emg: Samples) -> None:
        self._emg = emg

    def pass_time(self, elapsed_s: float, motion: Motion) -> None:
        if self._script and not self._failure:
            self._ran_s += elapsed_s
            try:
                self.done = not self._routine.resume(self._script, round(self._ran_s, 6), self._emg, motion)
            except Miscalibration as failure:
                self._failure = str(failure)
            self.effects = self._routine.effects
