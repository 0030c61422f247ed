"""What a protocol tells the simulator: its limb, and the rig that the limb is attached to."""

import math
import typing
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from devices.effects import Order
from devices.limits import Limits
from devices.motion import Motion
from devices.simulator.arm import RowingLimb
from devices.simulator.muscles import Shares
from devices.simulator.person import MUSCLES, Person

Cue = Mapping[str, Any]
"""The scene on the patient's screen. It is all that a simulated person knows of the protocol."""


class Limb(typing.Protocol):
    def move(self, first_s: float, steps: int, order: Order, cue: Cue | None, tired: Shares) -> tuple[Motion, Shares]:
        """The robot's samples, and each muscle's effort at each of them. With no cue, the person rests."""


@dataclass(frozen=True)
class Model:
    muscles: tuple[str, ...]
    rate_hz: float
    limb: Callable[[Person], Limb]
    limits: Limits
    lever_m: float | None = None
    cycle_s: float = 1.0
    """The coarsest control cycle that the protocol can be simulated with."""
    tiring: float = 1.0
    recovering: float = 1.0
    """How fast these muscles tire and recover, against a rower's."""
    sway_uv: float = 0.0
    """A slow artefact from the trembling limb, at full effort."""
    calibrates: bool = True
    """False if the exercise can be run alone, given the person's strength."""
    dialled: Mapping[str, Callable[[Person], float]] = field(default_factory=dict)
    """What the operator would measure, by stage."""


ROWER = Model(
    MUSCLES,
    1200,
    RowingLimb,
    Limits(
        damping_ns_m=800,
        force_n=120,
        speed_m_s=1,
        workspace_min_m=(-0.3, -0.3, -0.2),
        workspace_max_m=(0.3, 0.3, 0.2),
        stall_s=2,
    ),
    calibrates=False,
)


def joint_limits(lever_m: float, torque_nm: float, range_deg: tuple[float, float]) -> Limits:
    low_m, high_m = (math.radians(angle_deg) * lever_m for angle_deg in range_deg)
    return Limits(
        damping_ns_m=2 / lever_m**2,
        force_n=torque_nm / lever_m,
        torque_nm=torque_nm,
        speed_m_s=12 * lever_m,
        workspace_min_m=(low_m, -0.01, -0.01),
        workspace_max_m=(high_m, 0.01, 0.01),
        stiffness_n_m=20 / lever_m**2,
        stall_s=2,
    )
