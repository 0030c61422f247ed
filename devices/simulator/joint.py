"""One joint, driven by a flexor and an extensor that tire, against whatever the robot renders."""

import math
from dataclasses import dataclass

import numpy as np

from devices.effects import Compensation, Effects, Order
from devices.motion import COLUMNS, FORCE, MOTION_HZ, POSITION, TIME, VELOCITY, Motion
from devices.simulator.intent import Intent
from devices.simulator.model import Cue
from devices.simulator.muscles import Shares
from devices.simulator.person import Person

_STEP_S = 1 / MOTION_HZ
_GRAVITY = 9.81
_REFLEX_RAD_S = 12.0  # how quickly an error is corrected
_ACTIVATION_S = 0.04
_STIFFNESS_PER_RAD = 3.0  # for each N·m that the two muscles pull against each other
_MOST_STIFFENING = 0.6  # of the muscles' strength
_STIFFENING_S = 0.8
_STIFFENING_PER_SHAKE = 2.4  # both as shares of strength
_TREMOR, _TIRED_TREMOR, _TREMOR_S = 0.015, 0.25, 0.05  # as shares of the torque
_FRICTION_RAD_S = 0.1
_TONE = 0.012


@dataclass(frozen=True)
class Anatomy:
    """Of a person of middling strength. The angle is 0 for a straight elbow or a level wrist."""

    inertia_kg_m2: float
    viscosity_nms_rad: float
    flexor_nm: float
    extensor_nm: float
    range_deg: tuple[float, float]
    weight_nm: float = 0.0
    """Of the limb itself, at 90°."""
    forearm_m: float = 0.0
    """At which a dumbbell is held."""
    shares: tuple[tuple[float, float], ...] = ((1, 0), (0, 1))
    """How much each recorded muscle works in flexion and in extension. The first is a flexor, and the second or
    a later one an extensor."""
    robot_inertia_kg_m2: float = 0.0
    robot_viscosity_nms_rad: float = 0.0
    robot_friction_nm: float = 0.0


