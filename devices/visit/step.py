"""One step of a visit, and the guide that leads through several."""

from collections import deque
from collections.abc import Iterable

from pydantic import JsonValue

from analytics.filters import Samples
from devices.effects import Effects
from devices.messages.commands import Command, Refusal
from devices.messages.records import Request
from devices.motion import Motion

Findings = dict[str, float]
"""What the steps have measured, for later steps and the exercise."""


class Step:
    """By itself, a step that waits for one confirmation."""

    done = False
    effects: Effects | None = None
    """None while the patient rests. Only `confirm` may begin a movement."""

    def __init__(self, stage: str, title: str, prompt: str | None = None) -> None:
        self.stage = stage
        self.title = title
        self.prompt = prompt
        """What a confirmation would do now, if it would do anything."""

    @property
    def view(self) -> dict[str, JsonValue]:
        """What the patient's screen shows of it."""
        return {}

    @property
    def scene(self) -> dict[str, JsonValue] | None:
        """What the patient's screen draws in place of the exercise's scene."""
        return None

    @property
    def dial(self) -> dict[str, JsonValue] | None:
        """The value that the operator can adjust now."""
        return None

    @property
    def overrun(self) -> str | None:
        """Why a movement must be interrupted, if it must."""
        return None

    def hear(self, emg: Samples) -> None:
        """Called before `pass_time`, with the cycle's EMG."""

    def pass_time(self, elapsed_s: float, motion: Motion) -> None:
        pass

    def confirm(self) -> None:
        self.done = True

    def interrupt(self) -> None:
        """Take the load off, and wait for a new confirmation."""

    def take(self, command: Command) -> None:
        raise Refusal("That is not part of this step.")


class Guide:
    def __init__(self, steps: Iterable[Step] = (), name: str = "step") -> None:
        self._name = name
        self._steps = deque(steps)
        self._asked: tuple[Step, str] | None = None
        self._requests = 0

    @property
    def step(self) -> Step | None:
        while self._steps and self._steps[0].done:
            self._steps.popleft()
        return self._steps[0] if self._steps else None

    @property
    def request(self) -> Request | None:
        step = self.step
        return Request(id=f"{self._name}-{self._requests}", text=step.prompt) if step and step.prompt else None

    def renumber(self) -> None:
        """Each new prompt gets a new id, so that a double press cannot confirm two things."""
        step = self.step
        asked = (step, step.prompt or "") if step else None
        self._requests += asked != self._asked
        self._asked = asked

    def abandon(self) -> None:
        self._steps.clear()
