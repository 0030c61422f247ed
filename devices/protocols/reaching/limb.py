"""A simulated arm at shoulder height, whose hand follows the guide a little early or late."""

import math

import numpy as np

from devices.effects import Order
from devices.motion import COLUMNS, FORCE, MOTION_HZ, POSITION, TIME, VELOCITY, Motion
from devices.simulator.model import ROWER, Cue, Model
from devices.simulator.muscles import Shares
from devices.simulator.person import Person

_STEP_S = 1 / MOTION_HZ
_MASS_KG = 5.0  # of the arm and the robot together
_GRIP_N_M, _GRIP_NS_M = 150.0, 35.0  # how firmly the arm goes where it means to
_NUDGE_M, _RESOLVE_S = 0.07, 0.9
_SAG_M = 0.05  # were every fibre tired
_WANDER_M, _WANDER_S = 0.012, 2.0
_STRONGEST_N = 80.0
# The effort of trapezius, anterior deltoid, biceps and triceps for each thing that the arm does.
_HOLDING = np.array([0.23, 0.22, 0.07, 0.03])
_REACHING_PER_M = np.array([0.15, 0.45, -0.15, 0.05])
_PUSHING = np.array([[0.0, 0.3, -0.9, 1.0], [-0.5, 0.6, 0.3, -0.3], [0.6, 0.6, 0.2, 0.0]])  # along x, y and z
_TONE = 0.01


class ReachingArm:
    def __init__(self, person: Person) -> None:
        self._random = np.random.default_rng([person.chance, 2])
        self._lead_m = self._random.uniform(-0.02, 0.03)
        self._strength = math.sqrt(person.strength)
        self._wander_m, self._ahead_m = np.zeros(3), np.zeros(2)
        self._at_m, self._speed_m_s = [0.0] * 3, [0.0] * 3

    def move(self, first_s: float, steps: int, order: Order, cue: Cue | None, tired: Shares) -> tuple[Motion, Shares]:
        motion = np.zeros((steps, len(COLUMNS)))
        motion[:, TIME], motion[:, POSITION] = first_s + _STEP_S * np.arange(steps), self._at_m
        if order.halted or not (cue and "guide" in cue):
            self._speed_m_s = [0.0] * 3
            return motion, np.full((steps, len(_HOLDING)), _TONE)
        effects, aim_m = order.effects, self._aim_m(cue, order, steps * _STEP_S, float(tired.max()))
        spring, damping, mass_kg = effects.spring, effects.damping_ns_m, _MASS_KG + effects.inertia_kg
        anchor_m = spring.anchor_m if spring else self._at_m
        stiffness = (
            min(spring.stiffness_n_m, spring.most_n / (math.dist(anchor_m, self._at_m) or 1e-9)) if spring else 0
        )
        for axis in range(3):
            at_m, speed, rows = self._at_m[axis], self._speed_m_s[axis], []
            for _ in range(steps):
                push_n = _GRIP_N_M * (aim_m[axis] - at_m) + stiffness * (anchor_m[axis] - at_m)
                speed = (speed + _STEP_S * push_n / mass_kg) / (1 + _STEP_S * (_GRIP_NS_M + damping) / mass_kg)
                at_m += _STEP_S * speed
                rows.append((at_m, speed, _GRIP_N_M * (aim_m[axis] - at_m) - _GRIP_NS_M * speed))
            self._at_m[axis], self._speed_m_s[axis] = at_m, speed
            motion[:, [POSITION.start + axis, VELOCITY.start + axis, FORCE.start + axis]] = rows
        reach_m = motion[:, POSITION][:, :1]
        effort = _HOLDING + _REACHING_PER_M * reach_m + motion[:, FORCE] @ _PUSHING / _STRONGEST_N
        return motion, np.clip(effort / self._strength, _TONE, 1)

    def _aim_m(self, cue: Cue, order: Order, duration_s: float, tired: float) -> list[float]:
        kept = math.exp(-duration_s / _WANDER_S)
        self._wander_m = kept * self._wander_m + self._random.normal(0, _WANDER_M * math.sqrt(1 - kept**2), 3)
        way = np.subtract(cue["corners"][(cue["side"] + 1) % 4], cue["corners"][cue["side"]])
        ahead_m = {"wait": _NUDGE_M, "move": self._lead_m - 0.04 * tired}.get(cue["task"], 0.0)
        self._ahead_m += (ahead_m * way / np.linalg.norm(way) - self._ahead_m) * -math.expm1(-duration_s / _RESOLVE_S)
        height_m = order.effects.spring.anchor_m[2] if order.effects.spring else self._at_m[2]
        aim_m = [*(cue["guide"] + self._ahead_m), height_m - _SAG_M * tired]
        return list((aim_m + self._wander_m).tolist())


MODEL = Model(
    ("Trapezius", "Anterior deltoid", "Biceps", "Triceps"),
    1000,
    ReachingArm,
    ROWER.limits.model_copy(update={"stiffness_n_m": 2000, "inertia_kg": 10}),
    cycle_s=0.25,
    tiring=0.13,
    recovering=0.06,
)
