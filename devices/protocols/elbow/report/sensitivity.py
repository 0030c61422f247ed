"""The paper's Figure 7: whether FSI shows its trend more clearly than any muscle's IMNF does."""

from collections.abc import Mapping

from analytics.exhibits import Exhibit, Figure, Panel, Section, Series
from analytics.statistics import (
    Groups,
    Result,
    adjusted,
    as_json,
    box_panel,
    describe,
    descriptives_table,
    paired_t,
    pairs_table,
    wilcoxon,
)
from analytics.wording import number
from devices.protocols.cohort import Chapter
from devices.protocols.elbow.exhibits import SVR_MEANING
from devices.protocols.elbow.report.group import FEW_PEOPLE, Group, Person
from devices.protocols.elbow.summary import FSI, mean, title_of
from devices.protocols.elbow.verdicts import counted

_AXIS = "SVR (ratio)"


def sensitivity(group: Group) -> Chapter:
    svrs = group.by_index(Person.svr)
    tests, ranks = (
        adjusted({muscle: test(svrs[FSI], svrs[muscle]) for muscle in group.muscles}) for test in (paired_t, wilcoxon)
    )
    leads = [
        fsi > max(others)
        for fsi, *muscles in zip(*svrs.values(), strict=True)
        if fsi is not None and (others := [svr for svr in muscles if svr is not None])
    ]
    statistics = {
        "svr": as_json({index: describe(sample) for index, sample in svrs.items()}),
        "svr_against_fsi": as_json({"paired_t": tests, "wilcoxon": ranks}),
        "fsi_has_highest_svr": {"people": sum(leads), "of": len(leads)},
    }
    if not leads:
        return Chapter([], [], [], statistics)
    titled = {title_of(index): sample for index, sample in svrs.items()}
    exhibits: list[Exhibit] = [_figure(group, titled), descriptives_table("SVR of each index", titled, "Index")]
    if len(leads) > 1:
        exhibits += [_pairs("SVR of FSI against each muscle's", tests), _pairs("The same, by ranks", ranks)]
    paragraph = f"{SVR_MEANING} It takes no account of direction, so a clear rise scores as highly as a clear fall."
    section = Section(title="Sensitivity to variability (SVR)", paragraphs=[paragraph], exhibits=exhibits)
    means = {index: svr for index, sample in svrs.items() if (svr := mean(sample)) is not None}
    return Chapter([_ranking(means, leads) + _verdict(tests)], [section], [], statistics)


def _ranking(means: Mapping[str, float], leads: list[bool]) -> str:
    best = max((index for index in means if index != FSI), key=means.__getitem__)
    return (
        f"FSI showed a clearer trend than any muscle's IMNF in {sum(leads):,} of {counted(len(leads), 'participant')}. "
        f"Its mean sensitivity-to-variability ratio (SVR) was {number(means[FSI])}, against {number(means[best])} for "
        f"the best muscle, {best}."
    )


def _verdict(tests: Mapping[str, Result]) -> str:
    if all(test.reason for test in tests.values()):
        return ""
    differing = {muscle: test.statistic for muscle, test in tests.items() if test.significant and test.statistic}
    sides = {
        "higher": [muscle for muscle, t in differing.items() if t > 0],
        "lower": [muscle for muscle, t in differing.items() if t < 0],
    }
    claims = [f"{side} than for {', '.join(muscles)}" for side, muscles in sides.items() if muscles]
    if not claims:
        return " After adjustment, no difference was shown."
    return f" After adjustment, it was significantly {', and '.join(claims)}."


def _pairs(title: str, tests: Mapping[str, Result]) -> Exhibit:
    return pairs_table(title, {f"{FSI} − {muscle}": test for muscle, test in tests.items()})


def _figure(group: Group, svrs: Groups) -> Figure:
    title = "SVR of FSI and of each muscle's IMNF"
    if len(group.people) > FEW_PEOPLE:
        caption = "A point for each participant: the mean of their sets."
        return Figure(title=title, caption=caption, panels=[box_panel(svrs, _AXIS, "Index")])
    series = []
    for look, index in enumerate(group.indices):
        sets = {person.code: [trend.svr for trend in person.trends(index)] for person in group.people}
        everyone = [("All", [svr for each in sets.values() for svr in each])] * (len(sets) > 1)
        names, samples = zip(*sets.items(), *everyone, strict=True)
        summaries = [describe(sample) for sample in samples]
        means, sds = [each.mean for each in summaries], [each.sd or 0 for each in summaries]
        series.append(Series("bars", names, means, error=sds, name=title_of(index), look=look))
    panel = Panel(x_title="Participant", y_title=_AXIS, series=series)
    return Figure(title=title, caption="The mean of the sets, ± one standard deviation.", panels=[panel])
