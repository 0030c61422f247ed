"""A session as the journal and the server keep it: numbered records, each a fraction of a second long."""

import hashlib
from enum import StrEnum
from typing import Any, Literal, Self

import msgpack
from pydantic import Field, JsonValue

from analytics.monitor import LimbState, Reading
from analytics.quality import Quality
from devices.messages.commands import Command
from devices.messages.message import Message
from devices.messages.plan import Opening, SessionId

_COUNT = Field(0, ge=0, lt=2**31)


class Phase(StrEnum):
    PREPARING = "preparing"
    WAITING = "waiting"
    ACTIVE = "active"
    BREAK = "break"
    PAUSED = "paused"
    ENDED = "ended"


class Ending(StrEnum):
    COMPLETED = "completed"
    FATIGUE_REPORTS = "fatigue_reports"
    TIME_LIMIT = "time_limit"
    STOPPED = "stopped"
    RECORDING_ENDED = "recording_ended"
    FAULT = "fault"


class Event(Message):
    """Something that happened `t` active seconds into a session. `text` says it in plain words, if it needs saying."""

    number: int = _COUNT
    t: float
    kind: str = Field(max_length=40)
    text: str = ""
    data: dict[str, JsonValue] = {}

    def as_json(self) -> dict[str, Any]:
        return {**self.data, "number": self.number, "t": self.t, "kind": self.kind, "text": self.text}


class MuscleWindow(Message):
    quality: Quality
    state: str
    mdf_hz: float | None
    mnf_hz: float | None
    rms: float | None
    low_band_power: float | None
    clipped_share: float
    lower_hz: float | None
    upper_hz: float | None
    baseline_hz: float | None = None
    drop_percent: float | None = None
    work_hz: tuple[float, ...] = ()
    work_rms: float | None = None


class Window(Message):
    """The features and verdicts of the window that ended `t` active seconds into a session."""

    number: int = _COUNT
    t: float
    muscles: tuple[MuscleWindow, ...]

    @classmethod
    def of(cls, reading: Reading, t: float) -> Self:
        muscles = tuple(MuscleWindow(**vars(m.features), **vars(m.verdict)) for m in reading.muscles)
        return cls(number=reading.number, t=t, muscles=muscles)


class Request(Message):
    """Something that waits for a confirmation at the rig."""

    id: str
    text: str


class Status(Message):
    """How a session stands at the end of a record."""

    phase: Phase = Phase.WAITING
    ended: Ending | None = None
    notice: str = ""
    """Why it is paused or has ended."""
    step: str = ""
    """The title of the visit's step, before and after the exercise."""
    pain: bool = False
    active_s: float = 0
    repetitions: int = 0
    limb: LimbState = LimbState.BASELINE
    level_percent: float | None = None
    damping_ns_m: float = 0
    """As the robot has it now, after ceilings and ramps."""
    support_n: float = 0
    robot_halted: bool = True
    break_left_s: float | None = None
    request: Request | None = None
    quality: tuple[Quality, ...] = ()
    gauges: dict[str, float] = {}
    """The numbers of the protocol's live panel."""
    events: int = _COUNT
    """How many there have been."""


class Record(Message):
    """The inputs of some control cycles, and what came of them. `devices.trace` knows the layout of the arrays."""

    version: Literal[1] = 1
    session: SessionId
    number: int = _COUNT
    opening: Opening | None = None
    """In the first record only."""
    cycles: bytes = b""
    emg: bytes = b""
    motion: bytes = b""
    commands: tuple[tuple[int, Command], ...] = ()
    """Each with the index of its cycle within this record."""
    events: tuple[Event, ...] = ()
    windows: tuple[Window, ...] = ()
    envelope: tuple[tuple[float, ...], ...] = ()
    status: Status
    last: bool = False
    checksum: str = ""
    """In the last record only: the `chain` of all before it, as the journal wrote them."""

    @classmethod
    def fault(cls, session: str, notice: str, number: int = 0, status: Status | None = None) -> Self:
        """The last record of a session that cannot end itself. `status` is the last that is known."""
        status = status or Status()
        if status.ended:
            at_rest = status.model_copy(update={"step": "", "request": None})
            return cls(session=session, number=number, status=at_rest, last=True)
        event = Event(number=status.events, t=status.active_s, kind="ended", text=notice, data={"ended": "fault"})
        kept = status.model_dump(include={"active_s", "repetitions", "limb", "level_percent"})
        ended = Status(phase=Phase.ENDED, ended=Ending.FAULT, notice=notice, events=status.events + 1, **kept)
        return cls(session=session, number=number, events=(event,), status=ended, last=True)

    def pack(self) -> bytes:
        fields = self.model_dump(mode="json", exclude=set(_BINARY))
        return bytes(msgpack.packb(fields | {name: getattr(self, name) for name in _BINARY}))

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        return cls.model_validate(msgpack.unpackb(packed))


def chain(checksum: str, packed: bytes) -> str:
    """The checksum of a session's records, given that of all before this one, or "" for the first."""
    return hashlib.sha256(checksum.encode() + packed).hexdigest()


_BINARY = ("cycles", "emg", "motion")
