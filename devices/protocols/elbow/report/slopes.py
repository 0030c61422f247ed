"""The paper's Figure 6: the slope of FSI and of each muscle's IMNF, in every set. Then the same for the group."""

from collections.abc import Mapping

from analytics.exhibits import Figure, Mark, Panel, Section, Series, Table
from analytics.statistics import ALPHA, Result, adjusted, as_json, box_panel, describe, one_sample_t, results_table
from analytics.wording import MISSING, number
from devices.protocols.cohort import Chapter
from devices.protocols.elbow.exhibits import on_one_scale
from devices.protocols.elbow.report.group import FEW_PEOPLE, Group, Person
from devices.protocols.elbow.summary import FSI, Trend, slope_unit, title_of
from devices.protocols.elbow.verdicts import counted

_MUSCLE_GROUPS = {"flexors": "flexor_imnf_slope_percent_per_min", "extensors": "extensor_imnf_slope_percent_per_min"}


def slopes(group: Group) -> Chapter:
    samples = group.by_index(Person.slope)
    muscle_groups = {name: group.outcome(outcome) for name, outcome in _MUSCLE_GROUPS.items()}
    tests = {
        FSI: one_sample_t(samples[FSI]),
        **adjusted({muscle: one_sample_t(samples[muscle]) for muscle in group.muscles}),
        **adjusted({name: one_sample_t(sample) for name, sample in muscle_groups.items()}),
    }
    counts = {index: _counts(group, index) for index in group.indices}
    statistics = {
        "slopes": as_json({name: describe(sample) for name, sample in (samples | muscle_groups).items()}),
        "slope_tests": as_json(tests),
        "significant_slopes": counts,
    }
    findings = [
        _of_fsi(counts[FSI], tests[FSI], describe(samples[FSI]).mean),
        *(_of_muscles(name, tests[name], describe(sample).mean) for name, sample in muscle_groups.items()),
    ]
    findings = [finding for finding in findings if finding]
    if not any(count["sets"] for count in counts.values()):
        return Chapter(findings, [], [], statistics)
    rare = f"Too rare to be shown by name, but counted among the flexors or extensors: {', '.join(group.rare_muscles)}."
    paragraphs = [
        "A falling FSI means that the link between the muscles' signals and the movement was changing. A falling "
        "IMNF is the usual sign of fatigue in one muscle.",
        *[rare] * bool(group.rare_muscles),
    ]
    exhibits = [_figure(group), _counts_table(counts), _tests_table(tests)]
    section = Section(title="Slopes of FSI and IMNF", paragraphs=paragraphs, exhibits=exhibits)
    return Chapter(findings, [section], [], statistics, [Section(title="Every set", exhibits=[_every_set(group)])])


def _counts(group: Group, index: str) -> dict[str, int]:
    each = [trends for person in group.people if (trends := person.trends(index))]
    return {
        "people": len(each),
        "sets": sum(map(len, each)),
        "fell": sum(trend.fell for trends in each for trend in trends),
        "rose": sum(trend.rose for trends in each for trend in trends),
        "people_who_always_fell": sum(all(trend.fell for trend in trends) for trends in each),
    }


def _of_fsi(count: Mapping[str, int], test: Result, slope: float | None) -> str:
    if not count["sets"]:
        return "No set had enough usable cycles for a slope of the Freshness Similarity Index (FSI)."
    always = f", and in every set for {count['people_who_always_fell']:,} of {counted(count['people'], 'participant')}"
    return (
        f"The Freshness Similarity Index (FSI) fell significantly in {count['fell']:,} of "
        f"{counted(count['sets'], 'set')}{always * (count['fell'] > 0 and count['people'] > 1)}. "
        f"Its mean slope was {number(slope, 2)} a minute{_verdict(test, slope)}"
    )


def _of_muscles(name: str, test: Result, slope: float | None) -> str:
    if slope is None:
        return ""
    return f"The mean frequency (IMNF) of the {name} changed by {number(slope, 2)}% a minute{_verdict(test, slope)}"


def _verdict(test: Result, slope: float | None) -> str:
    if test.reason or slope is None:
        return f", which was not tested, as {test.reason}."
    if test.significant:
        return f", a significant {'fall' if slope < 0 else 'rise'} for the group ({test})."
    return f", which was not shown to differ from zero ({test})."


def _figure(group: Group) -> Figure:
    few = len(group.people) <= FEW_PEOPLE

    def panel(index: str) -> Panel:
        y_title = f"Slope ({slope_unit(index)})"
        by_set = {str(n): [person.slope(index, n) for person in group.people] for n in group.set_numbers}
        if not few:
            boxes = box_panel(by_set, y_title, "Set (number)", title_of(index))
            return boxes.model_copy(update={"marks": [Mark(axis="y", at=0)]})
        bars = [
            Series("bars", list(by_set), [each[look] for each in by_set.values()], name=person.code, look=look)
            for look, person in enumerate(group.people)
        ]
        return Panel(title=title_of(index), x_title="Set (number)", y_title=y_title, series=bars)

    panels = on_one_scale([panel(muscle) for muscle in group.muscles], 0)
    if any(person.trends(FSI) for person in group.people):
        panels.insert(0, panel(FSI))
    caption = f"A {'bar' if few else 'point'} for each participant and set. The appendix marks the significant ones."
    return Figure(title="Slopes in each set", caption=caption, panels=panels)


def _counts_table(counts: Mapping[str, Mapping[str, int]]) -> Table:
    return Table(
        title="Sets with a significant slope",
        caption=f"At p < {ALPHA:g}, each set by itself, as in the paper.",
        columns=["Index", "Participants", "Sets", "Fell", "Rose", "Participants with a fall in every set"],
        rows=[[title_of(index), *map(number, count.values())] for index, count in counts.items()],
    )


def _tests_table(tests: Mapping[str, Result]) -> Table:
    rows = {f"All {name}" if name in _MUSCLE_GROUPS else name: test for name, test in tests.items()}
    caption = "FSI is per minute, and a muscle's IMNF in per cent a minute. Each person gives the mean of their sets."
    return results_table("Mean slopes against zero", rows, "Index", caption)


def _every_set(group: Group) -> Table:
    def cell(trend: Trend) -> str:
        return number(trend.line.slope, 2) + "*" * (trend.fell or trend.rose)

    rows = [
        [person.code, str(n), *("; ".join(map(cell, person.trends(index, n))) or MISSING for index in group.indices)]
        for person in group.people
        for n in sorted({work.number for work in person.sets})
    ]
    columns = ["Participant", "Set", *(f"{title_of(index)} ({slope_unit(index)})" for index in group.indices)]
    return Table(title="Slopes of each participant", caption=f"A star marks p < {ALPHA:g}.", columns=columns, rows=rows)
