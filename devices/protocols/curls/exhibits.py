"""One session's figures and tables."""

from collections.abc import Callable

from analytics.assessments.curls_windows import FEATURES, INDICATORS, Feature
from analytics.assessments.regression import FEWEST_POINTS
from analytics.exhibits import Figure, Panel, Series, Table
from analytics.features import LOW_BAND_HZ
from analytics.wording import MISSING, number, p_value
from devices.protocols.curls.trends import Trend, Trial, Windows

LOW_BAND = f"{LOW_BAND_HZ[0]:g} to {LOW_BAND_HZ[1]:g} Hz"


def marks_legend(alpha: float) -> str:
    return (
        f"+ is a rise and − a fall with p < {alpha:g}; NS is not significant; "
        f"“too few” is under {FEWEST_POINTS} usable windows."
    )


def biceps_figure(windows: Windows) -> Figure:
    return Figure(
        title=f"Median frequency and low-band power of {windows.biceps}",
        caption="Each point is a window. In a tiring muscle, median frequency falls and power rises.",
        panels=[_panel(windows, windows.biceps, feature, feature.title) for feature in INDICATORS],
    )


def feature_figure(windows: Windows, feature: Feature, whose: str = "") -> Figure:
    return Figure(
        title=f"{feature.title} of each muscle{whose}",
        caption=f"Each point is a window of {windows.window_s:g} s, and the lines are fitted by least squares.",
        panels=[_panel(windows, muscle, feature, muscle) for muscle in windows.muscles],
    )


def trials_table(windows: Windows) -> Table:
    def row(trial: Trial) -> list[str]:
        means = [number(windows.mean(windows.biceps, feature, trial.number)) for feature in INDICATORS]
        usable, _ = windows.points(windows.biceps, INDICATORS[0], trial.number)
        facts = (trial.number, trial.load_kg, trial.curls, round(trial.end_s - trial.start_s), len(usable))
        return [*(MISSING if fact is None else f"{fact:g}" for fact in facts), *means]

    features = [f"{feature.title} ({windows.unit_of(feature)})" for feature in INDICATORS]
    return Table(
        title="Trials",
        caption=f"The windows are the usable ones of {windows.biceps}, and the last two columns are their means.",
        columns=["Trial", "Weight (kg)", "Curls", "Time (s)", "Windows", *features],
        rows=list(map(row, windows.trials)),
    )


def slopes_table(title: str, windows: Windows, fit: Callable[[str, Feature], Trend], alpha: float) -> Table:
    def row(muscle: str, feature: Feature) -> list[str]:
        trend = fit(muscle, feature)
        slope = [number(trend.slope), " to ".join(map(number, trend.interval)) or MISSING]
        verdict = [p_value(trend.line.p), trend.line.mark(alpha)]
        return [muscle, f"{feature.title} ({feature.slope_unit})", str(trend.line.n), *slope, *verdict]

    return Table(
        title=title,
        caption=f"{marks_legend(alpha)} The low band is {LOW_BAND}, which many amplifiers filter away.",
        columns=["Muscle", "Feature", "Windows", "Slope", "95% CI", "p", "Trend"],
        rows=[row(muscle, feature) for muscle in windows.muscles for feature in FEATURES],
    )


def _panel(windows: Windows, muscle: str, feature: Feature, title: str) -> Panel:
    series = []
    for look, trial in enumerate(windows.trials):
        name = f"Trial {trial.number}" + ("" if trial.load_kg is None else f", {trial.load_kg:g} kg")
        series.append(Series("points", *windows.points(muscle, feature, trial.number), name=name, look=look))
    last = len(windows.trials) - 1
    fits: list[tuple[str, Trend, int | None, int]]
    fits = [("Fit in the last trial", windows.within_last(muscle, feature), windows.trials[last].number, last)]
    if last:
        fits.append(("Fit across trials", windows.across(muscle, feature), None, last + 1))
    for name, trend, within, look in fits:
        if trend.slope is not None:
            ends = windows.points(muscle, feature, within)[0][[0, -1]]
            series.append(Series("fit", ends, trend.line.at(ends), name=name, look=look))
    return Panel(
        title=title,
        x_title=f"Window (of {windows.window_s:g} s)",
        y_title=f"{'Power' if feature.is_power else 'Frequency'} ({windows.unit_of(feature)})",
        series=[each for each in series if each.x],
    )
