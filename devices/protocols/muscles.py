"""Which of an amplifier's channels is which muscle, by the name that the rig or the file gives it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from analytics.errors import InputError

_CAPITAL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")  # as in emgFCR and LBiceps


@dataclass(frozen=True)
class Role:
    """A muscle, or a group of them, that a protocol must be able to tell from the others."""

    title: str
    pattern: str
    example: str

    def columns(self, names: Sequence[str]) -> list[int]:
        words = (" ".join(re.findall(r"[^\W\d_]+", _CAPITAL.sub(" ", name).casefold())) for name in names)
        return [column for column, name in enumerate(words) if re.search(self.pattern, name)]

    def column(self, names: Sequence[str]) -> int:
        """The first that fits, with the example's own name before any other."""
        if not (columns := self.columns(names)):
            raise InputError(f"no channel is named for the {self.title}; name one {self.example!r}")
        return next((column for column in columns if names[column].casefold() == self.example.casefold()), columns[0])


WRIST_FLEXOR = Role("wrist flexor", r"\bfcr\b|\bflex", "Flexor carpi radialis")
WRIST_EXTENSOR = Role("wrist extensor", r"\becr[lb]?\b|\bextens", "Extensor carpi radialis")
ELBOW_FLEXORS = Role("elbow flexors", r"\bbic|\bbrachiorad|\bbrachialis|\b(bb|br|brd)\b", "Biceps")
ELBOW_EXTENSORS = Role("elbow extensors", r"\btric|\b(tb|tri)\b", "Triceps")
