"""What a therapist's live panel shows of a protocol, beside the muscles."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Gauge:
    """A number that the machine keeps up to date under `key`."""

    key: str
    title: str
    unit: str = ""
    decimals: int = 0
    is_load: bool = False
    """Whether the level sets it, and so is shown under it."""

    @property
    def name(self) -> str:
        """The key without its unit."""
        return self.key.partition("_")[0]


@dataclass(frozen=True)
class Trend:
    """A lane of the timeline: the value under `key` of every event of that kind."""

    kind: str
    key: str
    title: str
    unit: str
    stepped: bool = False


@dataclass(frozen=True)
class LivePanel:
    repetitions: str = "Repetitions"
    repetition_kind: str = "stroke"
    """The event that each repetition logs."""
    level: str | None = "% of the load"
    """What the level measures. None if it cannot be set."""
    gauges: tuple[Gauge, ...] = ()
    trends: tuple[Trend, ...] = ()
    path: Literal["side", "above", "angle"] | None = None
    """How the hand's path is drawn."""
    paced: bool = True
    """False where repetitions a minute would mean nothing."""

    @property
    def shows_load(self) -> bool:
        return any(gauge.is_load for gauge in self.gauges)
