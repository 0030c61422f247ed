"""Refuses, before anything moves, a rig whose ceilings would clip what a protocol asks for."""

from collections.abc import Iterable

from analytics.errors import InputError
from devices.limits import Vector
from devices.messages.plan import Opening
from devices.safety import outside

_CEILINGS = {
    "force_n": ("force", "N"),
    "stiffness_n_m": ("stiffness", "N/m"),
    "damping_ns_m": ("damping", "N·s/m"),
    "inertia_kg": ("inertia", "kg"),
    "speed_m_s": ("speed", "m/s"),
}


def require(opening: Opening, **needed: float) -> None:
    """Each keyword is a field of `Limits`."""
    for name, value in needed.items():
        if (ceiling := getattr(opening.limits, name)) < value * (1 - 1e-9):
            what, unit = _CEILINGS[name]
            if name == "force_n" and (lever_m := opening.lever_m):
                what, unit, ceiling, value = "torque", "N·m", ceiling * lever_m, value * lever_m
            raise InputError(
                f"{opening.plan.protocol} needs a {what} of {value:.3g} {unit}, "
                f"and the ceiling for this rig and participant is {ceiling:.3g} {unit}"
            )


def require_room(opening: Opening, what: str, points_m: Iterable[Vector]) -> None:
    if any(outside(opening.limits, [point]) for point in points_m):
        raise InputError(f"{what} does not fit the workspace of this rig and the range of this participant")
