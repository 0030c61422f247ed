"""The paper had one arm. A study with several also gets their comparison."""

from analytics.exhibits import Figure, Section
from analytics.statistics import as_json, box_panel, repeated_anova, results_table, welch_anova
from devices.protocols.cohort import Chapter
from devices.protocols.elbow.outcomes import TITLES
from devices.protocols.elbow.report.group import Group
from devices.protocols.elbow.summary import mean

_COMPARED = ("fsi_slope_per_min", "final_fsi", "flexor_imnf_slope_percent_per_min")


def arms(group: Group) -> Chapter:
    cohort = group.cohort
    names = [arm for arm, rule in cohort.arms.items() if rule and cohort.in_arm(arm)]
    if len(names) < 2:
        return Chapter([], [], [], {})

    def sample(outcome: str, arm: str) -> list[float | None]:
        """In a crossover, of everyone in one order."""
        each = ([case.outcomes.get(outcome) for case in person.cases if case.arm == arm] for person in group.people)
        return [mean(values) for values in each if values or cohort.crossover]

    samples = {outcome: {arm: sample(outcome, arm) for arm in names} for outcome in _COMPARED}
    tests = {outcome: (repeated_anova if cohort.crossover else welch_anova)(by) for outcome, by in samples.items()}
    panels = [box_panel(by, _titled(outcome)) for outcome, by in samples.items()]
    exhibits = [
        Figure(title="Outcomes in each arm", caption="A point for each participant.", panels=panels),
        results_table("The arms compared", {_titled(outcome): test for outcome, test in tests.items()}),
    ]
    slope = tests["fsi_slope_per_min"]
    verdict = "The arms differed" if slope.significant else "No difference between the arms was shown"
    finding = f"{verdict} in the slope of FSI ({slope})."
    return Chapter([finding], [Section(title="Arms", exhibits=exhibits)], [], {"arms": as_json(tests)})


def _titled(outcome: str) -> str:
    title, unit = TITLES[outcome]
    return f"{title} ({unit or '1 = fresh'})"
