"""The study report's curves over the task, which put tests of any length on one axis."""

import numpy as np
from numpy.polynomial import Polynomial

from analytics.assessments.wrist_onset import TASK_PERCENT
from analytics.exhibits import Figure, Panel, Series
from analytics.spectrum import Values
from analytics.statistics import mean_series
from devices.protocols.cohort import Cohort

_TASK = "Share of the task (%)"
_FREQUENCY = "Mean frequency (% of its start)"
_MOST_LINES = 20


def frequency_figures(cohort: Cohort) -> list[Figure]:
    arms = _curves(cohort, "frequency_percent")
    if not arms:
        return []
    order, means = cohort.parameters.fit_order, _means(cohort, arms)
    fits = [Series("fit", TASK_PERCENT, _fitted(np.array(mean.y, float), order), look=mean.look) for mean in means]
    people = {arm: [_fitted(curve, order) for curve in curves[:_MOST_LINES]] for arm, curves in arms.items()}
    drawn = np.concatenate(list(people.values()))
    y_range = float(np.nanmin(drawn)) - 2, float(np.nanmax(drawn)) + 2
    panels = [
        Panel(
            title=arm,
            x_title=_TASK,
            y_title=_FREQUENCY,
            series=[Series("fit", TASK_PERCENT, curve, look=list(cohort.arms).index(arm)) for curve in curves],
            y_range=y_range,
        )
        for arm, curves in people.items()
    ]
    limit = f" Only the first {_MOST_LINES} of an arm are drawn." * (max(map(len, arms.values())) > _MOST_LINES)
    return [
        Figure(
            title="Mean frequency over the task",
            caption="The mean of each arm's tests, with its standard error and a polynomial through it.",
            panels=[Panel(x_title=_TASK, y_title=_FREQUENCY, series=[*means, *fits])],
        ),
        Figure(title="Each test's mean frequency", caption=f"A line is the trend of one test.{limit}", panels=panels),
    ]


def kinematic_figures(cohort: Cohort) -> list[Figure]:
    plotted = {
        "speed_percent": ("Mean speed", "Speed (% of its start)"),
        "peak_percent": ("Time to peak speed", "Share of the movement (%)"),
    }
    panels = [
        Panel(title=title, x_title=_TASK, y_title=y_title, series=_means(cohort, arms))
        for key, (title, y_title) in plotted.items()
        if (arms := _curves(cohort, key))
    ]
    caption = "The mean of each arm's tests, with its standard error. A peak at 50% is a symmetrical movement."
    return [Figure(title="Movement over the task", caption=caption, panels=panels)] if panels else []


def _curves(cohort: Cohort, key: str) -> dict[str, Values]:
    """A row for each test that has the curve, in the arms that have any."""
    arms = {
        arm: [case.data["curves"][key] for case in cohort.in_arm(arm) if "curves" in case.data] for arm in cohort.arms
    }
    return {arm: np.array(curves, float) for arm, curves in arms.items() if curves}


def _means(cohort: Cohort, arms: dict[str, Values]) -> list[Series]:
    return [
        mean_series(TASK_PERCENT, curves.T, f"{arm} (n = {len(curves):,})", list(cohort.arms).index(arm))
        for arm, curves in arms.items()
    ]


def _fitted(curve: Values, order: int) -> Values:
    known = np.isfinite(curve)
    return np.where(known, Polynomial.fit(TASK_PERCENT[known], curve[known], order)(TASK_PERCENT), np.nan)
