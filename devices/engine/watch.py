"""Notices what has stopped arriving: the EMG, or a therapist's attention."""

import numpy as np

from analytics.filters import Samples, present
from devices.engine.log import EventLog
from devices.messages.plan import Opening

UNSUPERVISED_S = 10


class Watch:
    def __init__(self, opening: Opening, log: EventLog, *, supervised: bool) -> None:
        self._timeout_s = opening.limits.emg_timeout_s
        self._rate_hz = opening.signal.rate_hz
        self._log = log
        self._supervised = supervised
        self._now_s = self._emg_at_s = 0.0
        self._watched_at_s = -np.inf
        self._missing = 0

    @property
    def emg_lost(self) -> bool:
        return self._now_s - self._emg_at_s > self._timeout_s

    @property
    def unsupervised(self) -> bool:
        return self._supervised and self._now_s - self._watched_at_s > UNSUPERVISED_S

    def take(self, at_s: float, emg: Samples, *, watched: bool) -> None:
        self._now_s = at_s
        if watched:
            self._watched_at_s = at_s
        arrived = present(emg)
        if (count := np.count_nonzero(arrived)) < arrived.size:
            self._missing += int(np.count_nonzero(~arrived.any(axis=1)))
        if count:
            self._emg_at_s = at_s
        if self._missing and arrived[-1:].any():
            lost_s = self._missing / self._rate_hz
            text = f"{lost_s:.1f} s of EMG was lost." if lost_s >= 0.1 else ""
            self._log.add("gap", text, samples=self._missing, duration_s=lost_s)
            self._missing = 0
