"""EDF, EDF+ and their 24-bit relatives BDF and BDF+. The fields that name a patient are never used."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from analytics.readers import limits
from analytics.readers.column import heading_of
from analytics.readers.grid import Integers
from analytics.readers.trace import Findings, Trace, blaming_the_file, damaged
from analytics.recording import SIMULATED_REMARK

if TYPE_CHECKING:
    from edfio import BdfSignal, EdfSignal

_BLOCK_BYTES = 256  # The header has one block for the file and one for each signal.
_LABEL_BYTES, _BYTES_BEFORE_COUNTS, _COUNT_BYTES = 16, 216, 8
_LONGEST_PAUSE_S = 60.0
_ONSET = re.compile(rb"[-+]\d+\.?\d*(?=\x14\x14)")


@dataclass(frozen=True)
class _Records:
    """Where the data records lie. edfio checks neither their number nor their times."""

    start: int
    count: int
    size: int
    onset_at: int | None


def read_edf(path: Path) -> Findings:
    import edfio

    with path.open("rb") as file:
        kind = "BDF" if file.read(1) == b"\xff" else "EDF"
    with blaming_the_file(kind), warnings.catch_warnings(action="ignore"):
        records = _checked_records(path, kind)
        edf = (edfio.read_bdf if kind == "BDF" else edfio.read_edf)(path, header_encoding="latin-1")
        slots = np.arange(records.count)
        if edf.reserved[3:5] == "+D" and records.onset_at is not None:
            slots = _slots(path, records, edf.data_record_duration)
            limits.check_size(int(slots[-1]) * records.size, path.stat().st_size)
        signals: Sequence[EdfSignal | BdfSignal] = edf.signals
        traces = [_trace(number, signal, slots) for number, signal in enumerate(signals, 1)]
        simulated = SIMULATED_REMARK in edf.local_recording_identification.split()
    pauses = int(np.sum(np.diff(slots) > 1))
    notes = [f"the recording was paused {pauses} time{'s' * (pauses > 1)}; pauses are kept as gaps"] if pauses else []
    return Findings(kind, traces, notes, mixed=True, simulated=simulated)


def _checked_records(path: Path, kind: str) -> _Records:
    sample_bytes = 3 if kind == "BDF" else 2
    with path.open("rb") as file:
        fixed = file.read(_BLOCK_BYTES).replace(b"\0", b" ")
        announced, signals = int(fixed[236:244]), int(fixed[252:256])
        limits.check_channels(signals)
        blocks = file.read(_BLOCK_BYTES * max(signals, 0)).replace(b"\0", b" ")
    labels = [blocks[n * _LABEL_BYTES :][:_LABEL_BYTES] for n in range(signals)]
    counts = [int(blocks[signals * _BYTES_BEFORE_COUNTS + n * _COUNT_BYTES :][:_COUNT_BYTES]) for n in range(signals)]
    start, size = _BLOCK_BYTES * (signals + 1), sum(counts) * sample_bytes
    present = (path.stat().st_size - start) // size
    if min(counts) < 0 or int(fixed[184:192]) != start:
        raise damaged(kind)
    if present < max(announced, 1):
        raise damaged(kind, f"is cut short: it holds {present:,} of its {max(announced, 1):,} data records")
    limits.check_values(present * sum(counts))
    notes = next((n for n, label in enumerate(labels) if label[3:].startswith(b" Annotations")), None)
    onset_at = None if notes is None else sum(counts[:notes]) * sample_bytes
    return _Records(start, announced if announced > 0 else present, size, onset_at)  # -1 while still recording


def _slots(path: Path, records: _Records, duration_s: float) -> Integers:
    """The place of each record in time, counted in records. A long pause is shortened."""
    onsets = []
    with path.open("rb") as file:
        for index in range(records.count):
            file.seek(records.start + index * records.size + (records.onset_at or 0))
            onsets.append(float(_ONSET.findall(file.read(40))[0]))
    steps = np.round(np.minimum(np.diff(onsets), _LONGEST_PAUSE_S) / duration_s)
    return np.concatenate([[0], np.cumsum(np.maximum(steps, 1))]).astype(np.int64)


def _trace(number: int, signal: "EdfSignal | BdfSignal", slots: Integers) -> Trace:
    per_record = signal.samples_per_data_record
    values = np.full((slots[-1] + 1, per_record), np.nan)
    values[slots] = signal.data[: len(slots) * per_record].reshape(len(slots), per_record)
    label, unit, transducer = map(_decoded, (signal.label, signal.physical_dimension, signal.transducer_type))
    unit = unit if _is_calibrated(signal) else "counts"
    heading = heading_of(number, label, unit, device=transducer, rate_hz=float(signal.sampling_frequency))
    return Trace.of(heading, values.ravel())


def _is_calibrated(signal: "EdfSignal | BdfSignal") -> bool:
    """Without usable limits, edfio gives the stored integers."""
    try:
        return signal.physical_min != signal.physical_max and signal.digital_min != signal.digital_max
    except ValueError:
        return False


def _decoded(field: str) -> str:
    """The standard asks for ASCII, but µV is written in both Latin-1 and UTF-8."""
    try:
        return field.encode("latin-1").decode()
    except UnicodeError:
        return field
