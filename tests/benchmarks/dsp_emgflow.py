"""EMGFlow's side of the `dsp` benchmark. It imports nothing of rehab, so that any Python with EMGFlow can run it."""

import json
import sys
import time
from importlib.metadata import version

import EMGFlow
import numpy as np
import pandas as pd


def medians_hz(samples, rate_hz, window):
    table = pd.DataFrame({"Time": np.arange(len(samples)) / rate_hz, "EMG": samples})
    table = EMGFlow.apply_notch_filters(table, "EMG", rate_hz, [(50, 30)])
    table = EMGFlow.apply_bandpass_filter(table, "EMG", rate_hz, (20, 450))
    windows = (table.iloc[start : start + window] for start in range(0, len(table), window))
    return [float(EMGFlow.calc_mdf(EMGFlow.emg_to_psd(piece, "EMG", rate_hz))) for piece in windows]


def main(path, rate_hz, window_s):
    emg, start_s = np.load(path), time.perf_counter()
    mdf_hz = [medians_hz(channel, rate_hz, rate_hz * window_s) for channel in emg.T]
    print(json.dumps([version("EMGFlow"), time.perf_counter() - start_s, mdf_hz]))


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
