"""How large the disturbance is, from the arm of the study and the co-contraction."""

import numpy as np

from analytics.assessments.activation import RecentMean, cocontraction, disturbance_share
from analytics.filters import Samples
from analytics.quality import Quality
from devices.engine.log import EventLog
from devices.messages.plan import Opening
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.cocontraction.sensing import MUSCLES, Sensing
from devices.visit.step import Findings

_MEMORY_S = {"proportional": 0, "integral-1s": 1, "integral-2s": 2}
_FIXED_SHARE = {"baseline": 1.0, "control": 0.0}
_SILENT_S = 0.1


class Disturbance:
    def __init__(
        self, parameters: CocontractionParameters, opening: Opening, log: EventLog, findings: Findings
    ) -> None:
        self.cocontraction = 0.0
        self._p = parameters
        self._arm = opening.plan.arm
        self._log = log
        self._findings = findings
        self._sensing = Sensing(parameters, opening)
        self._mean = RecentMean(round(_MEMORY_S.get(self._arm, 0) * opening.signal.rate_hz))
        self._remembered = 0.0
        self._silent_s = 0.0
        self._quality = Quality.GOOD

    @property
    def most_nm(self) -> float:
        mean_nm = (self._findings["flexion_nm"] + self._findings["extension_nm"]) / 2
        return 0.0 if self._arm == "control" else self._p.disturbance_percent / 100 * mean_nm

    @property
    def usable(self) -> bool:
        """A dead electrode reads as no co-contraction, which would call up the whole disturbance."""
        return self._quality is Quality.GOOD

    @property
    def share(self) -> float:
        return _FIXED_SHARE.get(self._arm, disturbance_share(self._remembered, self._p.threshold)) if self.usable else 0

    def push(self, emg: Samples, elapsed_s: float) -> None:
        self._silent_s = 0.0 if len(emg) else self._silent_s + elapsed_s
        if self._silent_s > _SILENT_S:
            self.cut()
        if len(envelope := self._sensing.push(emg)):
            resting, maximal = (np.array([self._findings[f"{w}_{m}"] for m in MUSCLES]) for w in ("resting", "maximal"))
            levels = cocontraction(envelope, resting, maximal)
            self.cocontraction, self._remembered = float(levels[-1]), self._mean.push(levels)
        if (quality := self._sensing.quality) is not self._quality and Quality.GOOD in (quality, self._quality):
            good = quality is Quality.GOOD
            ending = " again, so the disturbance may return." if good else ", so there is no disturbance."
            self._log.add("disturbance", f"The wrist's signal {quality.phrase}{ending}", allowed=good)
        self._quality = quality

    def cut(self) -> None:
        self._sensing.doubt(Quality.GAP)
