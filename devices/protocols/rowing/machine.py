"""The rules of the three rowing arms."""

import math

from pydantic import JsonValue

from analytics.monitor import Reading
from devices.effects import Effects, Surface
from devices.engine.log import EventLog
from devices.messages.commands import Refusal
from devices.messages.plan import Opening
from devices.messages.records import Ending
from devices.motion import Motion
from devices.protocols.rowing.boat import Boat
from devices.protocols.rowing.parameters import RowingParameters
from devices.visit.step import Findings


class Rowing:
    def __init__(self, parameters: RowingParameters, opening: Opening, log: EventLog, findings: Findings) -> None:
        self.ending: tuple[Ending, str] | None = None
        self.break_s = 0.0
        self.level_percent = parameters.start_percent
        self._p = parameters
        self._arm = opening.plan.arm
        self._findings = findings
        self._ceiling_ns_m = opening.limits.damping_ns_m
        self._can_lift = opening.lever_m is None
        self._log = log
        self._boat = Boat(parameters.shortest_stroke_m)
        self._trial_ends_s = parameters.trial_s
        self._at_top_since_s: float | None = None
        self._top_trial_rowed = False
        self._fatigued = False
        self._usable = False
        self._supported = False
        self._eased_s = -math.inf
        self._holds_until_s = -math.inf
        self._pressed_at_s = -math.inf
        self._reports = 0

    @property
    def deadline_s(self) -> float:
        return min(self._trial_ends_s, self._p.time_limit_s)

    @property
    def effects(self) -> Effects:
        surface = Surface(self._waterline_m, self._p.blend_m, self._p.air_damping_ns_m)
        return Effects(self._damping_ns_m, surface, self._p.support_n if self._supported else 0.0)

    @property
    def repetitions(self) -> int:
        return self._boat.strokes

    @property
    def scene(self) -> dict[str, JsonValue]:
        return {
            "waterline_m": self._waterline_m,
            "distance_m": self._boat.distance_m,
            "stroke_s": self._p.stroke_s,
            "pacing": self._p.pacing,
        }

    def on_start(self) -> None:
        self._note_level("start", f"Damping {self._damping_ns_m:.0f} N·s/m, {self.level_percent:g}% of MVC-Eq.")
        if not self._can_lift:
            self._log.add("warning", "This robot turns one joint and cannot lift the arm, so it gives no arm support.")

    def on_motion(self, motion: Motion) -> None:
        before = self._boat.strokes
        self._boat.row(motion, self._waterline_m)
        for count in range(before, self._boat.strokes):
            self._log.add("stroke", count=count + 1)

    def on_reading(self, reading: Reading) -> None:
        turned_fatigued = reading.fatigued and not self._fatigued
        self._fatigued, self._usable = reading.fatigued, reading.usable
        if self._arm == "detected" and turned_fatigued:
            self._ease("fatigue")
        self._update_support()

    def on_report(self, at_s: float, who: str) -> None:
        repeated = at_s - self._pressed_at_s <= self._p.same_report_s
        self._pressed_at_s = at_s
        if repeated:
            return
        self._reports += 1
        text = f"Fatigue reported by {who} ({self._reports} of {self._p.most_reports})."
        self._log.add("reported", text, count=self._reports)
        if self._reports >= self._p.most_reports:
            self.ending = Ending.FATIGUE_REPORTS, "That was the last fatigue report that the protocol allows."
        elif self._arm == "reported":
            self._ease("report")
            self._holds_until_s = self._log.now_s + self._p.hold_s
        elif self._arm == "fixed" and not self.break_s:
            self._take_break()

    def on_recovered(self) -> None:
        self._log.add("recovered", "The patient feels recovered.")
        self._holds_until_s = -math.inf

    def on_deadline(self) -> None:
        if self._has_rowed_top_trial():
            self.ending = Ending.COMPLETED, f"A whole trial was rowed at {self._p.top_percent:g}%."
        elif self._log.now_s >= self._p.time_limit_s:
            self.ending = Ending.TIME_LIMIT, "The time limit was reached."
        elif self._arm == "fixed":
            self._take_break()
        else:
            self._trial_ends_s = round(self._trial_ends_s + self._p.trial_s, 6)
            self._end_trial()

    def on_break_over(self) -> None:
        self.break_s = 0.0
        self._trial_ends_s = round(self._log.now_s + self._p.trial_s, 6)
        self._step_up()

    def check_level(self, percent: float) -> None:
        if not self._p.floor_percent <= percent <= self._p.top_percent:
            raise Refusal(f"The level must be between {self._p.floor_percent:g}% and {self._p.top_percent:g}%.")

    def set_level(self, percent: float) -> None:
        self._change_level(percent, "hand")

    @property
    def _mvc_eq_ns_m(self) -> float:
        return self._findings["mvc_eq_ns_m"]

    @property
    def _waterline_m(self) -> float:
        return self._findings.get("waterline_m", self._p.waterline_m)

    @property
    def _damping_ns_m(self) -> float:
        return min(self.level_percent / 100 * self._mvc_eq_ns_m, self._ceiling_ns_m)

    def _has_rowed_top_trial(self) -> bool:
        now_s, since_s = self._log.now_s, self._at_top_since_s
        whole = since_s is not None and now_s >= self._trial_ends_s and round(now_s - since_s, 6) >= self._p.trial_s
        return whole or self._top_trial_rowed

    def _take_break(self) -> None:
        self.break_s = self._p.break_s
        self._at_top_since_s = None if self._at_top_since_s is None else self._log.now_s

    def _end_trial(self) -> None:
        if self._arm == "detected" and self._fatigued:
            if self._log.now_s - self._eased_s > self._p.ease_gap_s:
                self._ease("fatigue", "Still fatigued. ")
        elif self._log.now_s < self._holds_until_s:
            self._log.add("hold", "The level holds after the fatigue report.")
        else:
            self._step_up()

    def _step_up(self) -> None:
        if self._usable:
            self._change_level(self.level_percent + self._p.step_percent, "step", "Next trial. ")
        else:
            self._log.add("hold", "No muscle has a usable signal, so the level does not step up.")

    def _ease(self, cause: str, preface: str = "") -> None:
        self._eased_s = self._log.now_s
        self._change_level(self.level_percent * self._p.ease_factor, cause, preface)

    def _change_level(self, percent: float, cause: str, preface: str = "") -> None:
        percent = min(max(percent, self._p.floor_percent), self._p.top_percent)
        if percent != self.level_percent:
            # A flag at the very end of a trial at the top comes first, yet that trial has been rowed.
            self._top_trial_rowed = self._has_rowed_top_trial()
            before_ns_m, self.level_percent = self._damping_ns_m, percent
            self._note_level(cause, f"{preface}Damping {before_ns_m:.0f} → {self._damping_ns_m:.0f} N·s/m.")
        self._update_support()

    def _note_level(self, cause: str, text: str) -> None:
        self._at_top_since_s = self._log.now_s if self.level_percent == self._p.top_percent else None
        capped = self.level_percent / 100 * self._mvc_eq_ns_m > self._ceiling_ns_m
        if capped:
            text += " That is the ceiling for this rig and participant."
        self._log.add(
            "level", text, percent=self.level_percent, damping_ns_m=self._damping_ns_m, cause=cause, capped=capped
        )

    def _update_support(self) -> None:
        at_floor = self.level_percent == self._p.floor_percent
        offered = self._arm == "detected" and self._can_lift and self._p.support_n > 0
        needed = offered and self._fatigued and (at_floor or self._supported)
        if needed and not self._supported:
            text = f"Fatigued at the lowest level, so the robot supports the arm with {self._p.support_n:g} N."
            self._log.add("support_on", text, support_n=self._p.support_n)
        elif self._supported and not needed:
            self._log.add("support_off", "The arm support fades.")
        self._supported = needed
