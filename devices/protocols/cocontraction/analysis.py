"""The analysis of one day of co-contraction: how well the wrist tracked, at what effort, and whether it tired."""

import math
from collections.abc import Mapping

from analytics.assessments.directions import DIRECTIONS
from analytics.assessments.regression import FEWEST_POINTS, NOT_SIGNIFICANT, RISES
from analytics.statistics import describe
from analytics.wording import number, stated_p
from devices.capture import Capture
from devices.protocols.cocontraction.exhibits import exhibits
from devices.protocols.cocontraction.measures import MUSCLES, Block, Work, block_of, work_of
from devices.protocols.cocontraction.outcomes import SLOPE_READING
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.cocontraction.parts import Parts, parts_of
from devices.protocols.results import Outcomes, Results


def analyse(parameters: CocontractionParameters, capture: Capture) -> Results:
    parts = parts_of(parameters, capture)
    work = {way: work_of(parameters, capture, parts, way) for way in DIRECTIONS}
    blocks = [block_of(number, track, capture, work) for number, track in parts.tracks.items()]
    outcomes = _outcomes(parts, work, blocks)
    return Results(
        outcomes=outcomes,
        findings=_findings(outcomes, work),
        cautions=_cautions(parameters, capture, parts, work, blocks),
        exhibits=exhibits(capture, parts, work, blocks),
        data={
            "error_deg": _by_block({block.number: block.error_deg for block in blocks}),
            "effort_ratio": _by_block({block.number: block.effort_ratio for block in blocks}),
            **{f"{MUSCLES[way]}_mdf_hz": _by_block(muscle.mdf_hz) for way, muscle in work.items()},
        },
    )


def _outcomes(parts: Parts, work: dict[int, Work], blocks: list[Block]) -> Outcomes:
    practised = [block for block in blocks if block.number > 1]
    outcomes: Outcomes = {
        "tracking_blocks": len(blocks),
        "tracking_error_deg": describe(block.error_deg for block in practised).mean,
        "effort_ratio": describe(block.effort_ratio for block in practised).mean,
    }
    for way, name in DIRECTIONS.items():
        before, after = parts.mvt_nm.get(("before", way)), parts.mvt_nm.get(("after", way))
        outcomes[f"{MUSCLES[way]}_slope_hz_block"] = work[way].line.slope
        outcomes[f"{name}_mvt_nm"] = before
        outcomes[f"{name}_mvt_change_percent"] = 100 * (after / before - 1) if before and after is not None else None
    return outcomes


def _findings(outcomes: Outcomes, work: dict[int, Work]) -> list[str]:
    findings = []
    if (error_deg := outcomes["tracking_error_deg"]) is not None:
        findings.append(f"After the first block, the wrist was {number(error_deg)}° from its target (RMS).")
    if (effort := outcomes["effort_ratio"]) is not None:
        findings.append(f"Tracking took {number(effort)} times the effort of one muscle in its first hold.")
    trends = [trend for way, muscle in work.items() if (trend := _trend(MUSCLES[way], muscle))]
    findings += [*trends, SLOPE_READING] if trends else []
    for name in DIRECTIONS.values():
        if (change := outcomes[f"{name}_mvt_change_percent"]) is not None:
            findings.append(
                f"The maximal {name} torque was {number(outcomes[f'{name}_mvt_nm'])} N·m before, "
                f"and {abs(change):.0f}% {'higher' if change > 0 else 'lower'} after."
            )
    return findings


def _trend(name: str, muscle: Work) -> str | None:
    line = muscle.line
    if line.slope is None:
        return None
    verb = {RISES: "rose", NOT_SIGNIFICANT: "showed no clear trend"}.get(line.mark(), "fell")
    evidence = f"{'+' * (line.slope > 0)}{number(line.slope, 2)} Hz a block, {stated_p(line.p)}"
    return f"The {name}'s median frequency {verb} over {line.n} holds ({evidence})."


def _cautions(
    parameters: CocontractionParameters, capture: Capture, parts: Parts, work: dict[int, Work], blocks: list[Block]
) -> list[str]:
    if not blocks and not parts.holds:
        return [*parts.cautions, "There is no whole hold or tracking block to measure."]
    cautions = [*parts.cautions, *(caution for muscle in work.values() for caution in muscle.cautions)]
    if len(blocks) != parameters.blocks:
        cautions.append(f"Whole tracking blocks: {len(blocks)}, where the protocol has {parameters.blocks}.")
    if [block.number for block in blocks] == [1]:
        cautions.append("The first tracking block counts as practice, so the day has no error or effort.")
    cautions += [
        f"Block {block.number} has no tracking error, as too much of its angle or target is missing."
        for block in blocks
        if math.isnan(block.error_deg)
    ]
    cautions += [
        f"The {MUSCLES[way]}'s slope needs {FEWEST_POINTS} usable holds, and there are {muscle.line.n}."
        for way, muscle in work.items()
        if muscle.line.slope is None
    ]
    if any(level["percent"] < 100 for level in capture.found("level")):
        cautions.append("The disturbance was turned down by hand, so this day does not compare with others.")
    if capture.cuts_s:
        cautions.append("The day was interrupted. A muscle recovers in a rest, which the slopes do not allow for.")
    return cautions


def _by_block(values: Mapping[int, float]) -> list[float | None]:
    """From block 1 to the last that there is."""
    listed = (values.get(block, math.nan) for block in range(1, max(values, default=0) + 1))
    return [value if math.isfinite(value) else None for value in listed]
