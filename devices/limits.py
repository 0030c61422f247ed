"""The ceilings of a rig, and the lower ones of a participant."""

import math
from typing import Self

from pydantic import model_validator

from analytics.errors import InputError
from analytics.parameters import Parameters, parameter

Vector = tuple[float, float, float]


class PersonalLimits(Parameters):
    """A participant's own limits. They can lower a rig's ceilings, never raise them."""

    damping_ns_m: float | None = parameter(None, "Highest damping", "Leave empty for the rig's.", unit="N·s/m", gt=0)
    force_n: float | None = parameter(None, "Highest force", "Leave empty for the rig's.", unit="N", gt=0)
    range_m: float | None = parameter(
        None, "Range", "How far the hand may go from the middle of the rig's workspace.", unit="m", gt=0
    )


class Limits(Parameters):
    """Set in `rig.toml`. The ceilings have no defaults: only the person who knows the robot can choose them."""

    damping_ns_m: float = parameter(..., "Damping ceiling", "No damper is stronger.", unit="N·s/m", gt=0)
    force_n: float = parameter(..., "Force ceiling", "On all effects together.", unit="N", gt=0)
    speed_m_s: float = parameter(..., "Speed ceiling", "A faster hand stops the robot.", unit="m/s", gt=0)
    workspace_min_m: Vector = parameter(..., "Workspace from", "A hand outside the box stops the robot.", unit="m")
    workspace_max_m: Vector = parameter(..., "Workspace to", "The box's opposite corner.", unit="m")
    range_m: float | None = parameter(None, "Range", "From the middle of the workspace.", unit="m", gt=0)
    torque_nm: float | None = parameter(None, "Torque ceiling", "Needed where a joint turns.", unit="N·m", gt=0)
    stiffness_n_m: float = parameter(0, "Stiffness ceiling", "No spring is stiffer.", unit="N/m", ge=0)
    inertia_kg: float = parameter(0, "Inertia ceiling", "No more mass is added.", unit="kg", ge=0)
    resting_damping_ns_m: float = parameter(5, "Resting damping", "In pauses and breaks.", unit="N·s/m", ge=0)
    rise_s: float = parameter(1, "Rise", "Any rise in an effect takes this long.", unit="s", ge=0.1, le=10)
    fall_s: float = parameter(0.2, "Fall", "Any fall in resistance takes this long.", unit="s", gt=0, le=1)
    support_fade_s: float = parameter(2, "Support fade", "Arm support fades over this long.", unit="s", ge=0.5, le=10)
    emg_timeout_s: float = parameter(0.5, "EMG timeout", "Silence that counts as lost EMG.", unit="s", ge=0.3, le=2)
    stall_s: float = parameter(0.5, "Stall", "A loop or robot silent for this long is a fault.", unit="s", ge=0.3, le=2)

    @model_validator(mode="after")
    def _workspace_has_room(self) -> Self:
        if any(low >= high for low, high in zip(self.workspace_min_m, self.workspace_max_m, strict=True)):
            raise ValueError("workspace_min_m must be under workspace_max_m on every axis")
        return self

    def for_lever(self, lever_m: float | None) -> Self:
        """With the torque ceiling as a ceiling on the force at the hand, which is what the gate holds."""
        if lever_m is None:
            return self
        if self.torque_nm is None:
            raise InputError("a robot that turns a joint does not start without torque_nm in [limits]")
        return self.model_copy(update={"force_n": min(self.force_n, self.torque_nm / lever_m)})

    def narrowed(self, personal: PersonalLimits) -> Self:
        asked = personal.model_dump(exclude_none=True)
        return self.model_copy(
            update={name: min(value, getattr(self, name) or math.inf) for name, value in asked.items()}
        )
