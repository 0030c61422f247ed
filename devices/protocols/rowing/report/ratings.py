"""How tired people said they were before and after rowing."""

from collections import defaultdict

from analytics.exhibits import Section
from analytics.statistics import as_json, before_after_table, wilcoxon
from devices.protocols.cohort import Case, Chapter
from devices.protocols.rowing.report.arms import Arms, listed, quoted
from devices.visit.scales import FATIGUE


def ratings(arms: Arms) -> Chapter:
    question = next((each for each in arms.parameters.questions if each.key == FATIGUE.key), None)
    rated = {
        arm: ([_rating(case, "before") for case in cases], [_rating(case, "after") for case in cases])
        for arm, cases in arms.cases.items()
    }
    tests = {arm: wilcoxon(after, before) for arm, (before, after) in rated.items()}
    statistics = as_json({"rated_fatigue": tests})
    if question is None or not any(test.n for test in tests.values()):
        return Chapter([], [], [], statistics)
    scale = f"From 0, “{question.options[0]}”, to {len(question.options) - 1}, “{question.options[-1]}”."
    changes = defaultdict(list)
    for arm, test in tests.items():
        if test.statistic is not None:
            change = ("rose" if test.statistic > 0 else "fell") if test.significant else "showed no clear change"
            changes[change].append(f"{quoted(arm)} ({test})")
    found = "; and ".join(f"{change} in {listed(each)}" for change, each in changes.items())
    return Chapter(
        [f"From before to after rowing, rated fatigue {found}."] if found else [],
        [
            Section(
                title="Rated fatigue", exhibits=[before_after_table("Fatigue before and after", rated, "Arm", scale)]
            )
        ],
        ["Within each arm, the ratings of fatigue before and after were compared by Wilcoxon's signed-rank test."],
        statistics,
    )


def _rating(case: Case, form: str) -> int | None:
    return next(iter(case.answers.get(form, {}).get(FATIGUE.key, [])), None)
