"""Time to fatigue, keeping those who never had any, whom the published study leaves out."""

from analytics.exhibits import Exhibit, Section, Table
from analytics.statistics import (
    Result,
    Survival,
    adjusted,
    as_json,
    each_pair,
    kaplan_meier,
    log_rank,
    pairs_table,
    results_table,
    survival_panel,
)
from analytics.wording import MISSING, listed, number
from devices.protocols.cohort import Case, Chapter
from devices.protocols.rowing.details import TIME_TITLE
from devices.protocols.rowing.outcomes import TITLES
from devices.protocols.rowing.report.arms import Arms, figure_of, flattened, quoted

REPORTED, DETECTED = "first_reported_fatigue_s", "first_detected_fatigue_s"
_VERBS = {REPORTED: "reported", DETECTED: "detected"}
_SPREAD = "Of three arms or more, the effect is √(χ²/events): 0 if fatigue comes equally soon in all."
_CENSORING = (
    "Whoever had no fatigue counts until the end of their run, and is censored there. That assumes that a run's end "
    "says nothing of how near fatigue was, which may not hold when the top level ends it."
)


def onset(arms: Arms) -> Chapter:
    times = {
        name: {arm: [_watched(case, name) for case in cases] for arm, cases in arms.cases.items()} for name in _VERBS
    }
    curves = {name: {arm: kaplan_meier(people) for arm, people in each.items()} for name, each in times.items()}
    panels = [survival_panel(curves[n], TIME_TITLE, f"No fatigue {v} yet (%)", TITLES[n][0]) for n, v in _VERBS.items()]
    caption = "Kaplan-Meier curves. A marker is a run that ended without it."
    exhibits: list[Exhibit] = [*figure_of("Time to fatigue", caption, panels), _medians(curves)]
    tests: dict[str, Result] = {}
    pairs: dict[str, dict[str, Result]] = {}
    if arms.cohort.crossover:
        findings = [_shares(verb, curves[name]) for name, verb in _VERBS.items()]
        method = "The curves were not compared: the log-rank test needs different people in each arm."
    else:
        for name, each in times.items():
            tests[name] = log_rank(arms.compared(each))
            pairs[name] = adjusted(each_pair(arms.compared(each), log_rank))
        findings = [
            arms.finding(f"the time to {verb} fatigue", _shares(verb, curves[name]), tests[name], pairs[name])
            for name, verb in _VERBS.items()
        ]
        overall = {TITLES[name][0]: test for name, test in tests.items()}
        caption = "A hazard ratio over 1 means that fatigue came sooner in the first arm of the pair."
        if arms.comparable:
            exhibits.append(results_table("Time to fatigue, compared", overall, caption=_SPREAD))
            exhibits.append(pairs_table("Time to fatigue in pairs of arms", flattened(pairs), caption))
        method = "The curves were compared by the log-rank test, overall and, with Holm's adjustment, in pairs."
    return Chapter(
        findings,
        [Section(title="Time to fatigue", paragraphs=[_CENSORING], exhibits=exhibits)],
        [f"Times to the first reported and detected fatigue were estimated by the Kaplan-Meier method. {method}"],
        as_json({"kaplan_meier": curves, "log_rank": tests, "log_rank_pairs": pairs}),
    )


def _watched(case: Case, outcome: str) -> tuple[float | None, bool]:
    """A session that lacks the outcome altogether, as an import lacks reports, is missing rather than censored."""
    if (time_s := case.outcomes.get(outcome)) is not None:
        return time_s, True
    return case.outcomes.get("active_s") if outcome in case.outcomes else None, False


def _shares(verb: str, curves: dict[str, Survival]) -> str:
    shares = [f"{curve.events} of {curve.n} in {quoted(arm)}" for arm, curve in curves.items() if curve.n]
    return f"Fatigue was {verb} for {listed(shares)}." if shares else ""


def _medians(curves: dict[str, dict[str, Survival]]) -> Table:
    rows = [
        [
            f"{TITLES[name][0]}: {arm}",
            *map(str, (curve.n, curve.missing, curve.events, len(curve.censored))),
            _median(curve),
        ]
        for name, each in curves.items()
        for arm, curve in each.items()
    ]
    return Table(
        title="Median time to fatigue",
        caption="NR, not reached: the curve, or the bound of its interval, never fell to a half.",
        columns=["Outcome and arm", "n", "Missing", "With fatigue", "Censored", "Median (95% CI), s"],
        rows=rows,
    )


def _median(curve: Survival) -> str:
    if not curve.n:
        return MISSING
    median, low, high = ("NR" if value is None else number(value) for value in (curve.median, curve.low, curve.high))
    return median if curve.low is None else f"{median} ({low} to {high})"
