"""What a protocol's study report is given, and what it gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from analytics.exhibits import Section
from devices.protocols.results import Outcomes


@dataclass(frozen=True)
class Case:
    """One analysed session."""

    participant: str
    """Their code."""
    arm: str
    """The name that the study gave it."""
    outcomes: Outcomes
    data: Mapping[str, Any] = field(default_factory=dict)
    ended: str = "completed"
    answers: Mapping[str, Mapping[str, list[int]]] = field(default_factory=dict)
    """By form and question, the numbers of the chosen options, counted from 0."""
    person: Mapping[str, Any] = field(default_factory=dict)
    """`sex`, `age_years`, `height_cm`, `weight_kg`, `bmi`, `body_fat_percent` and `skeletal_muscle_percent`."""


@dataclass(frozen=True)
class Cohort:
    """A participant has one case at most: in a crossover, one in each arm."""

    cases: Sequence[Case]
    arms: Mapping[str, str]
    """The rule of each of the study's arms, by name. An arm may have no case."""
    parameters: Any
    """The protocol's, in the version that most cases ran."""
    crossover: bool = False

    def in_arm(self, arm: str) -> list[Case]:
        return [case for case in self.cases if case.arm == arm]


@dataclass(frozen=True)
class Chapter:
    """A protocol's own part of a study report."""

    findings: list[str]
    """In plain words, a sentence or two each. The report opens with them."""
    sections: list[Section]
    methods: list[str]
    """Paragraphs, worded from the parameters."""
    statistics: dict[str, Any]
    """For `statistics.json`."""
    appendix: list[Section] = field(default_factory=list)
