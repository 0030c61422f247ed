"""One person's measures from one day of the co-contraction protocol."""

TITLES = {
    "tracking_blocks": ("Tracking blocks analysed", ""),
    "tracking_error_deg": ("Tracking error", "°"),
    "effort_ratio": ("Effort", "× hold"),
    "flexor_slope_hz_block": ("Flexor's median frequency, slope", "Hz/block"),
    "extensor_slope_hz_block": ("Extensor's median frequency, slope", "Hz/block"),
    "flexion_mvt_nm": ("Maximal flexion torque, before", "N·m"),
    "extension_mvt_nm": ("Maximal extension torque, before", "N·m"),
    "flexion_mvt_change_percent": ("Change in maximal flexion torque", "%"),
    "extension_mvt_change_percent": ("Change in maximal extension torque", "%"),
}

SLOPE_READING = (
    "The published study reads a rising median frequency in these light holds as fatigue, whereas most studies read "
    "a falling one so; the slopes are therefore given with their sign."
)
