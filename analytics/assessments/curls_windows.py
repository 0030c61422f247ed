"""Power and median frequency of a window of EMG, in the wide band and in the low one."""

from dataclasses import dataclass

import numpy as np

from analytics.assessments.regression import FALLS, RISES, fit_line
from analytics.assessments.stretches import Stretch
from analytics.features import LOW_BAND_HZ
from analytics.spectrum import Spectrum, Values


@dataclass(frozen=True)
class Feature:
    key: str
    title: str
    is_power: bool

    @property
    def fatigue_mark(self) -> str:
        """The mark of the slope that a tiring muscle should give."""
        return RISES if self.is_power else FALLS

    @property
    def slope_unit(self) -> str:
        """Power is in the amplifier's unit, so its slope is given as a share of its mean."""
        return "%/min" if self.is_power else "Hz/min"


MDF = Feature("mdf_hz", "Median frequency", is_power=False)
LOW_BAND_POWER = Feature("low_band_power", "Low-band power", is_power=True)
POWER = Feature("power", "Wide-band power", is_power=True)
LOW_BAND_MDF = Feature("low_band_mdf_hz", "Low-band median frequency", is_power=False)

INDICATORS = (MDF, LOW_BAND_POWER)
"""The two that the study settled on."""
FEATURES = (*INDICATORS, POWER, LOW_BAND_MDF)


def measure(raw: Values, stretch: Stretch) -> dict[Feature, float]:
    """From one window, before and after the band-pass. All are NaN if it cannot be trusted."""
    if not stretch.usable:
        return dict.fromkeys(FEATURES, np.nan)
    rows = np.arange(len(raw))
    # An electrode's drift would otherwise leak into the low band.
    low = Spectrum.of(raw - fit_line(rows, raw).at(rows), stretch.rate_hz).between(*LOW_BAND_HZ)
    return {
        MDF: Spectrum.of(stretch.samples, stretch.rate_hz).between(*stretch.edges_hz).median_hz,
        LOW_BAND_POWER: low.total,
        POWER: stretch.mean_square,
        LOW_BAND_MDF: low.median_hz if low.total else np.nan,
    }
