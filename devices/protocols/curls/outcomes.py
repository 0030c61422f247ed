"""The measures of one session of curls. Those of the EMG are the biceps'."""

TITLES = {
    "last_trial_curls": ("Curls in the last trial", ""),
    "last_load_kg": ("Weight in the last trial", "kg"),
    "mdf_slope_hz_min": ("Slope of median frequency", "Hz/min"),
    "mdf_slope_p": ("p of the median frequency's slope", ""),
    "low_band_power_slope_percent_min": ("Slope of low-band power", "%/min"),
    "low_band_power_slope_p": ("p of the low-band power's slope", ""),
}
