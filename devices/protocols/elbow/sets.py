"""Goes through a finished recording cycle by cycle, and sums up each set."""

import bisect
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.assessments.elbow_cycles import Cycle
from analytics.assessments.freshness import sensitivity_to_variability
from analytics.assessments.offline import pieces
from analytics.assessments.regression import fit_line
from analytics.assessments.stepwise import finish
from analytics.quality import Quality
from analytics.spectrum import Values
from devices.capture import JOINT, Capture
from devices.motion import MOTION_HZ
from devices.protocols.elbow.features import Muscle, Stretch, elbow_muscles, measure
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.elbow.scoring import Scorer
from devices.protocols.elbow.summary import FSI, Kind, Trend, WorkSet

REST_S = 10
"""Where no event says when the sets began, this long without a cycle is a rest."""


@dataclass(frozen=True)
class Scored:
    cycle: Cycle
    """In rows of the whole recording."""
    range_deg: float
    fsi: float | None
    imnf_hz: Mapping[Muscle, float]
    faults: Mapping[Muscle, Quality]
    has_motion: bool


def scored_cycles(parameters: ElbowParameters, capture: Capture, scorer: Scorer) -> Iterator[Scored]:
    muscles = elbow_muscles(capture.muscles)
    whole = Stretch(capture.emg, np.column_stack([capture.signals[name] for name in JOINT]), capture.rate_hz)
    for rows in pieces(len(whole.joint), MOTION_HZ, capture.cuts_s):
        piece = whole.part(rows.start, rows.stop)
        for cycle in piece.cycles(parameters):
            features = finish(measure(*piece.around(cycle), muscles, parameters, capture.mains_hz))
            angle_rad = features.joint[:, 0]
            yield Scored(
                cycle.shifted(rows.start),
                math.degrees(np.nanmax(angle_rad) - np.nanmin(angle_rad)),
                finish(scorer.score(features)),
                {muscle: features.working_imnf_hz(muscle) for muscle in muscles},
                features.faults,
                features.has_motion,
            )


def into_sets(cycles: Sequence[Scored], capture: Capture) -> dict[int, list[Scored]]:
    """By number. A set without a whole cycle is left out."""
    starts_s = [event["t"] for event in capture.found("set_started")] or _starts_s(cycles, capture.cuts_s)
    sets: dict[int, list[Scored]] = {}
    for scored in cycles:
        sets.setdefault(max(1, bisect.bisect(starts_s, scored.cycle.turn / MOTION_HZ)), []).append(scored)
    return sets


def _starts_s(cycles: Sequence[Scored], cuts_s: Sequence[float]) -> list[float]:
    starts_s = [0.0]
    for before, after in itertools.pairwise(scored.cycle for scored in cycles):
        cut = any(before.turn < cut_s * MOTION_HZ < after.turn for cut_s in cuts_s)
        if cut or after.start - before.end >= REST_S * MOTION_HZ:
            starts_s.append(after.start / MOTION_HZ)
    return starts_s


def imnf_percent(cycles: Sequence[Scored], scorer: Scorer) -> dict[Muscle, Values]:
    """Of each muscle's mean in the fresh cycles."""
    return {
        muscle: 100
        * np.array([scored.imnf_hz[muscle] for scored in cycles])
        / np.mean([fresh.working_imnf_hz(muscle) for fresh in scorer.fresh])
        for muscle in scorer.muscles
    }


def sum_up(number: int, cycles: Sequence[Scored], imnf: Mapping[Muscle, Values]) -> WorkSet:
    minutes = np.array([scored.cycle.turn for scored in cycles]) / (60 * MOTION_HZ)

    def trend(index: str, kind: Kind, values: Values) -> Trend:
        line = fit_line(minutes, values)
        return Trend(index=index, kind=kind, line=line, svr=sensitivity_to_variability(line, minutes, values))

    return WorkSet(
        number=number,
        minutes=minutes.round(3).tolist(),
        fsi=[None if scored.fsi is None else round(scored.fsi, 4) for scored in cycles],
        trends=[
            trend(FSI, "fsi", np.array([scored.fsi for scored in cycles], dtype=float)),
            *(trend(muscle.name, "flexor" if muscle.flexor else "extensor", values) for muscle, values in imnf.items()),
        ],
        range_deg=float(np.median([scored.range_deg for scored in cycles])),
        cycle_s=float(np.median([scored.cycle.end - scored.cycle.start for scored in cycles])) / MOTION_HZ,
    )