class JointLimb:
    """With no `lever_m` there is no robot, and the samples show a hand at rest."""

    def __init__(self, anatomy: Anatomy, lever_m: float | None, person: Person) -> None:
        self._anatomy = anatomy
        self._lever_m = lever_m
        self._strength = person.strength
        self._random = np.random.default_rng([person.chance, 2])
        low_rad, high_rad = np.radians(anatomy.range_deg) * (0.85 + person.reach_m)
        self._intent = Intent((float(low_rad), float(high_rad)), person.stroke_s / 6, self._random)
        self._shares = np.array(anatomy.shares)
        self._movers = self._shares.argmax(axis=0)
        self._angle_rad = self._speed = self._drive_nm = self._stiffening = self._tremor = self._phase = 0.0
        self._best_nm = {1: 0.0, -1: 0.0}

    def move(self, first_s: float, steps: int, order: Order, cue: Cue | None, tired: Shares) -> tuple[Motion, Shares]:
        anatomy, lever_m = self._anatomy, self._lever_m or 1.0
        held = order.halted and self._lever_m is not None
        self._intent.see({} if held or cue is None else cue, self._angle_rad, float(tired.max()))
        load_kg = (cue or {}).get("load_kg", 0)
        fresh_nm = self._strength * np.array([anatomy.flexor_nm, anatomy.extensor_nm])
        left_nm = (fresh_nm * (1 - tired[self._movers])).tolist()
        noise = self._random.normal(0, _TREMOR + _TIRED_TREMOR * float(tired.max()) ** 2, steps).tolist()
        if held:
            self._speed = self._drive_nm = 0.0
            rows = np.tile([self._angle_rad, 0, 0, 0, 0], (steps, 1))
        else:
            rows = np.array([self._step(order.effects, lever_m, load_kg, left_nm, each) for each in noise])
        motion = np.zeros((steps, len(COLUMNS)))
        motion[:, TIME] = first_s + _STEP_S * np.arange(steps)
        if self._lever_m:
            motion[:, [POSITION.start, VELOCITY.start, FORCE.start]] = rows[:, :3] * [lever_m, lever_m, 1 / lever_m]
        return motion, np.minimum(1, _TONE + rows[:, 3:] / fresh_nm @ self._shares.T)

    def _step(
        self, effects: Effects, lever_m: float, load_kg: float, left_nm: list[float], noise: float
    ) -> tuple[float, ...]:
        """The angle, its speed, the torque on the robot, and the torques of flexor and extensor."""
        anatomy, intent, angle, speed = self._anatomy, self._intent, self._angle_rad, self._speed
        cancelled = effects.compensation or Compensation()
        own_inertia = anatomy.inertia_kg_m2 + load_kg * anatomy.forearm_m**2
        inertia = own_inertia + anatomy.robot_inertia_kg_m2 * (1 - cancelled.inertia) + effects.inertia_kg * lever_m**2
        viscosity = anatomy.viscosity_nms_rad + anatomy.robot_viscosity_nms_rad * (1 - cancelled.viscous)
        viscosity += effects.damping_ns_m * lever_m**2
        weight_nm = (anatomy.weight_nm + load_kg * _GRAVITY * anatomy.forearm_m) * math.sin(angle)
        friction_nm = anatomy.robot_friction_nm * (1 - cancelled.coulomb) * math.tanh(speed / _FRICTION_RAD_S)
        intent.step(_STEP_S)

        # A steady field is learnt and met in advance. A shake is too quick for that, so it is met by stiffening.
        expected_nm = weight_nm - _field_nm(effects, lever_m, intent.angle_rad, intent.speed)
        wanted_nm = expected_nm + inertia * intent.acceleration + viscosity * intent.speed
        if intent.push > 0.01:
            best_nm = left_nm[intent.direction < 0] if intent.task == "pull" else self._best_nm[intent.direction]
            wanted_nm = weight_nm + intent.direction * intent.push * best_nm
        self._tremor += (noise * math.sqrt(2 * _TREMOR_S / _STEP_S) - self._tremor) * _STEP_S / _TREMOR_S
        self._drive_nm += (wanted_nm - self._drive_nm) * _STEP_S / _ACTIVATION_S
        shake_nm = effects.oscillation.amplitude_n * lever_m if effects.oscillation else 0.0
        opposed_nm = self._stiffen(shake_nm, min(left_nm))
        stiffness = inertia * _REFLEX_RAD_S**2 + _STIFFNESS_PER_RAD * opposed_nm
        steering_nm = stiffness * (intent.angle_rad - angle) + math.sqrt(stiffness * inertia) * (intent.speed - speed)
        muscle_nm = min(max((self._drive_nm + steering_nm) * (1 + self._tremor), -left_nm[1]), left_nm[0])

        self._phase += 2 * math.pi * _STEP_S * (effects.oscillation.frequency_hz if effects.oscillation else 0)
        outer_nm = _field_nm(effects, lever_m, angle, speed) + shake_nm * math.sin(self._phase) - friction_nm
        self._speed = (speed + _STEP_S * (muscle_nm + outer_nm - weight_nm) / inertia) / (
            1 + _STEP_S * viscosity / inertia
        )
        self._angle_rad += _STEP_S * self._speed
        inner_nm = own_inertia * (self._speed - speed) / _STEP_S + anatomy.viscosity_nms_rad * self._speed
        if (stops := effects.stops) and not stops.low_m <= self._angle_rad * lever_m <= stops.high_m:
            self._angle_rad = min(max(self._angle_rad * lever_m, stops.low_m), stops.high_m) / lever_m
            self._speed = inner_nm = 0.0
        applied_nm = muscle_nm - weight_nm - inner_nm
        if intent.task == "pull":
            self._best_nm[intent.direction] = max(self._best_nm[intent.direction], intent.direction * applied_nm)
        return self._angle_rad, self._speed, applied_nm, opposed_nm + max(0, muscle_nm), opposed_nm + max(0, -muscle_nm)

    def _stiffen(self, shake_nm: float, left_nm: float) -> float:
        """The torque with which the two muscles pull against each other."""
        if self._intent.task == "stiffen":
            wanted, lag_s = _MOST_STIFFENING, _STIFFENING_S / 4
        elif self._intent.task == "track":
            wanted, lag_s = min(_MOST_STIFFENING, 0.02 + _STIFFENING_PER_SHAKE * shake_nm / left_nm), _STIFFENING_S
        else:
            wanted, lag_s = 0.0, _STIFFENING_S / 4
        self._stiffening += (wanted - self._stiffening) * _STEP_S / lag_s
        return self._stiffening * left_nm


def _field_nm(effects: Effects, lever_m: float, angle_rad: float, speed_rad_s: float) -> float:
    force_n = effects.support_n
    if spring := effects.spring:
        pull_n = spring.stiffness_n_m * (spring.anchor_m[0] - angle_rad * lever_m)
        force_n += min(max(pull_n, -spring.most_n), spring.most_n)
    if effects.load:
        force_n -= effects.load.resistance_n(speed_rad_s * lever_m)
    return force_n * lever_m
