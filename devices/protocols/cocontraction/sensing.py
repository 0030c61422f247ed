"""The two wrist muscles' envelopes, and whether they can be trusted just now."""

import numpy as np

from analytics.assessments.activation import Envelope
from analytics.filters import Samples, present
from analytics.meter import SignalMeter
from analytics.quality import Quality
from devices.messages.plan import Opening
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.muscles import WRIST_EXTENSOR, WRIST_FLEXOR

MUSCLES = {"flexor": WRIST_FLEXOR, "extensor": WRIST_EXTENSOR}
_STILL_S = 0.1  # a channel that has not changed for this long is dead, and would read as a slack muscle
_DOUBT_S = 0.5  # for the filters to settle after a gap


class Sensing:
    def __init__(self, parameters: CocontractionParameters, opening: Opening) -> None:
        signal, p = opening.signal, parameters
        self._columns = [role.column(signal.muscles) for role in MUSCLES.values()]
        self._rate_hz = signal.rate_hz
        self._envelope = Envelope(len(MUSCLES), signal.rate_hz, opening.mains_hz, p.band, p.envelope_hz)
        self._meter = SignalMeter(len(MUSCLES), signal.rate_hz, opening.mains_hz)
        self._recent: Samples = np.empty((0, len(MUSCLES)))
        self._unsettled = 0
        self._fault = Quality.GAP

    @property
    def quality(self) -> Quality:
        if self._unsettled > 0:
            return self._fault
        return next((quality for quality in self._meter.quality if quality is not Quality.GOOD), Quality.GOOD)

    def push(self, emg: Samples) -> Samples:
        if not len(emg):
            return self._recent[:0]
        samples, still = emg[:, self._columns], round(_STILL_S * self._rate_hz)
        self._meter.judge(samples)
        self._recent = np.concatenate([self._recent, samples])[-still:]
        self._unsettled -= len(samples)
        if not present(samples).all():
            self.doubt(Quality.GAP)
        elif len(self._recent) == still and not np.ptp(self._recent, axis=0).all():
            self.doubt(Quality.FLAT)
        return self._envelope.push(samples)

    def doubt(self, fault: Quality) -> None:
        self._fault, self._unsettled = fault, round(_DOUBT_S * self._rate_hz)
