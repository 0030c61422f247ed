"""The study report's methods, worded from the parameters that were used."""

from devices.protocols.cocontraction.measures import FILTER_ORDER
from devices.protocols.cocontraction.parameters import CocontractionParameters

_CROSSOVER = (
    "Error and effort were compared by two-way repeated-measures ANOVAs (arm by block), and maximal torques and slopes "
    "by one-way ones, all under the Greenhouse-Geisser correction for sphericity, with paired t-tests. Borg ratings "
    "were compared by Friedman's test, with Wilcoxon's signed-rank tests. A test across arms uses the people who have "
    "every value that it needs, and a test of a pair those who have both; the rest are counted as missing."
)
_PARALLEL = (
    "Each person was in one arm, unlike in the published crossover. Error and effort were compared by mixed ANOVAs "
    "(arm by block) under the Greenhouse-Geisser correction for sphericity, and maximal torques and slopes by one-way "
    "ANOVAs, with Welch's t-tests. Borg ratings were compared by Kruskal-Wallis tests, overall and in pairs."
)


def methods(p: CocontractionParameters, crossover: bool) -> list[str]:
    return [
        "The protocol follows Borzelli et al. (2020). Each day began with the wrist's zero and range, its resting EMG, "
        f"{p.shake_s:g} s of maximal co-contraction against a {p.shake_deg:g}° shake, and its maximal torque each way "
        f"against an end stop (the highest peak of {p.mvt_repeats} × {p.mvt_s:g} s). Blocks of holds, at "
        f"{p.hold_percent:g} ± {p.hold_tolerance_percent:g}% of that torque for {p.hold_s:g} s each way, came before "
        f"and after each block of tracking, of which there were {p.blocks}. In these the wrist followed "
        f"{p.tracking_cycles} cycles of a sine in {p.tracking_s:g} s, at {p.amplitude_percent:g}% of its smaller "
        "range. The maximal torques were measured again at the end, and Borg's CR10 was asked before and after.",
        f"While tracking, a {p.disturbance_hz:g} Hz torque of {p.disturbance_percent:g}% of the mean maximal torque "
        "disturbed the wrist: in full under the baseline rule, and not at all under the control rule. Under the "
        f"others it fell in proportion to co-contraction, reaching zero at {p.threshold:g}. Co-contraction was the "
        f"smaller of the two muscles' activations (low-passed at {p.envelope_hz:g} Hz), taken at that moment or as its "
        "mean over the last 1 s or 2 s.",
        "Tracking error is the RMS difference between the wrist and its target. The EMG was band-passed without lag at "
        f"{p.band.low_hz:g}–{p.band.high_hz:g} Hz, or as far as its rate allowed (order {FILTER_ORDER}, with a mains "
        "notch). Effort is the sum of the two muscles' mean squares, each divided by that in the muscle's first usable "
        "hold of the day, so that it does not depend on the electrodes or the rate. The first block is left out of "
        "both. The working muscle's median frequency in each hold came from Welch's method, with pieces of "
        f"{2 * p.overlap_s:g} s that overlap by half, and was regressed on the block's number. EMG that had gaps or "
        "was flat, clipped or mostly hum was not used.",
        f"{_CROSSOVER if crossover else _PARALLEL} Pairs are given with Holm's adjustment and, as published, without. "
        "Nothing is adjusted for the number of measures. Tests are two-sided at 0.05.",
    ]
