"""The wrist test's chapter of a study report."""

from collections.abc import Callable

from analytics import statistics
from analytics.assessments.wrist_comparison import Comparison, Design
from analytics.assessments.wrist_onset import GOOD_FIT_R2, LEVELS_PERCENT
from analytics.exhibits import Exhibit, Figure, Section, Table
from analytics.statistics import Summary, describe
from analytics.wording import MISSING, listed, number
from devices.protocols.cohort import Case, Chapter, Cohort
from devices.protocols.wrist_test.measures import JOULES_PER_CALORIE
from devices.protocols.wrist_test.outcomes import onset_key
from devices.protocols.wrist_test.report_curves import frequency_figures, kinematic_figures
from devices.protocols.wrist_test.report_methods import methods
from devices.protocols.wrist_test.report_onset import Onsets

_TITLES = {
    "frequency_fall_percent": "Fall in mean frequency (%)",
    "fit_r2": "R² of the fit (0 to 1)",
    "fit_rmse_hz": "RMSE of the fit (Hz)",
    "absolute_r": "|r| of speed with frequency (0 to 1)",
    "mean_speed_deg_s": "Mean speed (°/s)",
    "mean_peak_percent": "Time to peak speed (%)",
    "resisted_movements": "Movements (count)",
    "active_s": "Active time (s)",
    "calories": "Energy (cal)",
    "grip_kg": "Grip strength (kg)",
}


def chapter(cohort: Cohort) -> Chapter:
    design = Design({(case.participant, case.arm): case for case in cohort.cases}, _arms(cohort), cohort.crossover)
    onsets = Onsets.of(design)
    compared = {name: design.means(design.values(_measure(name))) for name in _TITLES}
    calories = describe(map(_measure("calories"), cohort.cases))
    good = {
        arm: sum(r2 is not None and r2 > GOOD_FIT_R2 for r2 in values)
        for arm, values in compared["fit_r2"].groups.items()
    }
    worded = methods(cohort.parameters, cohort.crossover)
    numbers = {
        "onset": onsets.as_json(),
        "measures": {name: comparison.as_json() for name, comparison in compared.items()},
        "calories": calories.as_json(),
        "good_fits": good,
    }
    if not cohort.cases:
        return Chapter(["No test has been analysed yet."], [], worded, numbers)
    findings = [*onsets.findings(), *_findings(compared, good, calories)]
    return Chapter(findings, [onsets.section(), *_sections(cohort, compared)], worded, numbers, [_each_test(cohort)])


def _arms(cohort: Cohort) -> list[str]:
    """Recordings that ran under no rule are no arm to test against, so they stand for one only if they are all."""
    ruled = [arm for arm, rule in cohort.arms.items() if rule]
    return ruled if any(map(cohort.in_arm, ruled)) else list(cohort.arms)


def _measure(name: str) -> Callable[[Case], float | None]:
    def of(case: Case) -> float | None:
        energy_j, r = case.outcomes.get("energy_j"), case.outcomes.get("speed_frequency_r")
        derived = {"calories": energy_j and energy_j / JOULES_PER_CALORIE, "absolute_r": r and abs(r)}
        value: float | None = {**case.data, **case.outcomes, **derived}.get(name)
        return value

    return of


def _findings(compared: dict[str, Comparison], good: dict[str, int], calories: Summary) -> list[str]:
    findings = [compared["frequency_fall_percent"].finding("the fall in mean frequency", "%")]
    fitted = {arm: describe(values).n for arm, values in compared["fit_r2"].groups.items()}
    if counts := [f"{good[arm]:,} of {n:,} tests in “{arm}”" for arm, n in fitted.items() if n]:
        findings.append(f"The fit followed the frequencies closely (R² over {GOOD_FIT_R2}) in {listed(counts)}.")
    sizes = {arm: describe(values) for arm, values in compared["absolute_r"].groups.items()}
    if means := [f"{number(each.mean, 2)} in “{arm}”" for arm, each in sizes.items() if each.n]:
        findings.append(
            f"The correlation of speed with mean frequency had a mean size of {listed(means)}. "
            "The larger it is, the harder it is to tell fatigue from a change of pace."
        )
    if calories.n:
        error = "" if calories.se is None else f" on average (standard error {number(calories.se)})"
        findings.append(f"A test took {number(calories.mean, 4)} cal of mechanical work{error}; n = {calories.n:,}.")
    return findings


def _sections(cohort: Cohort, compared: dict[str, Comparison]) -> list[Section]:
    def exhibits(title: str, boxed: list[str], *others: str) -> list[Exhibit]:
        names = [*boxed, *others]
        rows = {f"{_TITLES[name]}: {arm}": values for name in names for arm, values in compared[name].groups.items()}
        tables = [
            statistics.descriptives_table(f"{title}, by arm", rows, "Measure and arm"),
            statistics.results_table(f"{title}, compared", {_TITLES[n]: compared[n].overall for n in names}, "Measure"),
        ]
        panels = [panel for n in boxed if (panel := statistics.box_panel(compared[n].groups, _TITLES[n])).series]
        return [Figure(title=title, caption="A point is one test.", panels=panels), *tables] if panels else [*tables]

    fall = exhibits("The fall and its fit", ["frequency_fall_percent", "fit_r2"], "fit_rmse_hz")
    speed = exhibits("Speed", ["absolute_r", "mean_speed_deg_s"], "mean_peak_percent")
    work = exhibits("Length and work", ["resisted_movements", "calories"], "active_s", "grip_kg")
    return [
        Section(
            title="Mean frequency",
            paragraphs=["A test's fall runs from the start of its fit to the fit's lowest point."],
            exhibits=[*frequency_figures(cohort), *fall],
        ),
        Section(
            title="How people moved",
            paragraphs=["A change of pace or of style can shift the mean frequency without any fatigue."],
            exhibits=[*kinematic_figures(cohort), *speed],
        ),
        Section(
            title="Length and work of the test",
            paragraphs=["Only movements against the spring count. Their work is less than what the body spends."],
            exhibits=work,
        ),
    ]


def _each_test(cohort: Cohort) -> Section:
    columns = {
        "Grip (kg)": "grip_kg",
        "Moves": "resisted_movements",
        **{f"OF {level}%": onset_key(level) for level in LEVELS_PERCENT},
        "R²": "fit_r2",
        "RMSE (Hz)": "fit_rmse_hz",
        "r": "speed_frequency_r",
        "Energy (cal)": "calories",
    }
    rows = [
        [
            case.participant,
            arm,
            case.person.get("sex") or MISSING,
            number(case.person.get("age_years"), 2),
            *(number(_measure(name)(case), 2) for name in columns.values()),
        ]
        for arm in cohort.arms
        for case in cohort.in_arm(arm)
    ]
    caption = "OF is the onset of fatigue, as a movement's number, and r the correlation of speed with mean frequency."
    headings = ["Code", "Arm", "Sex", "Age (years)", *columns]
    return Section(title="Each test", exhibits=[Table(title="Measures", caption=caption, columns=headings, rows=rows)])
