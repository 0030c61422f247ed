"""One person's measures from an elbow session. Slopes and SVRs are means over the sets."""

TITLES = {
    "strength_nm": ("Highest pull", "N·m"),
    "load_nm": ("Load in flexion", "N·m"),
    "final_fsi": ("FSI at the end", ""),
    "fsi_slope_per_min": ("Slope of FSI", "/min"),
    "fsi_svr": ("SVR of FSI", ""),
    "flexor_imnf_slope_percent_per_min": ("Slope of the flexors' IMNF", "%/min"),
    "extensor_imnf_slope_percent_per_min": ("Slope of the extensors' IMNF", "%/min"),
    "imnf_svr": ("SVR of IMNF, over all muscles", ""),
}
