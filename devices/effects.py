"""What a protocol may ask a robot to render. The robot's own servo does the rendering."""

import math
from dataclasses import dataclass
from enum import StrEnum


class Effect(StrEnum):
    DAMPER = "damper"
    SPRING = "spring"
    BIAS_FORCE = "bias force"
    INERTIA = "inertia"
    OSCILLATION = "oscillation"
    LOAD = "direction-dependent load"
    END_STOPS = "end stops"
    AXIS_LOCK = "axis lock"
    COMPENSATION = "friction and inertia compensation"


@dataclass(frozen=True)
class Spring:
    """Draws the hand toward `anchor_m` from any direction, with at most `most_n`."""

    anchor_m: tuple[float, float, float]
    stiffness_n_m: float
    most_n: float


@dataclass(frozen=True)
class Surface:
    """A height above which the damper gives way to a lighter one, blended over `blend_m` around it."""

    height_m: float
    blend_m: float
    above_ns_m: float


@dataclass(frozen=True)
class Oscillation:
    """A sine of force along x. `share` turns it down from one moment to the next, inside the ramped `most_n`."""

    most_n: float
    frequency_hz: float
    share: float = 1.0

    @property
    def amplitude_n(self) -> float:
        return self.share * self.most_n


@dataclass(frozen=True)
class Load:
    """Resists movement along x, each way with a force of its own. It is nothing at rest, so it cannot drive a limb."""

    rising_n: float
    falling_n: float
    blend_m_s: float

    def resistance_n(self, speed_m_s: float) -> float:
        """It has the sign of the speed, and acts against it."""
        return (self.rising_n if speed_m_s > 0 else self.falling_n) * math.tanh(speed_m_s / self.blend_m_s)


@dataclass(frozen=True)
class EndStops:
    """Walls on x. They give back only what the patient applies."""

    low_m: float
    high_m: float


@dataclass(frozen=True)
class Compensation:
    """The shares of its own dry friction, viscous friction and inertia that the robot cancels."""

    coulomb: float = 0.0
    viscous: float = 0.0
    inertia: float = 0.0


@dataclass(frozen=True)
class Effects:
    """A robot that turns one joint shows it as a hand on x, at the end of its lever. Flexion is positive."""

    damping_ns_m: float = 0.0
    surface: Surface | None = None
    support_n: float = 0.0
    """Upward. On a one-joint rig, toward a rising angle."""
    spring: Spring | None = None
    inertia_kg: float = 0.0
    """Added to the robot's own, which its driver's settings give."""
    oscillation: Oscillation | None = None
    load: Load | None = None
    stops: EndStops | None = None
    axis_lock: bool = False
    """Holds every other axis of the robot where it is."""
    compensation: Compensation | None = None

    def damping_at(self, height_m: float) -> float:
        surface = self.surface
        if surface is None or (above := 0.5 + (height_m - surface.height_m) / surface.blend_m) <= 0:
            return self.damping_ns_m
        if above >= 1:
            return surface.above_ns_m
        return self.damping_ns_m + above * (surface.above_ns_m - self.damping_ns_m)


@dataclass(frozen=True)
class Order:
    """What the safety gate lets through. When `halted`, the robot enters its stop state, then clears its effects."""

    halted: bool
    effects: Effects = Effects()


HALT = Order(halted=True)
