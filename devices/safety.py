"""The gate that every force passes. Pure: it has no clock and no I/O."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from devices.effects import HALT, Effects, Order, Spring, Surface
from devices.joint_gate import JointGate
from devices.limits import Limits, Vector
from devices.motion import FORCE, POSITION, VELOCITY, Motion
from devices.ramp import Ramp, within

__all__ = ["Ramp", "SafetyGate", "outside"]


class SafetyGate:
    """Turns what a protocol wants into what the robot may do. It starts halted, and only `release` ends that."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._speed_m_s = 0.0
        self._x_m = self._force_n = 0.0
        self._silent_s = 0.0
        self.halt()

    @property
    def keeps_support(self) -> bool:
        return self._kept_support_n > 0

    def halt(self) -> None:
        self.order = HALT
        self._damping, self._above, self._support = Ramp(), Ramp(), Ramp()
        self._stiffness, self._pull, self._inertia = Ramp(), Ramp(), Ramp()
        self._surface: Surface | None = None
        self._kept_support_n = 0.0
        self._joint = JointGate(self.limits)

    def release(self) -> None:
        """Leave the stop state. Only a confirmation at the rig may lead here."""
        self.order = replace(self.order, halted=False)

    def release_support(self) -> None:
        self._kept_support_n = 0.0

    def inspect(self, motion: Motion, elapsed_s: float) -> str | None:
        """Look at the robot's newest samples. Returns why it must stop, if it must."""
        self._silent_s = 0.0 if len(motion) else self._silent_s + elapsed_s
        if len(motion) and np.isfinite(motion[-1]).all():
            self._x_m, self._force_n = float(motion[-1, POSITION.start]), float(motion[-1, FORCE.start])
        if self.order.halted:
            return None
        if elapsed_s > self.limits.stall_s:
            return f"The control loop stalled for {elapsed_s:.1f} s."
        if self._silent_s > self.limits.stall_s:
            return "The robot stopped sending its position."
        if not len(motion):
            return None
        if not np.isfinite(motion).all():
            return "The robot sent a value that is not a number."
        self._speed_m_s = math.sqrt((motion[:, VELOCITY] ** 2).sum(axis=1).max())
        if self._speed_m_s > self.limits.speed_m_s:
            return f"The handle moved at {self._speed_m_s:.2f} m/s, over the limit of {self.limits.speed_m_s:g} m/s."
        return outside(self.limits, motion[:, POSITION])

    def step(self, wanted: Effects | None, elapsed_s: float) -> Order:
        """`wanted` is None while nobody exercises: resistance then falls to rest, and arm support stays."""
        if self.order.halted:
            return self.order
        limits = self.limits
        if wanted is None:
            wanted = Effects(limits.resting_damping_ns_m, support_n=self._kept_support_n)
        if wanted.surface and _is_sound(wanted.surface):
            self._surface = wanted.surface
        self._kept_support_n = within(wanted.support_n, limits.force_n)
        support_n = self._support.step(self._kept_support_n, elapsed_s, limits.rise_s, limits.support_fade_s)
        support_n = min(support_n, limits.force_n)

        def ramped(ramp: Ramp, target: float, ceiling: float) -> float:
            return min(ceiling, ramp.step(within(target, ceiling), elapsed_s, limits.rise_s, limits.fall_s))

        asked = wanted.spring if wanted.spring and all(map(math.isfinite, wanted.spring.anchor_m)) else None
        stiffness_n_m = ramped(self._stiffness, asked.stiffness_n_m if asked else 0, limits.stiffness_n_m)
        pull_n = min(ramped(self._pull, asked.most_n if asked else 0, limits.force_n), limits.force_n - support_n)
        anchor_m = self._anchor(asked, elapsed_s)
        spring = Spring(anchor_m, stiffness_n_m, pull_n) if anchor_m and stiffness_n_m and pull_n else None

        spare_n = max(0.0, limits.force_n - support_n - (pull_n if spring else 0))
        oscillation = self._joint.oscillation(wanted.oscillation, spare_n, elapsed_s)
        spare_n -= oscillation.most_n if oscillation else 0
        load = self._joint.load(wanted.load, spare_n, elapsed_s)
        spare_n -= max(load.rising_n, load.falling_n) if load else 0

        # A damper's force grows with speed, so the force ceiling is a damping ceiling that moves. It is not ramped.
        most_ns_m = spare_n / max(self._speed_m_s, 1e-9)
        above_ns_m = wanted.surface.above_ns_m if wanted.surface else wanted.damping_ns_m
        below = min(most_ns_m, ramped(self._damping, wanted.damping_ns_m, limits.damping_ns_m))
        above = min(most_ns_m, ramped(self._above, above_ns_m, limits.damping_ns_m))
        surface = self._surface and Surface(self._surface.height_m, self._surface.blend_m, above)
        inertia_kg = ramped(self._inertia, wanted.inertia_kg, limits.inertia_kg)
        stops = self._joint.stops(wanted.stops, self._x_m, self._force_n)
        compensation = self._joint.compensation(wanted.compensation, elapsed_s)
        effects = Effects(
            below, surface, support_n, spring, inertia_kg, oscillation, load, stops, wanted.axis_lock, compensation
        )
        self.order = Order(halted=False, effects=effects)
        return self.order

    def _anchor(self, asked: Spring | None, elapsed_s: float) -> Vector | None:
        """Kept inside the workspace, and moved no faster than a hand may be: a leap would be a sudden pull."""
        held = self.order.effects.spring
        if asked is None:
            return held.anchor_m if held else None
        target = np.clip(asked.anchor_m, self.limits.workspace_min_m, self.limits.workspace_max_m)
        if held and (away_m := math.dist(target, held.anchor_m)) > (reach_m := self.limits.speed_m_s * elapsed_s):
            target = held.anchor_m + (target - held.anchor_m) * reach_m / away_m
        x_m, y_m, z_m = target.tolist()
        return x_m, y_m, z_m


def outside(limits: Limits, positions_m: ArrayLike) -> str | None:
    """Which limit one of these positions is past, as a sentence."""
    at_m, low, high, range_m = np.asarray(positions_m), limits.workspace_min_m, limits.workspace_max_m, limits.range_m
    if (at_m < low).any() or (at_m > high).any():
        return "The handle left the rig's workspace."
    if range_m and np.linalg.norm(at_m - np.add(low, high) / 2, axis=1).max() > range_m:
        return f"The handle went past the allowed range of {range_m:g} m."
    return None


def _is_sound(surface: Surface) -> bool:
    return math.isfinite(surface.height_m) and 0 < surface.blend_m < math.inf
