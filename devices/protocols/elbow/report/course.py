"""FSI over the session: the group's mean, what a rest restores, and the paper's Figures 4 and 5 for one person."""

from analytics.exhibits import Exhibit, Figure, Panel, Section
from analytics.statistics import (
    Result,
    as_json,
    describe,
    descriptives_table,
    mean_series,
    one_sample_t,
    repeated_anova,
)
from analytics.wording import number
from devices.protocols.cohort import Chapter
from devices.protocols.elbow.exhibits import FSI_AXIS, fresh_figure, fsi_figure
from devices.protocols.elbow.report.group import Group, Person
from devices.protocols.elbow.summary import END_CYCLES, FSI, mean

_POINTS = 25  # in a set's mean curve


def course(group: Group) -> Chapter:
    people, final = group.people, describe(group.outcome("final_fsi"))
    recoveries = [mean(summary.recovery for summary in person.summaries) for person in people]
    recovery = one_sample_t(recoveries)
    sets = repeated_anova({f"Set {n}": [person.slope(FSI, n) for person in people] for n in group.set_numbers})
    statistics = as_json({"final_fsi": final, "recovery": recovery, "fsi_slope_by_set": sets})
    if not final.n:
        return Chapter([], [], [], statistics)
    findings = [f"FSI ended at {'a mean of ' * (final.n > 1)}{final.mean:.2f}, where 1 is fresh."]
    exhibits: list[Exhibit] = []
    if final.n > 1:
        caption = f"Each value is the mean of {END_CYCLES} cycles."
        exhibits += [_mean_figure(group), descriptives_table("FSI at each end", _ends(group), "When", caption)]
    if (rise := mean(recoveries)) is not None:
        findings[0] += _of_rests(rise, recovery)
    verdict = "differed" if sets.significant else "was not shown to differ"
    paragraphs = [] if sets.reason else [f"The slope of FSI {verdict} between the sets. {sets.sentence()}"]
    sections = [Section(title="FSI over the session", paragraphs=paragraphs, exhibits=exhibits)] if exhibits else []
    return Chapter(findings, [*sections, *_example(group)], [], statistics)


def _of_rests(rise: float, test: Result) -> str:
    if test.reason:
        return f" Over a rest it changed by {number(rise, 2)}."
    if test.significant:
        return f" Over a rest it {'recovered' if rise > 0 else 'fell further'} by {number(abs(rise), 2)} ({test})."
    return f" No recovery over a rest was shown ({test})."


def _ends(group: Group) -> dict[str, list[float | None]]:
    ends = {}
    for n in group.set_numbers:
        each = [[work for work in person.sets if work.number == n] for person in group.people]
        ends[f"Start of set {n}"] = [mean(work.first_fsi for work in sets) for sets in each]
        ends[f"End of set {n}"] = [mean(work.last_fsi for work in sets) for sets in each]
    return ends


def _mean_figure(group: Group) -> Figure:
    longest = max((len(work.fsi) for person in group.people for work in person.sets), default=0)
    width = max(1, round(longest / _POINTS))
    firsts = range(0, longest, width)

    def curve(person: Person, n: int) -> list[float | None]:
        sets = [work for work in person.sets if work.number == n]
        return [mean(fsi for work in sets for fsi in work.fsi[first : first + width]) for first in firsts]

    middles = [first + (width + 1) / 2 for first in firsts]
    series = [
        mean_series(middles, zip(*(curve(person, n) for person in group.people), strict=True), f"Set {n}", look)
        for look, n in enumerate(group.set_numbers)
    ]
    caption = "The mean of the participants, with its standard error. Those who stopped early drop out of a curve."
    panel = Panel(x_title="Cycle of the set (count)", y_title=FSI_AXIS, series=series)
    return Figure(title="Mean FSI in each set", caption=caption, panels=[panel])


def _example(group: Group) -> list[Section]:
    """The person with the median slope, so that the choice cannot flatter."""
    slopes = [(slope, person) for person in group.people if (slope := person.slope(FSI)) is not None]
    if not slopes:
        return []
    _, person = sorted(slopes, key=lambda pair: pair[0])[len(slopes) // 2]
    summary = next(summary for summary in person.summaries if summary.trends("fsi"))
    whose = f" of {person.code}"
    figures = [*([fresh_figure(summary.fresh, whose)] if summary.fresh else []), fsi_figure(summary.sets, whose)]
    title = "The session with the median slope of FSI" if len(slopes) > 1 else "One session"
    return [Section(title=title, exhibits=[*figures])]
