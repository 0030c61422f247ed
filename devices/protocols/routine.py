"""Lets a sequence of tasks be written from top to bottom, as a generator.

A script sets what the robot renders and what the screen shows, then yields. It goes on at the next cycle, or at the
end of the wait that it is in. Like every decision it has no clock of its own, so a replay takes the same path.
"""

from collections.abc import Generator, Iterator
from typing import Literal

import numpy as np
from pydantic import JsonValue

from analytics.filters import Samples
from devices.effects import Effects
from devices.motion import COLUMNS, NO_MOTION, Motion

Script = Generator[None, None, None]
Sound = Literal["go", "done", "beep", "beat", "offbeat", "hit", "late"]

NEVER_S = 1e9


class Routine:
    """All that a script reads and sets."""

    def __init__(self) -> None:
        self.now_s = 0.0
        self.deadline_s = NEVER_S
        self.emg: Samples = np.empty((0, 0))
        self.motion = NO_MOTION
        """With `emg`, what has arrived since the script last ran."""
        self.hand: Motion = np.zeros(len(COLUMNS))
        """The newest row of motion."""
        self.effects = Effects()
        self.setting: dict[str, JsonValue] = {}
        """The part of the scene that outlasts a task."""
        self._task: dict[str, JsonValue] = {}
        self._cue: dict[str, JsonValue] = {"count": 0, "sound": None}
        self._sounds = 0

    @property
    def scene(self) -> dict[str, JsonValue]:
        return {**self.setting, **self._task, "cue": self._cue}

    def show(self, task: str, **values: JsonValue) -> None:
        self._task = {"task": task, **values}

    def sound(self, sound: Sound) -> None:
        self._sounds += 1
        self._cue = {"count": self._sounds, "sound": sound}

    def lasting(self, duration_s: float) -> Iterator[float]:
        """Gives the time gone by, until that much has. The loop's body must yield."""
        began_s, self.deadline_s = self.now_s, round(self.now_s + duration_s, 2)
        while self.now_s < self.deadline_s:
            yield self.now_s - began_s

    def wait(self, duration_s: float, task: str, **values: JsonValue) -> Script:
        for gone_s in self.lasting(duration_s):
            self.show(task, left_s=duration_s - gone_s, **values)
            yield

    def resume(self, script: Script, now_s: float, emg: Samples | None = None, motion: Motion = NO_MOTION) -> bool:
        """Runs the script up to its next yield. False once it has ended."""
        self.now_s, self.emg, self.motion = now_s, self.emg[:0] if emg is None else emg, motion
        if len(motion):
            self.hand = motion[-1]
        return next(script, True) is None
