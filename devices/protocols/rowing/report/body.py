"""Body measures against the outcomes, within each arm: the study's tables 5 to 7."""

from analytics.exhibits import Exhibit, Section
from analytics.statistics import Result, adjusted, as_json, results_table, spearman
from analytics.wording import listed
from devices.protocols.cohort import Case, Chapter
from devices.protocols.rowing.outcomes import TITLES
from devices.protocols.rowing.report.arms import Arms, quoted
from devices.protocols.rowing.report.onset import DETECTED, REPORTED

_MEASURES = {"skeletal_muscle_percent": "Skeletal muscle", "bmi": "BMI", "body_fat_percent": "Body fat"}
_OUTCOMES = (DETECTED, REPORTED, "repetitions", "active_s")
_ROWS = {(m, o): f"{title} and {TITLES[o][0].lower()}" for m, title in _MEASURES.items() for o in _OUTCOMES}
_MOST_NAMED = 3
_METHOD = (
    "Within each arm, Spearman's ρ related skeletal muscle, BMI and body fat to the times to fatigue, the strokes and "
    "the active time. These tests are exploratory, and have Holm's adjustment within the arm."
)


def body(arms: Arms) -> Chapter:
    results = {arm: _correlations(cases) for arm, cases in arms.cases.items()}
    tested = {arm: each for arm, each in results.items() if any(not result.reason for result in each.values())}
    caption = "A time to fatigue is missing for whoever had none."
    exhibits: list[Exhibit] = [
        results_table(f"Body measures and outcomes in {quoted(arm)}", each, "Measures", caption, uncorrected=True)
        for arm, each in tested.items()
    ]
    lacking = [arm for arm in results if arm not in tested]
    why = "a correlation needs three people with both values, and values that vary"
    paragraphs = [f"Nothing could be tested in {listed(map(quoted, lacking))}: {why}."] if lacking else []
    statistics = {
        arm: {measure: {outcome: each[_ROWS[measure, outcome]] for outcome in _OUTCOMES} for measure in _MEASURES}
        for arm, each in results.items()
    }
    return Chapter(
        [_finding(tested)] if tested else [],
        [Section(title="Body measures", paragraphs=paragraphs, exhibits=exhibits)],
        [_METHOD],
        as_json({"spearman": statistics}),
    )


def _correlations(cases: list[Case]) -> dict[str, Result]:
    return adjusted(
        {
            row: spearman([case.person.get(measure) for case in cases], [case.outcomes.get(outcome) for case in cases])
            for (measure, outcome), row in _ROWS.items()
        }
    )


def _finding(results: dict[str, dict[str, Result]]) -> str:
    tested = [(arm, row, result) for arm, each in results.items() for row, result in each.items() if not result.reason]
    held = [f"{row}, in {quoted(arm)} ({result})." for arm, row, result in tested if result.significant]
    count = f"Of {len(tested)} correlations between body measures and outcomes, {len(held) or 'none'}"
    examples = held if len(held) <= _MOST_NAMED else [f"For example: {held[0]}"]
    return " ".join([f"{count} held after adjustment for their number.", *examples])
