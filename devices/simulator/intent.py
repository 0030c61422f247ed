"""What a simulated person means to do with one joint, from the task on their screen."""

import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from devices.simulator.model import Cue

_CURL_DEG = 120
_SETTLING_S = 1.2
_BUILDING_S = 0.4  # for a push to build up


@dataclass(frozen=True)
class _Stroke:
    to_rad: float
    duration_s: float


class Intent:
    """`step` keeps `angle_rad`, `speed` and `acceleration` on a path of half cosines, one after another."""

    def __init__(self, range_rad: tuple[float, float], pace_s: float, random: np.random.Generator) -> None:
        self.task = "relax"
        self.angle_rad = self.speed = self.acceleration = 0.0
        self.direction = 0
        self.push = 0.0
        """The share of their best that they push an end stop with."""
        self._range_rad = range_rad
        self._pace_s = pace_s
        self._random = random
        self._seen: object = None
        self._strokes: deque[_Stroke] = deque()
        self._from_rad = self._gone_s = self._wanted_push = self._target_rad = self._target_speed = 0.0

    def see(self, cue: Cue, at_rad: float, tired: float) -> None:
        task, zero_rad = cue.get("task", "relax"), cue.get("zero_m", 0) / cue.get("lever_m", 1)
        seen = task, cue.get("direction"), cue.get("began_s"), task == "move" and cue["target_deg"]
        target_rad = zero_rad + math.radians(cue.get("target_deg", 0))
        if task == "track" and self.task == task:
            if target_rad != self._from_rad:
                self._from_rad = self._target_rad = target_rad
                self._target_speed = math.radians(cue["target_deg_s"])
        elif seen != self._seen:
            if task != self.task or task in ("pull", "hold"):
                self._strokes.clear()
                self.angle_rad = self._from_rad = self._target_rad = at_rad
                self._gone_s = self._target_speed = self.push = 0.0
            self._seen, self.task, self.direction = seen, task, cue.get("direction", 0)
            self._wanted_push = {"pull": 1.0, "hold": cue.get("target_percent", 0) / 100}.get(task, 0.0)
            self._strokes += self._plan(cue, zero_rad, target_rad, tired)

    def step(self, step_s: float) -> None:
        self.acceleration = 0.0
        if self.task == "track":
            self._target_rad += step_s * self._target_speed
            self.speed = self._target_speed + 8 * (self._target_rad - self.angle_rad)
            self.angle_rad += step_s * self.speed
        elif self._strokes:
            stroke, self._gone_s = self._strokes[0], self._gone_s + step_s
            rate, half_rad = math.pi / stroke.duration_s, (stroke.to_rad - self._from_rad) / 2
            phase = min(math.pi, rate * self._gone_s)
            self.angle_rad = self._from_rad + half_rad * (1 - math.cos(phase))
            self.speed, self.acceleration = half_rad * rate * math.sin(phase), half_rad * rate**2 * math.cos(phase)
            if self._gone_s >= stroke.duration_s - 1e-9:
                self._from_rad, self._gone_s = self._strokes.popleft().to_rad, 0.0
        else:
            self.speed = 0.0
            self.push += step_s / _BUILDING_S * (self._wanted_push - self.push)

    def _plan(self, cue: Cue, zero_rad: float, target_rad: float, tired: float) -> list[_Stroke]:
        miss_rad, (low_rad, high_rad) = self._random.normal(0, 0.012 * (1 + 2 * tired)), self._range_rad
        match self.task:
            case "move":
                duration_s = self._pace_s * (1 + tired) * self._random.lognormal(0, 0.05)
                return [_Stroke(target_rad + math.copysign(abs(miss_rad), cue["target_deg"]), duration_s)]
            case "beat":
                return [_Stroke(target_rad + miss_rad, 0.95 * cue["beat_s"])]
            case "curl":
                return [_Stroke(math.radians(_CURL_DEG) + miss_rad, cue["curl_s"] / 2), _Stroke(0, cue["curl_s"] / 2)]
            case "sweep":
                return [_Stroke(high_rad, 1.5), _Stroke(low_rad, 2.5), _Stroke(0, 1.5)]
            case "pull" | "hold":
                end_deg = cue["high_deg"] if self.direction > 0 else cue["low_deg"]
                return [_Stroke(zero_rad + math.radians(end_deg), _SETTLING_S)]
        return [] if self.task == "track" else [_Stroke(zero_rad, _SETTLING_S)]
