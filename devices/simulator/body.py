"""A simulated person's arm, muscles and EMG, advancing together in time."""

import math

import numpy as np

from analytics.filters import Samples
from devices.effects import HALT
from devices.motion import MOTION_HZ, NO_MOTION, Motion
from devices.simulator.emg import EmgSource
from devices.simulator.model import ROWER, Cue, Model
from devices.simulator.muscles import Muscles
from devices.simulator.person import Person

RATE_HZ = 1200
_BLOCK_STEPS = MOTION_HZ  # fatigue and the spectrum change once a second, however often the signals are read
_SWAY_HZ = 1.7
_UNREAD_PIECES = 500  # a signal that nobody reads is forgotten


class Body:
    """Set `order` to what the robot renders and `cue` to what they are shown, then read either signal or both."""

    def __init__(
        self,
        seed: int,
        born_s: float,
        rate_hz: float = RATE_HZ,
        mains_hz: float = 50,
        model: Model = ROWER,
        day: int = 0,
    ) -> None:
        self.order = HALT
        self.cue: Cue | None = None
        self.model = model
        self.person = Person.from_seed(seed, len(model.muscles), model.tiring, model.recovering).on_day(day)
        self.muscles = Muscles(self.person)
        self._born_s = born_s
        self._rate_hz = rate_hz
        self._limb = model.limb(self.person)
        self._source = EmgSource(len(model.muscles), rate_hz, mains_hz, _BLOCK_STEPS / MOTION_HZ, self.person.chance)
        self._steps = 0
        self._efforts: list[Samples] = []
        self._emg: list[Samples] = []
        self._motion: list[Motion] = []

    @property
    def rowing(self) -> bool:
        """Whether they try. A rower needs no more of a cue than that."""
        return self.cue is not None

    @rowing.setter
    def rowing(self, rowing: bool) -> None:
        self.cue = (self.cue or {}) if rowing else None

    def emg_until(self, now_s: float) -> Samples:
        """In µV, one column for each of the model's muscles."""
        self._live_until(now_s)
        pieces, self._emg = self._emg, []
        return np.concatenate(pieces) if pieces else np.empty((0, len(self.model.muscles)))

    def motion_until(self, now_s: float) -> Motion:
        self._live_until(now_s)
        pieces, self._motion = self._motion, []
        return np.concatenate(pieces) if pieces else NO_MOTION

    def _live_until(self, now_s: float) -> None:
        while (due := math.floor((now_s - self._born_s) * MOTION_HZ + 1e-6) - self._steps) > 0:
            self._live(min(due, _BLOCK_STEPS - self._steps % _BLOCK_STEPS))
            if self._steps % _BLOCK_STEPS == 0:
                self.muscles.work(np.concatenate(self._efforts).mean(axis=0), _BLOCK_STEPS / MOTION_HZ)
                self._efforts = []

    def _live(self, steps: int) -> None:
        tired = self.muscles.tired
        first_s = self._born_s + (self._steps + 1) / MOTION_HZ
        motion, effort = self._limb.move(first_s, steps, self.order, self.cue, tired)
        edges = (np.arange(self._steps, self._steps + steps + 1) * self._rate_hz / MOTION_HZ).astype(int)
        drive = np.repeat(effort * (1 + tired), edges[1:] - edges[:-1], axis=0)  # a tired muscle needs more drive
        emg = self._source.sample(drive, self.muscles.mdf_hz)
        if sway_uv := self.model.sway_uv:
            phase = 2 * np.pi * _SWAY_HZ * np.arange(edges[0], edges[-1]) / self._rate_hz
            emg = emg + sway_uv * drive * np.sin(phase)[:, None]
        self._emg = [*self._emg[-_UNREAD_PIECES:], emg]
        self._motion = [*self._motion[-_UNREAD_PIECES:], motion]
        self._efforts.append(effort)
        self._steps += steps
