"""The figures and tables of one day of co-contraction."""

import numpy as np

from analytics.assessments.directions import DIRECTIONS
from analytics.exhibits import Exhibit, Figure, Panel, Series, Table
from analytics.statistics import Estimate
from analytics.wording import number, p_value
from devices.capture import Capture
from devices.motion import MOTION_HZ
from devices.protocols.cocontraction.measures import MUSCLES, Block, Work
from devices.protocols.cocontraction.parts import Parts

_EVERY = 4  # 25 points a second still show the disturbance
_ENVELOPE_S = 0.2
_TIME = "Time in the block (s)"


def exhibits(capture: Capture, parts: Parts, work: dict[int, Work], blocks: list[Block]) -> list[Exhibit]:
    shown: list[Exhibit] = []
    held = any(muscle.line.n for muscle in work.values())
    if panels := [*_block_panels(blocks), *([_frequencies(work)] if held else [])]:
        caption = "The first tracking block is practice. An effort of 1 is that of one muscle in its first hold."
        shown.append(Figure(title="The day, block by block", caption=caption, panels=panels))
    if blocks:
        shown += [_block_table(capture, blocks), _path(blocks[-1], work)]
    if held:
        shown.append(_slopes(work))
    return [*shown, _strength(parts)] if parts.mvt_nm else shown


def _block_panels(blocks: list[Block]) -> list[Panel]:
    plotted = {
        ("Tracking error", "RMS error (°)"): [block.error_deg for block in blocks],
        ("Effort", "Effort (× hold)"): [block.effort_ratio for block in blocks],
    }
    names = [str(block.number) for block in blocks]
    return [
        Panel(title=title, x_title="Tracking block (number)", y_title=y_title, series=[Series("bars", names, values)])
        for (title, y_title), values in plotted.items()
        if np.isfinite(values).any()
    ]


def _block_table(capture: Capture, blocks: list[Block]) -> Table:
    live = {block["block"]: block.get("cocontraction") for block in capture.found("tracking")}
    columns = {
        "Block": [f"{block.number}{' (practice)' * (block.number == 1)}" for block in blocks],
        "RMS error (°)": [number(block.error_deg) for block in blocks],
        "Effort (× hold)": [number(block.effort_ratio) for block in blocks],
        f"Unscaled effort ({capture.unit or 'unit'}²·s)": [number(block.raw_effort) for block in blocks],
    }
    if live:
        columns["Mean co-contraction (× maximal)"] = [number(live[block.number], 2) for block in blocks]
    caption = "The unscaled effort depends on the electrodes, so it compares blocks but not days or people."
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return Table(title="Tracking blocks", caption=caption, columns=list(columns), rows=rows)


def _path(block: Block, work: dict[int, Work]) -> Figure:
    time_s = np.arange(0, len(block.target_deg), _EVERY) / MOTION_HZ
    series = [
        Series("line", time_s, block.angle_deg[::_EVERY], name="Wrist"),
        Series("line", time_s, block.target_deg[::_EVERY], name="Target", look=1),
    ]
    panels = [Panel(title="The wrist and its target", x_title=_TIME, y_title="Angle (°)", series=series)]
    if np.isfinite(block.effort_ratio):
        activity = []
        for look, (way, muscle) in enumerate(work.items(), len(series)):
            envelope = muscle.tracking[block.number].envelope(_ENVELOPE_S) / muscle.reference**0.5
            middles_s = (np.arange(len(envelope)) + 0.5) * _ENVELOPE_S
            activity.append(Series("line", middles_s, envelope, name=MUSCLES[way].title(), look=look))
        panels.append(Panel(title="The muscles", x_title=_TIME, y_title="RMS of the EMG (× hold)", series=activity))
    caption = "The last whole block. Flexion is positive. Both muscles at work at once is co-contraction."
    return Figure(title=f"Tracking block {block.number}", caption=caption, panels=panels)


def _frequencies(work: dict[int, Work]) -> Panel:
    series = []
    for look, (way, muscle) in enumerate(work.items()):
        blocks, line = list(muscle.mdf_hz), muscle.line
        if line.n:
            series.append(Series("points", blocks, muscle.mdf_hz.values(), name=MUSCLES[way].title(), look=look))
        if line.slope is not None:
            series.append(Series("fit", blocks, line.at(blocks), look=look))
    return Panel(title="Holds", x_title="Block of holds (number)", y_title="Median frequency (Hz)", series=series)


def _slopes(work: dict[int, Work]) -> Table:
    rows = []
    for way, muscle in work.items():
        line = muscle.line
        slope = number(None) if line.slope is None else Estimate("slope", line.slope, *line.interval or ()).cell(2)
        rows.append([MUSCLES[way].title(), str(line.n), slope, p_value(line.p)])
    columns = ["Muscle", "Usable holds", "Slope (Hz/block, 95% CI)", "p"]
    return Table(title="Slope of the median frequency", columns=columns, rows=rows)


def _strength(parts: Parts) -> Table:
    rows = [
        [name.title(), *(number(parts.mvt_nm.get((when, way))) for when in ("before", "after"))]
        for way, name in DIRECTIONS.items()
    ]
    columns = ["Direction", "Before (N·m)", "After (N·m)"]
    return Table(title="Maximal torque", caption="The highest peak against the end stop.", columns=columns, rows=rows)
