"""The measures of one reaching session."""

TITLES = {
    "trials": ("Trials analysed", ""),
    "power_change_percent": ("Change in EMG power, first to last trial", "%"),
    "mdf_change_percent": ("Change in median frequency, first to last trial", "%"),
    "power_rose_percent": ("Comparisons in which power rose", "%"),
    "mdf_fell_percent": ("Comparisons in which median frequency fell", "%"),
    "rho_fell_percent": ("Comparisons in which the correlation with force fell", "%"),
    "mean_abs_rho": ("Correlation of EMG power with force, mean |rho|", ""),
}
