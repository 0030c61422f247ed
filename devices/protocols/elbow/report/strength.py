"""The paper's Table I: each person's strength, and the load that followed from it."""

from analytics.exhibits import Section, Table
from analytics.statistics import as_json, describe, descriptives_table
from analytics.wording import MISSING, number
from devices.protocols.cohort import Chapter
from devices.protocols.elbow.report.group import FEW_PEOPLE, Group
from devices.protocols.elbow.summary import mean

_TITLES = {
    "strength_n": "Highest pull (N)",
    "strength_nm": "Highest pull (N·m)",
    "load_nm": "Load in flexion (N·m)",
    "cycles": "Whole cycles",
}


def strength(group: Group) -> Chapter:
    people = group.people
    columns = {
        "strength_n": [mean(summary.strength_n for summary in person.summaries) for person in people],
        "strength_nm": group.outcome("strength_nm"),
        "load_nm": group.outcome("load_nm"),
        "cycles": [mean(summary.cycles for summary in person.summaries) for person in people],
    }
    rows = [
        [person.code, number(about.get("age_years")), str(about.get("sex") or MISSING), *map(number, values)]
        for person, *values in zip(people, *columns.values(), strict=True)
        for about in [person.cases[0].person]
    ]
    each = Table(
        title="Each participant's strength and load",
        columns=["Participant", "Age (years)", "Sex", *_TITLES.values()],
        rows=rows,
    )
    overall = descriptives_table("Strength, load and work done", {_TITLES[n]: v for n, v in columns.items()}, "Measure")
    few = len(people) <= FEW_PEOPLE
    return Chapter(
        findings=[],
        sections=[Section(title="Strength and load", exhibits=[each] * few + [overall] * (len(people) > 1))],
        methods=[],
        statistics={"strength": as_json({name: describe(values) for name, values in columns.items()})},
        appendix=[] if few else [Section(title="Each participant's strength", exhibits=[each])],
    )
