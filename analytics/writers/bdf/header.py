"""The header's words: who was recorded and when, and the channels' labels. All of it is short, and in ASCII."""

import itertools
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Literal

import edfio

from analytics.errors import printable
from analytics.readers.column import split_unit
from analytics.readers.emg import is_emg_by_name
from analytics.recording import Channel

_LABEL_LENGTH = 16
_CODE_AND_NAME_LENGTH = 64  # what the sex, a date of birth and three spaces leave of 80
_YEARS = range(1985, 2085)


@dataclass(frozen=True)
class Header:
    """What is left out is written as X, and a start that is left out as 1 January 1985, as EDF+ prescribes."""

    code: str = ""
    sex: Literal["F", "M", "X"] = "X"
    name: str = ""
    born_on: date | None = None
    started_at: datetime | None = None
    remarks: tuple[str, ...] = ()

    @property
    def patient(self) -> edfio.Patient:
        code = _subfield(self.code)[: _CODE_AND_NAME_LENGTH - 1]
        name = _subfield(self.name)[: _CODE_AND_NAME_LENGTH - len(code)]
        return edfio.Patient(code=code, sex=self.sex, birthdate=self.born_on, name=name)

    @property
    def recording(self) -> edfio.Recording:
        day = self.started_at.date() if self.started_at and self.started_at.year in _YEARS else None
        return edfio.Recording(startdate=day, additional=[_subfield(remark) for remark in self.remarks])

    @property
    def start_time(self) -> time | None:
        return self.started_at.time().replace(microsecond=0) if self.started_at else None


def ascii_of(text: str) -> str:
    """Without accents, and without the characters that have no such form."""
    return " ".join(unicodedata.normalize("NFKD", printable(text)).encode("ascii", "ignore").decode().split())


def labels_for(channels: Sequence[Channel]) -> list[str]:
    """Distinct whatever the case. The channels that are not EMG choose first, since an import finds them by name."""
    labels: dict[int, str] = {}
    taken = {"bdf annotations", "edf annotations"}
    for index, channel in sorted(enumerate(channels), key=lambda numbered: numbered[1].emg):
        labels[index] = next(label for label in _candidates(channel, index + 1) if label.lower() not in taken)
        taken.add(labels[index].lower())
    return [labels[index] for index in range(len(channels))]


def _candidates(channel: Channel, number: int) -> Iterator[str]:
    label = ascii_of(channel.name)[:_LABEL_LENGTH]
    if unit := split_unit(label.strip())[1]:  # a reader would believe it rather than the channel's own
        label = label[: label.rindex(unit)].rstrip(" _/,([")
    label = label.strip()
    if channel.emg and (not any(map(str.isalpha, label)) or is_emg_by_name(label) is False):
        label = f"EMG {number}"
    yield label
    for suffix in (f" {count}" for count in itertools.count(2)):
        yield label[: _LABEL_LENGTH - len(suffix)].rstrip() + suffix


def _subfield(text: str) -> str:
    return ascii_of(text).replace(" ", "_") or "X"
