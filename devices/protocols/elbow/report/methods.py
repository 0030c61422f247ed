"""What was done, worded from the parameters that the sessions ran with."""

from devices.protocols.cohort import Cohort
from devices.protocols.elbow.features import ANGLE_LOW_PASS_HZ
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.elbow.summary import ENOUGH_CYCLES
from devices.protocols.elbow.verdicts import counted

_TRENDS = (
    "In each set, FSI and each muscle's IMNF were regressed on active time. IMNF was averaged over flexion for a "
    "flexor and over extension for an extensor, as a percentage of its mean in the fresh cycles. The "
    "sensitivity-to-variability ratio (SVR) is the range of the fitted line over the RMS of its residuals. A set's own "
    "p treats its cycles as independent, as the paper does; neighbouring cycles are alike, so it may be too small."
)
_GROUP = (
    "The participant is the unit of the group's tests, and gives the mean of their sets{pooled}. A set with under "
    "{enough} cycles, and under half as many as its session's longest, was left out. Tests are two-sided at the 5% "
    "level, and Holm-adjusted over the muscles. Missing values were counted, and not filled in. FSI can fall with any "
    "change that the model does not expect, be it fatigue, a new pace or a new load; no loss of strength was measured "
    "to confirm the cause."
)


def methods(cohort: Cohort) -> list[str]:
    p: ElbowParameters = cohort.parameters
    pooled = " in all arms, except where arms are compared" if cohort.crossover else ""
    return [_task(p), _signals(p), _model(p), _TRENDS, _GROUP.format(pooled=pooled, enough=ENOUGH_CYCLES)]


def _task(p: ElbowParameters) -> str:
    rests = f", with {p.rest_s:g} s of rest between them" if p.sets > 1 else ""
    return (
        "Participants flexed and extended an elbow against an exoskeleton, as in Madden, Djurdjanovic and Deshpande, "
        "“Monitoring fatigue-induced changes in performance during robot-mediated dynamic movement”. Strength was the "
        f"highest of {counted(p.pulls, 'maximal pull')} at {p.range_deg:g}°. After {p.warm_up_cycles} cycles to warm "
        f"up came {counted(p.sets, 'set')} of {p.work_s:g} s{rests}. The elbow moved between 0° and {p.range_deg:g}°, "
        f"one movement to each beat at {p.beats_per_min:g} a minute. The load was {p.load_percent:g}% of the highest "
        f"pull in flexion, and {p.extension_n:g} N at the wrist in extension. The robot was asked to cancel "
        f"{p.coulomb_percent:g}% of its dry friction, {p.viscous_percent:g}% of its viscous friction and "
        f"{p.inertia_percent:g}% of its inertia."
    )


def _signals(p: ElbowParameters) -> str:
    return (
        "Cycles were found from the angle. EMG was notched at the mains frequency and band-passed from "
        f"{p.band.low_hz:g} Hz to at most {p.band.high_hz:g} Hz (order {p.band.order}). The torque was low-passed "
        f"at {p.force_low_pass_hz:g} Hz and the angle at {ANGLE_LOW_PASS_HZ} Hz. No filter had a lag. Each muscle's "
        "instantaneous amplitude and mean frequency (IMNF) were the moments of a binomial-kernel Cohen distribution, "
        "averaged down to 100 Hz. A cycle whose EMG had gaps, or was flat, clipped or mostly hum, gave no FSI. A "
        "muscle that was so in the fresh cycles was left out."
    )


def _model(p: ElbowParameters) -> str:
    return (
        f"An ARMAX model was fitted by prediction error to each session's first {p.fresh_cycles} cycles, the fresh "
        "ones, scaled from 0 to 1. Its output was the angle, and its inputs were the torque and each muscle's "
        f"amplitude and IMNF. A had order {p.output_order} and C order {p.noise_order}; each input's order, at most "
        f"{p.most_input_order}, was chosen by minimum description length. The Freshness Similarity Index (FSI) of each "
        "later cycle is Σ √(P·Q), where P and Q are the histograms of the model's one-step errors in the fresh cycles "
        f"and in that cycle, on {p.bins} bins of equal share under P."
    )
