"""Parameters for a short session of each protocol."""

QUICK = {
    "rowing": {"time_limit_s": 40, "strength_trials": 1, "long_rest_s": 2},
    "reaching": {"side_s": 2, "laps": 2, "trials": 2, "lap_rest_s": 1, "trial_rest_s": 2},
    "curls": {"curl_s": 4, "window_s": 4, "easy_curls": 2, "most_curls": 8, "rest_s": 2},
    "wrist-test": {"time_limit_s": 25},
    "elbow": {"pulls": 1, "pull_s": 1, "pull_rest_s": 1, "warm_up_cycles": 5, "sets": 2, "work_s": 24, "rest_s": 2},
    "cocontraction": {
        "relax_s": 2,
        "shake_s": 1,
        "mvt_repeats": 1,
        "mvt_s": 3,
        "mvt_rest_s": 1,
        "blocks": 2,
        "tracking_s": 8,
        "tracking_cycles": 2,
        "pause_s": 1,
    },
}
