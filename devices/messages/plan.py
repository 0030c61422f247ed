"""What a session is set up with: the server's plan, and what the rig adds to it."""

from datetime import date
from enum import StrEnum
from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, Field

from analytics.filters import HIGHEST_RATE_HZ, LOWEST_RATE_HZ, Mains
from devices.limits import Limits, PersonalLimits
from devices.messages.message import Message

MOST_CHANNELS = 64

SessionId = Annotated[str, Field(pattern=r"^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$")]


class Plan(Message):
    """All that a rig needs to run one session. It names the participant by code only."""

    session: SessionId
    participant: str
    protocol: str
    arm: str
    parameters: dict[str, Any] = {}
    mvc_eq_ns_m: float | None = Field(None, gt=0)
    """None for a guided visit, which measures it."""
    title: str = ""
    due: date | None = None
    side: Literal["left", "right"] = "right"
    limits: PersonalLimits = PersonalLimits()
    seed: int = Field(0, ge=0)
    """Chooses the person on a simulated rig."""
    sex: str = Field("", max_length=20)
    """Given only to a protocol whose load depends on it."""
    unattended: bool = False
    """A simulated rig opens it by itself, and its simulated person also plays the operator."""

    @property
    def guided(self) -> bool:
        """A whole visit, from the electrode check to the last form. Otherwise only the exercise."""
        return self.mvc_eq_ns_m is None


class Origin(StrEnum):
    MEASURED = "measured"
    REPLAYED = "replayed"
    SIMULATED = "simulated"


class Signal(Message):
    """What an amplifier delivers."""

    muscles: tuple[str, ...] = Field(min_length=1, max_length=MOST_CHANNELS)
    rate_hz: float = Field(ge=LOWEST_RATE_HZ, le=HIGHEST_RATE_HZ)
    unit: str | None
    origin: Origin


class Opening(Message):
    """With the journalled cycles, this is enough to repeat every decision of a session."""

    plan: Plan
    signal: Signal
    mains_hz: Mains
    limits: Limits
    """The rig's, narrowed by the participant's."""
    simulated_robot: bool
    started_at: AwareDatetime
    lever_m: float | None = Field(None, gt=0)
    """Of a robot that turns a joint."""
