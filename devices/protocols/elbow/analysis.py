"""The analysis of one elbow session: FSI and each muscle's IMNF, cycle by cycle, and their trends in each set."""

from typing import Any

import numpy as np

from analytics.errors import InputError
from analytics.spectrum import Values
from analytics.wording import number
from devices.capture import JOINT, Capture
from devices.motion import MOTION_HZ
from devices.protocols.elbow import exhibits, verdicts
from devices.protocols.elbow.features import LEAST_SWING, elbow_muscles
from devices.protocols.elbow.outcomes import TITLES
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.elbow.scoring import Scorer
from devices.protocols.elbow.sets import imnf_percent, into_sets, scored_cycles, sum_up
from devices.protocols.elbow.summary import SKETCH_HZ, Sketch, Summary
from devices.protocols.results import Results


def analyse(parameters: ElbowParameters, capture: Capture) -> Results:
    strength: dict[str, Any] = next(reversed(capture.found("strength")), {})
    measured = dict.fromkeys(TITLES) | {"strength_nm": strength.get("torque_nm"), "load_nm": strength.get("load_nm")}
    summary = Summary(strength_n=strength.get("force_n"))
    scorer = Scorer(parameters)
    obstacle = _obstacle(parameters, capture)
    if obstacle or not (cycles := list(scored_cycles(parameters, capture, scorer))):
        least_deg = number(LEAST_SWING * parameters.range_deg)
        caution = obstacle or f"The elbow made no whole cycle of {least_deg}° or more, so there is nothing to analyse."
        return Results(outcomes=measured, cautions=[caution], data=summary.model_dump(mode="json"))
    sets = into_sets(cycles, capture)
    imnf = {count: imnf_percent(members, scorer) for count, members in sets.items()}
    summary.sets = [sum_up(count, members, imnf[count]) for count, members in sets.items()]
    summary.fresh = _sketch(scorer)
    return Results(
        outcomes=measured | summary.outcomes,
        findings=verdicts.findings(summary),
        cautions=verdicts.cautions(parameters, summary, cycles, scorer),
        exhibits=exhibits.of_session(summary, imnf, scorer),
        data=summary.model_dump(mode="json"),
    )


def _obstacle(parameters: ElbowParameters, capture: Capture) -> str:
    if not capture.duration_s:
        return "The session ended before the work began, so there is nothing to analyse."
    if not all(name in capture.signals for name in JOINT):
        return "The elbow's angle and torque were not both recorded, and the analysis needs them."
    if not elbow_muscles(capture.muscles):
        return "No channel is named for an elbow flexor or extensor, such as Biceps or Triceps."
    try:
        parameters.band.edges_hz(capture.rate_hz)
    except InputError as error:
        return f"The EMG was {error}."
    return ""


def _sketch(scorer: Scorer) -> Sketch | None:
    if not scorer.model:
        return None
    rows = scorer.model.scale(np.vstack([fresh.table(scorer.muscles) for fresh in scorer.fresh]))
    angle, torque, *features = (column.tolist() for column in _averaged(rows, MOTION_HZ // SKETCH_HZ).round(2).T)
    names = [muscle.name for muscle in scorer.muscles]
    amplitude, imnf = (dict(zip(names, features[first::2], strict=True)) for first in (0, 1))
    return Sketch(angle=angle, torque=torque, amplitude=amplitude, imnf=imnf)


def _averaged(rows: Values, each: int) -> Values:
    return np.asarray(rows[: len(rows) // each * each].reshape(-1, each, rows.shape[1]).mean(axis=1))
