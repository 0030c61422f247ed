"""The plots that every report has. A group keeps the look of its place in the mapping, even after an empty one."""

from collections.abc import Iterable, Mapping

import numpy as np

from analytics.exhibits import Panel, Series
from analytics.statistics.descriptives import describe
from analytics.statistics.samples import Groups, Sample, present
from analytics.statistics.survival import Survival


def box_panel(groups: Groups, y_title: str, x_title: str = "Arm", title: str = "") -> Panel:
    """A box for each group, which is drawn with its points."""
    values = {name: present(sample)[0] for name, sample in groups.items()}
    series = [Series("box", [name], y, look=look) for look, (name, y) in enumerate(values.items()) if len(y)]
    return Panel(title=title, x_title=x_title, y_title=y_title, series=series)


def mean_series(
    x: Iterable[float | str], samples: Iterable[Sample], name: str = "", look: int = 0, kind: str = "line"
) -> Series:
    """The mean and its standard error, from a sample at each `x`."""
    summaries = [describe(sample) for sample in samples]
    error = [summary.se or 0 for summary in summaries]
    return Series(kind, x, [summary.mean for summary in summaries], error=error, name=name, look=look)


def survival_panel(curves: Mapping[str, Survival], x_title: str, y_title: str, title: str = "") -> Panel:
    """Kaplan-Meier curves in per cent, with a point where someone was censored."""
    series = []
    for look, (name, curve) in enumerate(curves.items()):
        percent = 100 * np.array(curve.free)
        if curve.n:
            series.append(Series("steps", [0, *curve.times], [100, *percent], name=name, look=look))
        if censored := sorted(set(curve.censored)):
            series.append(Series("points", censored, percent[np.searchsorted(curve.times, censored)], look=look))
    return Panel(title=title, x_title=x_title, y_title=y_title, series=series, y_range=(-4, 104))
