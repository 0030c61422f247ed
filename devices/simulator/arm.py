"""A hand that rows an ellipse against the robot."""

import math

import numpy as np

from devices.effects import Order
from devices.motion import MOTION_HZ, Motion
from devices.simulator.muscles import Shares
from devices.simulator.person import Person

_STEP_S = 1 / MOTION_HZ
_PACE_LAG_S = 0.3
_SLOWING = 0.8  # at MVC-Eq a fresh hand takes 1.8 times as long
_ARM_WEIGHT_N = 16.0  # as felt at the hand
# The effort of biceps, anterior deltoid and middle deltoid in each part of the task.
_PULLING = np.array([[0.90], [0.45], [0.55]])
_HOLDING = np.array([[0.06], [0.11], [0.09]])
_SWINGING = np.array([[0.00], [0.08], [0.04]])
_TONE = 0.01


class Arm:
    def __init__(self, person: Person) -> None:
        self._person = person
        self._angle = 0.0
        self._pace = 0.0  # rad/s
        self._free_pace = 2 * math.pi / person.stroke_s
        self._strongest_n = person.mvc_eq_ns_m * person.reach_m * self._free_pace / (1 + _SLOWING)

    def move(self, first_s: float, steps: int, order: Order, *, rowing: bool, tired: float) -> tuple[Motion, Shares]:
        """Returns the robot's samples, and each muscle's effort at each of them."""
        reach_m, dip_m = self._person.reach_m, self._person.dip_m
        slowing = _SLOWING * (1 + tired) / self._person.mvc_eq_ns_m
        holding = max(0.0, 1 - order.effects.support_n / _ARM_WEIGHT_N) if rowing else 0.0
        damping_at, angle, pace = order.effects.damping_at, self._angle, 0.0 if order.halted else self._pace
        free_pace = self._free_pace if rowing and not order.halted else 0.0
        path: list[float] = []
        for _ in range(steps):
            angle += pace * _STEP_S
            damping = damping_at(-dip_m * math.sin(angle))
            pace += (free_pace / (1 + slowing * damping) - pace) * (_STEP_S / _PACE_LAG_S)
            path += angle, pace, damping
        self._angle, self._pace = angle, pace

        angles, paces, dampings = np.array(path).reshape(-1, 3).T
        sine, cosine, still = np.sin(angles), np.cos(angles), np.zeros(steps)
        vx, vz = -reach_m * sine * paces, -dip_m * cosine * paces
        t_s = first_s + _STEP_S * np.arange(steps)
        motion = [t_s, reach_m * cosine, still, -dip_m * sine, vx, still, vz, dampings * vx, still, dampings * vz]
        pulling = dampings * np.hypot(vx, vz) / self._strongest_n
        swinging = np.maximum(0.0, vx) / (reach_m * self._free_pace)
        effort = _TONE + _PULLING * pulling + _HOLDING * holding + _SWINGING * swinging
        return np.array(motion).T, np.minimum(1.0, effort).T


class RowingLimb:
    """Rows whenever it is shown a scene."""

    def __init__(self, person: Person) -> None:
        self._arm = Arm(person)

    def move(self, first_s: float, steps: int, order: Order, cue: object, tired: Shares) -> tuple[Motion, Shares]:
        return self._arm.move(first_s, steps, order, rowing=cue is not None, tired=float(tired.max()))
