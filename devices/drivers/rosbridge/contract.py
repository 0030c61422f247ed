"""The topics that a rig's node must speak, as docs/drivers.md describes them."""

import json
import math
from dataclasses import astuple, dataclass
from enum import IntEnum
from typing import Any, NamedTuple, Self

from devices.drivers.failures import DeviceError, excerpt
from devices.effects import Compensation, Effect, Effects

LONGEST_MESSAGE = 64 * 1024
_NUMBERS = "std_msgs/msg/Float64MultiArray"

_BASIC_NUMBERS = 8  # of a command to a node that announces nothing more
OPTIONAL = (Effect.OSCILLATION, Effect.LOAD, Effect.END_STOPS, Effect.AXIS_LOCK, Effect.COMPENSATION)
"""A node announces those that it renders as a sum of bits, the first being 1."""


class State(IntEnum):
    STOPPED = 0
    ENABLED = 1
    FAULT = 2
    EMERGENCY_STOP = 3


@dataclass(frozen=True)
class JointEffects:
    """In the order in which a command carries them."""

    damping_nms_rad: float = 0
    stiffness_nm_rad: float = 0
    anchor_rad: float = 0
    most_spring_nm: float = 0
    bias_nm: float = 0
    inertia_kg_m2: float = 0
    oscillation_nm: float = 0
    oscillation_hz: float = 0
    rising_nm: float = 0
    falling_nm: float = 0
    blend_rad_s: float = 1
    stops: bool = False
    low_stop_rad: float = 0
    high_stop_rad: float = 0
    axis_lock: bool = False
    coulomb_share: float = 0
    viscous_share: float = 0
    inertia_share: float = 0

    @classmethod
    def from_hand(cls, effects: Effects, lever_m: float) -> Self:
        spring, oscillation, load, stops = effects.spring, effects.oscillation, effects.load, effects.stops
        cancelled = effects.compensation or Compensation()
        return cls(
            damping_nms_rad=effects.damping_at(0) * lever_m**2,
            stiffness_nm_rad=spring.stiffness_n_m * lever_m**2 if spring else 0,
            anchor_rad=spring.anchor_m[0] / lever_m if spring else 0,
            most_spring_nm=spring.most_n * lever_m if spring else 0,
            bias_nm=effects.support_n * lever_m,
            inertia_kg_m2=effects.inertia_kg * lever_m**2,
            oscillation_nm=oscillation.amplitude_n * lever_m if oscillation else 0,
            oscillation_hz=oscillation.frequency_hz if oscillation else 0,
            rising_nm=load.rising_n * lever_m if load else 0,
            falling_nm=load.falling_n * lever_m if load else 0,
            blend_rad_s=load.blend_m_s / lever_m if load else 1,
            stops=stops is not None,
            low_stop_rad=stops.low_m / lever_m if stops else 0,
            high_stop_rad=stops.high_m / lever_m if stops else 0,
            axis_lock=effects.axis_lock,
            coulomb_share=cancelled.coulomb,
            viscous_share=cancelled.viscous,
            inertia_share=cancelled.inertia,
        )


class Report(NamedTuple):
    sequence: float
    """Of the last command that the node applied."""
    state: State


class Reading(NamedTuple):
    angle_rad: float
    speed_rad_s: float
    torque_nm: float


class Contract:
    def __init__(self, namespace: str, joint: str) -> None:
        self.command_topic = f"{namespace}/command"
        self.state_topic = f"{namespace}/state"
        self.joint_topic = f"{namespace}/joint_state"
        self.joint = joint
        self.optional: frozenset[Effect] = frozenset()
        """Those that the node announced in its newest report."""

    def greeting(self) -> list[str]:
        return [
            json.dumps({"op": "advertise", "topic": self.command_topic, "type": _NUMBERS}),
            json.dumps({"op": "subscribe", "topic": self.state_topic, "type": _NUMBERS}),
            json.dumps({"op": "subscribe", "topic": self.joint_topic, "type": "sensor_msgs/msg/JointState"}),
        ]

    def command(self, sequence: int, effects: JointEffects | None) -> str:
        """With no effects, a stop."""
        data = [float(value) for value in (sequence, effects is not None, *astuple(effects or JointEffects()))]
        if not all(map(math.isfinite, data)):
            raise DeviceError("it was ordered an effect that is not a number")
        data = data if self.optional else data[:_BASIC_NUMBERS]
        return json.dumps({"op": "publish", "topic": self.command_topic, "msg": {"data": data}})

    def parse(self, text: str) -> Report | Reading | None:
        """None for a message that is about something else."""
        try:
            return self._interpret(json.loads(text, parse_int=float))
        except (ValueError, LookupError, TypeError, RecursionError):
            raise DeviceError(f"it sent {excerpt(text)}, which breaks the topic contract") from None

    def _interpret(self, message: Any) -> Report | Reading | None:
        match message:
            case {"op": "status", "level": "error"}:
                raise DeviceError(f"rosbridge reported {excerpt(str(message.get('msg')))}")
            case {"op": "publish", "topic": self.state_topic, "msg": body}:
                sequence, state, *more = map(_finite, body["data"])
                self.optional = _announced(*more)
                return Report(sequence, State(state))  # type: ignore[arg-type]  # 1.0 finds the member 1
            case {"op": "publish", "topic": self.joint_topic, "msg": body} if self.joint in list(body["name"]):
                index = list(body["name"]).index(self.joint)
                return Reading(*(_finite(body[key][index]) for key in ("position", "velocity", "effort")))
            case {"op": str()}:
                return None
        raise ValueError("not a rosbridge message")


def _announced(bits: float = 0.0) -> frozenset[Effect]:
    if bits < 0 or not bits.is_integer():
        raise ValueError("not a sum of bits")
    return frozenset(effect for place, effect in enumerate(OPTIONAL) if int(bits) >> place & 1)


def _finite(value: object) -> float:
    if not (isinstance(value, float) and math.isfinite(value)):
        raise ValueError("not a finite number")
    return value
