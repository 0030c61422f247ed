"""One person's measures from a wrist test. Movements are numbered among those against the spring."""

TITLES = {
    "resisted_movements": ("Movements analysed", ""),
    "onset_25_movement": ("Onset of fatigue, 25%", "movements"),
    "onset_50_movement": ("Onset of fatigue, 50%", "movements"),
    "onset_75_movement": ("Onset of fatigue, 75%", "movements"),
    "frequency_fall_percent": ("Fall in mean frequency", "%"),
    "fit_r2": ("R² of the frequency's fit", ""),
    "mean_speed_deg_s": ("Mean speed", "°/s"),
    "speed_frequency_r": ("Correlation of speed with frequency", ""),
    "energy_j": ("Energy against the spring", "J"),
    "grip_kg": ("Grip strength", "kg"),
}


def onset_key(level_percent: int) -> str:
    return f"onset_{level_percent}_movement"
