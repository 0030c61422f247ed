"""The study report's methods, worded from the parameters that were used."""

from analytics.assessments.wrist_onset import fewest_movements
from devices.protocols.wrist_test.measures import JOULES_PER_CALORIE
from devices.protocols.wrist_test.parameters import WristTestParameters


def methods(p: WristTestParameters, crossover: bool) -> list[str]:
    second, arms = ("fully repeated-measures", "paired") if crossover else ("mixed", "Welch's")
    return [
        f"The test follows Mugnosso et al. (2018). Participants moved the wrist between targets at ±{p.target_deg:g}°, "
        f"or at {p.range_percent:g}% of their range if that was less. A target counted as reached within "
        f"{p.tolerance_deg:g}°, and as late after {p.late_s:g} s. A spring of {p.women_n_rad:g} N/rad for women and "
        f"{p.men_n_rad:g} N/rad for men resisted flexion or extension, according to the arm, with a damping of "
        f"{p.damping_ns_rad:g} N·s/rad. The test ended when the participant stopped, when a target was missed for "
        f"{p.give_up_s:g} s, or after {p.time_limit_s:g} s.",
        f"The angle was smoothed by a Savitzky-Golay filter of order {p.smoothing_order} over {p.smoothing_samples} "
        "samples at 100 Hz, and cut into movements at its turning points, leaving out any wait there. The EMG was "
        f"band-passed without lag at {p.band.low_hz:g}–{p.band.high_hz:g} Hz, or as far as its rate allowed, with a "
        "mains notch. For each movement against the spring, the working muscle's mean frequency came from a "
        "periodogram, unless the signal had gaps or was flat, clipped or mostly hum.",
        f"A polynomial of order {p.fit_order} was fitted to those frequencies if at least half of the movements, and "
        f"at least {fewest_movements(p.fit_order)}, had one. The onset of fatigue at 25, 50 and 75% is the first "
        "movement by which the fit has made that share of its fall from its start to its lowest point. Energy is the "
        f"sum of torque times change of angle over the movements against the spring, at {JOULES_PER_CALORIE} J to "
        "the calorie.",
        "Onsets were compared by arm and level with the published two-way ANOVA on z-scores, and with a "
        f"{second} ANOVA under the Greenhouse-Geisser correction. Levels were compared in pairs by paired t-tests, and "
        f"arms by {arms} t-tests, each family with Bonferroni's adjustment. The other measures were compared by "
        "one-way ANOVAs, which are exploratory and are not adjusted for their number. Tests are two-sided at 0.05.",
    ]
