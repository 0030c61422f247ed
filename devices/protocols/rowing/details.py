"""What the analysis of a session keeps for the study's report, and how that is plotted."""

from bisect import bisect_right

from pydantic import BaseModel

from analytics.exhibits import Panel, Series
from devices.protocols.rowing.parameters import RowingParameters

THRESHOLDS_SD = (2, 3, 4, 5)
POOLED_HZ = 10
TIME_TITLE = "Active time (s)"


class Muscle(BaseModel):
    """A value for each window. The flags are those of the detector that the parameters name."""

    name: str
    mdf_hz: list[float | None]
    flagged: list[bool]


class Details(BaseModel):
    """An imported recording has no levels and no pooled samples."""

    duration_s: float = 0
    windows_s: list[float] = []
    """When each window ended."""
    muscles: list[Muscle] = []
    detected_s: dict[int, float | None] = {}
    """The published detector's first flag in any muscle, by threshold in SD. Empty if it never had a baseline."""
    levels: list[tuple[float, float]] = []
    """When the level changed, and to what percentage."""
    damping_counts: list[tuple[float, int]] = []
    """Each damping in N·s/m, and how many 10 Hz samples had it."""
    index_counts: list[tuple[float, int]] = []
    """The same for ΔF·Δd in N·cm, to two significant digits."""

    def level_at(self, time_s: float) -> float | None:
        """The level that held up to that moment, so before any change at it. None outside the session."""
        changes = bisect_right(self.levels, max(0, time_s - 1e-6), key=lambda change: change[0])
        return self.levels[changes - 1][1] if changes and time_s <= self.duration_s else None

    def level_series(self, name: str = "") -> Series:
        times_s, percents = zip(*self.levels, (self.duration_s, self.levels[-1][1]), strict=True)
        return Series("steps", times_s, percents, name=name)

    def frequency_panel(self, muscles: list[Muscle], title: str = "") -> Panel:
        """A line for each muscle, with a marker on the windows in which it was flagged."""
        series = []
        for look, muscle in enumerate(muscles):
            series.append(Series("line", self.windows_s, muscle.mdf_hz, name="" if title else muscle.name, look=look))
            windows = zip(self.windows_s, muscle.mdf_hz, muscle.flagged, strict=True)
            if marked := [(time_s, mdf_hz) for time_s, mdf_hz, flagged in windows if flagged]:
                marker = look if len(muscles) > 1 else 1  # beside a lone line, another colour shows better
                series.append(Series("points", *zip(*marked, strict=True), look=marker))
        return Panel(title=title, x_title=TIME_TITLE, y_title="Median frequency (Hz)", series=series)


def level_panel(series: list[Series], parameters: RowingParameters, title: str = "") -> Panel:
    y_range = 0, 1.05 * parameters.top_percent
    return Panel(title=title, x_title=TIME_TITLE, y_title="Level (% of MVC-Eq)", series=series, y_range=y_range)
