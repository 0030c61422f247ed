"""BDF+, the 24-bit form of EDF+. docs/exports.md describes what is written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import edfio
import numpy as np

from analytics.filters import present
from analytics.recording import Channel
from analytics.spectrum import Values
from analytics.writers.bdf.annotations import Annotation, annotation_samples
from analytics.writers.bdf.header import Header, labels_for
from analytics.writers.bdf.layout import Layout
from analytics.writers.bdf.scaling import DIGITAL_LIMIT, scaled

__all__ = ["Annotation", "Header", "Layout", "Stored", "write_bdf_file"]

_KIND_AT, _DURATION_AT, _LABELS_AT, _LABEL_BYTES = 192, 244, 256, 16


@dataclass(frozen=True)
class Stored:
    """A channel as the file has it. `unit` is empty if it is not known."""

    label: str
    unit: str


def write_bdf_file(
    path: Path, channels: Sequence[Channel], layout: Layout, annotations: Iterable[Annotation], header: Header
) -> list[Stored]:
    """With a layout of no records, the file holds only the annotations."""
    channels = channels if layout.records else ()
    signals, notes = [], list(annotations)
    for channel, label in zip(channels, labels_for(channels), strict=True):
        samples, unit, limit = scaled(_filled(channel, layout), channel.unit)
        signals.append(
            edfio.BdfSignal(
                samples,
                len(samples) // layout.records,
                label=label,
                transducer_type="EMG" if channel.emg else "",
                physical_dimension=unit,
                physical_range=(-limit, limit),
                digital_range=(-DIGITAL_LIMIT, DIGITAL_LIMIT),
            )
        )
        notes += _notes_on(channel, label, layout)
    if channels and (real_s := channels[0].duration_s) < layout.duration_s - 0.5 / layout.rate_hz:
        notes.append(Annotation(real_s, layout.duration_s - real_s, "BAD_padding"))
    _write(path, signals, notes, layout, header)
    return [Stored(signal.label, signal.physical_dimension) for signal in signals]


def _filled(channel: Channel, layout: Layout) -> Values:
    """BDF has no NaN and no short record, so the last value is held across a gap and to the end."""
    known, length = present(channel.samples), layout.samples(channel.rate_hz)
    if not known.any():
        return np.zeros(length)
    held = channel.samples[np.maximum.accumulate(np.where(known, np.arange(len(known)), known.argmax()))]
    return np.pad(held[:length], (0, max(0, length - len(held))), "edge")


def _notes_on(channel: Channel, label: str, layout: Layout) -> list[Annotation]:
    missing = ~present(channel.samples[: layout.samples(channel.rate_hz)])
    edges_s = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2) / channel.rate_hz
    gaps = [Annotation(start_s, end_s - start_s, f"BAD_missing {label}") for start_s, end_s in edges_s.tolist()]
    return gaps if label == channel.name else [Annotation(0, None, f"label {label} = {channel.name}"), *gaps]


def _write(path: Path, signals: list[edfio.BdfSignal], notes: list[Annotation], layout: Layout, header: Header) -> None:
    """edfio times records in floating point, which fails or leaves rounding noise unless they last whole seconds.

    So it is given records of one second and the annotations as a plain signal, and the header is then put right.
    """
    packed = annotation_samples(notes, layout)
    carrier = edfio.BdfSignal.from_digital(packed.ravel(), packed.shape[1])
    edfio.Bdf(
        [*signals, carrier],
        patient=header.patient,
        recording=header.recording,
        starttime=header.start_time,
        data_record_duration=1,
    ).write(path)
    corrections = {
        _KIND_AT: "BDF+C",
        _DURATION_AT: f"{layout.record_s if signals else 0:<8}",
        _LABELS_AT + _LABEL_BYTES * len(signals): "BDF Annotations",
    }
    with path.open("r+b") as file:
        for offset, field in corrections.items():
            file.seek(offset)
            file.write(field.encode("ascii"))
