"""The figures and tables that the study report's sections have in common."""

from collections.abc import Callable, Mapping, Sequence

from analytics import statistics
from analytics.assessments.wrist_comparison import ByName, Comparison, Design
from analytics.exhibits import Figure, Panel, Series, Table
from analytics.statistics import describe
from devices.protocols.cohort import Case

_MOST_LINES = 20


def by_block(design: Design[Case], key: str) -> dict[str, ByName]:
    """By the block's number, and then by arm."""

    def in_block(index: int) -> Callable[[Case], float | None]:
        return lambda case: next(iter(case.data.get(key, [])[index:]), None)

    count = max((len(case.data.get(key, [])) for case in design.sessions.values()), default=0)
    return {str(index + 1): design.values(in_block(index)) for index in range(count)}


def block_panel(design: Design[Case], key: str, x_title: str, y_title: str, title: str = "") -> Panel:
    """Each arm's mean and its standard error."""
    blocks = by_block(design, key)
    means = (
        statistics.mean_series(blocks, (groups[arm] for groups in blocks.values()), arm, look)
        for look, arm in enumerate(design.arms)
    )
    series = [mean for mean in means if any(value is not None for value in mean.y)]
    return Panel(title=title, x_title=x_title, y_title=y_title, series=series)


def practice_figures(cases: Sequence[Case]) -> list[Figure]:
    """Each person's error under the full disturbance, which shows whether the first block is unlike the rest."""
    errors = [each for case in cases if any(each := case.data.get("error_deg", []))]
    series = [Series("line", map(str, range(1, len(each) + 1)), each) for each in errors[:_MOST_LINES]]
    limit = f" Only the first {_MOST_LINES} are drawn." * (len(errors) > _MOST_LINES)
    top = 1.1 * max((error or 0 for each in errors[:_MOST_LINES] for error in each), default=1)
    panel = Panel(x_title="Tracking block (number)", y_title="RMS error (°)", series=series, y_range=(0, top))
    return figures("Each person's error under the baseline rule", f"A line is one person.{limit}", panel)


def figures(title: str, caption: str, *panels: Panel) -> list[Figure]:
    """None, if there is nothing to draw."""
    drawn = [panel for panel in panels if panel.series]
    return [Figure(title=title, caption=caption, panels=drawn)] if drawn else []


def pair_tables(title: str, comparison: Comparison) -> list[Table]:
    """With the published, unadjusted p beside the adjusted one."""
    if not any(pair.p is not None for pair in comparison.pairs.values()):
        return []
    return [statistics.results_table(title, comparison.pairs, "Pair", uncorrected=True)]


def summary_table(title: str, compared: Mapping[str, Comparison]) -> Table:
    """A row for each arm, and a column for each measure."""
    arms = next(iter(compared.values())).groups
    rows = [[arm, *(_cell(each.groups[arm]) for each in compared.values())] for arm in arms]
    return Table(title=title, caption="Mean ± SD (n).", columns=["Arm", *compared], rows=rows)


def _cell(values: list[float | None]) -> str:
    summary = describe(values)
    return f"{summary.mean_and_sd} ({summary.n:,})"
