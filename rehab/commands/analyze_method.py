"""What `rehab analyze` does with recordings: the fatigue analysis, and a protocol's own if one is named."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

from analytics.analysis import Analysis, analyze
from analytics.errors import InputError
from analytics.filters import Mains
from analytics.readers import join_recordings
from analytics.recording import Recording
from devices.importing import capture_of
from devices.protocols import find_protocol
from devices.protocols.one_page import outcomes_table
from devices.protocols.protocol import Preset, Protocol
from devices.protocols.results import Results


@dataclass(frozen=True)
class Method:
    mains_hz: Mains
    join: bool
    protocol: Protocol | None = None
    arm: str | None = None

    @classmethod
    def chosen(cls, mains_hz: Mains, join: bool, name: str | None, arm: str | None) -> Self:
        if name is None:
            if arm is not None:
                raise InputError("--arm names an arm of a protocol; give one with --protocol NAME")
            return cls(mains_hz, join)
        protocol = find_protocol(name)
        return cls(mains_hz, join, protocol, None if arm is None else protocol.choose_arm(arm))

    @property
    def title(self) -> str:
        if not self.protocol:
            return "Fatigue, by median frequency"
        return f"{self.protocol.title} ({_preset(self.protocol).title})" + (f", arm {self.arm}" if self.arm else "")

    def apply(self, files: Sequence[str], recordings: Sequence[Recording]) -> "Analysed":
        whole, protocol = join_recordings(recordings) if self.join else recordings[0], self.protocol
        fatigue = analyze(whole, self.mains_hz, needs_baseline=not protocol or protocol.needs_baseline)
        if not protocol:
            return Analysed(files, self, fatigue, Results(), whole.simulated)
        capture = capture_of(recordings, protocol, self.mains_hz, self.arm)
        results = protocol.analyse(protocol.parse(_preset(protocol).parameters), capture)
        return Analysed(files, self, fatigue, results, whole.simulated)


@dataclass(frozen=True)
class Analysed:
    files: Sequence[str]
    method: Method
    fatigue: Analysis
    results: Results
    """The protocol's."""
    simulated: bool

    def as_json(self) -> dict[str, Any]:
        if not (protocol := self.method.protocol):
            return self.fatigue.as_json()
        own = self.results.model_dump(include={"outcomes", "findings", "cautions"})
        return {**self.fatigue.as_json(), "protocol": protocol.name, **own}

    def lines(self) -> Iterator[str]:
        """The protocol's results, for a terminal."""
        if protocol := self.method.protocol:
            yield self.method.title
            yield from (f"  {finding}" for finding in self.results.findings)
            yield from (f"  Caution: {caution}" for caution in self.results.cautions)
            yield from (f"  {title}: {value}" for title, value in outcomes_table(protocol, self.results.outcomes).rows)


def _preset(protocol: Protocol) -> Preset:
    return next(iter(protocol.presets.values()))
