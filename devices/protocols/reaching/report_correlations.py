"""How EMG power followed force in a whole study: pooled, as the paper has it, and person by person."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from analytics.assessments.reaching_sides import SIDES
from analytics.exhibits import Figure, Panel, Table
from analytics.statistics import Result, describe, mean_series, spearman
from analytics.statistics import Summary as Described
from devices.protocols.reaching.comparing import SAMPLED_WINDOWS
from devices.protocols.reaching.exhibits import SIDE_NAMES, WHICH_SIDES, by_side_and_force, coefficient
from devices.protocols.reaching.measuring import FORCES
from devices.protocols.reaching.report_scores import People, muscles_of
from devices.protocols.reaching.summary import unpacked

_STARRED_P = 0.01  # the paper's


def pooled(people: People) -> dict[str, list[list[Result]]]:
    """By muscle, side and force. Powers in different units cannot be ranked together, so only the commonest counts."""
    alike = _in_commonest_unit(people).values()
    found = {}
    for name in muscles_of(people):
        if having := [each for each in alike if each.muscle(name).sampled_power]:
            power = np.hstack([unpacked(each.muscle(name).sampled_power, len(SIDES)) for each in having])
            force_n = np.dstack([unpacked(each.sampled_force_n, len(FORCES), len(SIDES)) for each in having])
            found[name] = [[spearman(power[side], force) for force in force_n[:, side]] for side in range(len(SIDES))]
    return found


def by_person(people: People) -> dict[str, list[list[Described]]]:
    return {
        name: [
            [describe(each.muscle(name).rho[side][force] for each in people.values()) for force in range(len(FORCES))]
            for side in range(len(SIDES))
        ]
        for name in muscles_of(people)
    }


def pooled_table(people: People, results: Mapping[str, list[list[Result]]]) -> Table:
    def cell(name: str, side: int, force: int) -> str:
        result = results[name][side][force]
        return coefficient(result.statistic) + "*" * (result.p is not None and result.p < _STARRED_P)

    most = max((each.n for sides in results.values() for forces in sides for each in forces), default=0)
    others = sum(bool(each.muscles) for each in people.values()) - len(_in_commonest_unit(people))
    caption = (
        f"Spearman's ρ over up to {most:,} windows, {SAMPLED_WINDOWS} of each side being drawn at random from each "
        f"participant. * is p < {_STARRED_P}, as in the published study. One person's windows are not independent, so "
        "that p overstates the evidence, and differences between people can make or hide a correlation."
    ) + f" Participants left out because their EMG is in another unit: {others}." * bool(others)
    return by_side_and_force("Correlation of EMG power with force, pooled", caption, list(results), cell)


def by_person_table(summaries: Mapping[str, list[list[Described]]]) -> Table:
    def cell(name: str, side: int, force: int) -> str:
        each = summaries[name][side][force]
        if each.low is None or each.high is None:
            return coefficient(each.mean)
        return f"{coefficient(each.mean)} ({coefficient(max(each.low, -1))} to {coefficient(min(each.high, 1))})"

    counts = "; ".join(
        f"{name} {max(each.n for forces in sides for each in forces)}" for name, sides in summaries.items()
    )
    caption = f"The mean of the participants' own ρ, with its 95% confidence interval. Participants, at most: {counts}."
    return by_side_and_force("Correlation of EMG power with force, person by person", caption, list(summaries), cell)


def as_json(by_muscle: Mapping[str, list[list[Any]]]) -> dict[str, Any]:
    return {
        name: {
            side: {force: each.as_json() for force, each in zip(FORCES, forces, strict=True)}
            for side, forces in zip(SIDE_NAMES, sides, strict=True)
        }
        for name, sides in by_muscle.items()
    }


def force_figure(people: People) -> Figure:
    profiles_n = np.array([each.force_profile_n for each in people.values() if each.force_profile_n], dtype=float)
    along = np.linspace(0, 25, profiles_n.shape[-1])

    def panel(force: int, title: str) -> Panel:
        series = [
            mean_series(25 * side + along, profiles_n[:, force, side].T, name, side)
            for side, name in enumerate(SIDE_NAMES)
        ]
        return Panel(x_title="Lap (% of its time)", y_title=f"{title} (N)", series=series)

    return Figure(
        title="The hand's force around a lap of the first trial",
        caption=f"The mean of the participants, with its standard error. {WHICH_SIDES}",
        panels=[panel(force, title) for force, title in enumerate(FORCES)],
    )


def _in_commonest_unit(people: People) -> People:
    units = Counter(each.unit for each in people.values() if each.muscles)
    commonest = max(units, key=units.__getitem__, default=None)
    return {code: each for code, each in people.items() if each.muscles and each.unit == commonest}
