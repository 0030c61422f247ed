"""Packs annotations into the samples of their channel, as EDF+'s time-stamped annotation lists."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analytics.errors import printable
from analytics.writers.bdf.layout import Layout

_SAMPLE_BYTES = 3


@dataclass(frozen=True)
class Annotation:
    onset_s: float
    duration_s: float | None
    text: str

    def packed(self) -> bytes:
        duration = f"\x15{_seconds(self.duration_s)}" if self.duration_s else ""
        return f"+{_seconds(self.onset_s)}{duration}\x14{printable(self.text)}\x14\0".encode()


def annotation_samples(annotations: Iterable[Annotation], layout: Layout) -> NDArray[np.int32]:
    """A row for each record. All are as long as the fullest, so a crowd of annotations spills into its neighbours."""
    ordered = sorted(annotations, key=lambda annotation: annotation.onset_s)
    records = [f"+{number * layout.record_s:f}\x14\x14\0".encode() for number in range(max(1, layout.records))]
    each, place = math.ceil(len(ordered) / len(records)), -1
    for index, annotation in enumerate(ordered):
        own = math.floor(annotation.onset_s / float(layout.record_s)) * each
        place = min(max(own, place + 1), len(records) * each - len(ordered) + index)
        records[place // each] += annotation.packed()
    width = math.ceil(max(map(len, records)) / _SAMPLE_BYTES)
    raw = np.frombuffer(b"".join(record.ljust(width * _SAMPLE_BYTES, b"\0") for record in records), np.uint8)
    low, middle, high = raw.reshape(-1, _SAMPLE_BYTES).T
    samples = low + (middle.astype(np.int32) << 8) + (high.astype(np.int8).astype(np.int32) << 16)
    return np.asarray(samples, np.int32).reshape(len(records), width)


def _seconds(value: float) -> str:
    return np.format_float_positional(abs(round(value, 6)), trim="-")
