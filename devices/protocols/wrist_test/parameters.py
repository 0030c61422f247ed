"""Every number of the wrist test. The defaults are the published study's, where it gives one."""

from typing import Self

from pydantic import model_validator

from analytics.filters import Band
from analytics.parameters import parameter
from devices.protocols.protocol import ProtocolParameters
from devices.visit.questions import Questions
from devices.visit.scales import FATIGUE


class WristTestParameters(ProtocolParameters):
    sweep_s: float = parameter(8, "Finding the range", "To bend the wrist each way.", unit="s", ge=3, le=60)
    target_deg: float = parameter(48, "Targets", "To each side, if the range allows.", unit="°", ge=5, le=70)
    range_percent: float = parameter(90, "Share of range", "No target lies further out.", unit="%", ge=50, le=100)
    tolerance_deg: float = parameter(3, "Tolerance", "A target is reached this near.", unit="°", ge=0.5, le=10)
    late_s: float = parameter(1.5, "Late", "The target then changes colour, with a sound.", unit="s", ge=0.5, le=10)
    give_up_s: float = parameter(8, "Cannot go on", "A target missed for this long ends it.", unit="s", ge=2, le=60)
    time_limit_s: float = parameter(300, "Time limit", "In active time.", unit="s", ge=5, le=1200)
    women_n_rad: float = parameter(22.2, "Stiffness, women", "Of the spring.", unit="N/rad", gt=0, le=100)
    men_n_rad: float = parameter(27.7, "Stiffness, men", "Of the spring.", unit="N/rad", gt=0, le=100)
    damping_ns_rad: float = parameter(1.77, "Damping", "In both directions.", unit="N·s/rad", ge=0, le=20)
    band: Band = parameter(Band(low_hz=5, high_hz=350), "Band of the analysis", "For each movement's mean frequency.")
    smoothing_order: int = parameter(6, "Smoothing order", "Of the angle's Savitzky-Golay filter.", ge=2, le=10)
    smoothing_samples: int = parameter(23, "Smoothing window", "Odd. 23 cuts off near 10 Hz.", ge=5, le=101)
    fit_order: int = parameter(3, "Fit", "The order of the polynomial through the mean frequencies.", ge=1, le=5)
    questions: Questions = (FATIGUE,)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.smoothing_samples % 2 == 0 or self.smoothing_samples <= self.smoothing_order:
            raise ValueError("the smoothing window must be odd, and longer than its order")
        if self.give_up_s <= self.late_s:
            raise ValueError("a target must be late before the patient counts as unable to go on")
        return self
