"""Finds a recording's angle, torque, position and force by their names, and brings them to SI units at 100 Hz."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analytics.readers.column import words_in
from analytics.recording import Channel, Recording
from analytics.spectrum import Values
from devices.motion import MOTION_HZ
from devices.trigger import first_rise_s, is_trigger

_SAME_LENGTH_S = 0.05


@dataclass(frozen=True)
class _Quantity:
    units: Mapping[str, float]
    """What to multiply by, for each unit as a pattern."""
    guesses: tuple[tuple[float, str], ...]
    """With no unit given: the first whose span is not exceeded."""

    def scale(self, unit: str) -> float | None:
        return next((scale for pattern, scale in self.units.items() if re.fullmatch(pattern, unit.casefold())), None)


_ANGLE = _Quantity({r"rad(ians?)?": 1, r"°|deg(rees?)?": math.pi / 180}, ((2 * math.pi, "rad"), (math.inf, "degrees")))
_TORQUE = _Quantity({r"n[ .·*-]?m": 1, r"n[ .·*-]?mm|mn[ .·*-]?m": 1e-3}, ((math.inf, "N·m"),))
_LENGTH = _Quantity({"m": 1, "cm": 0.01, "mm": 1e-3}, ((2, "m"), (math.inf, "mm")))
_FORCE = _Quantity({r"n|newtons?": 1}, ((math.inf, "N"),))
_JOINT = {
    "target_rad": (r"(?!.*\b(torque|moment|force))(.* )?target( .*)?", _ANGLE),
    "angle_rad": (r"(?!.*\b(target|velocity|speed))(.* )?(angle|theta|gonio\w*)( .*)?", _ANGLE),
    "torque_nm": (r"(?!.*\btarget)(.* )?(torque|moment|tau)( .*)?", _TORQUE),
}
_HAND = {
    **{f"{axis}_m": (rf"((hand|pos|position) ?)?{axis}( pos| position)?", _LENGTH) for axis in "xyz"},
    **{f"f{axis}_n": (rf"(f|force) ?{axis}|{axis} force", _FORCE) for axis in "xyz"},
}


@dataclass(frozen=True)
class Kinematics:
    signals: dict[str, Values]
    cautions: list[str]


def kinematics_of(recording: Recording, at_s: Values, *, joint: bool) -> Kinematics:
    """At those times on the EMG's clock."""
    others = [channel for channel in recording.channels if not channel.emg]
    signals, cautions = {}, []
    for name, (pattern, quantity) in (_JOINT if joint else _HAND).items():
        fitting = [(channel, unit) for channel in others if (unit := _unit_if(channel, pattern, quantity)) is not None]
        for channel, stated in fitting:
            if not (unit := stated):
                span = np.ptp(channel.samples[np.isfinite(channel.samples)])
                unit = next(unit for most, unit in quantity.guesses if span <= most)
                cautions.append(f"The channel for {name} gives no unit, so it was taken to be in {unit}.")
            if (scale := quantity.scale(unit)) is None:
                cautions.append(f"The channel for {name} was left out: its unit cannot be converted.")
                continue
            if channel is not fitting[-1][0]:
                cautions.append(f"Several channels could be {name}, and the first was used. Rename any that is not.")
            if late_s := _began_s(channel, recording):
                cautions.append(f"The robot's record was taken to begin at the trigger, {late_s:.2f} s in.")
            signals[name] = scale * _resampled(channel, at_s - late_s)
            break
    return Kinematics(signals, cautions)


def _unit_if(channel: Channel, pattern: str, quantity: _Quantity) -> str | None:
    """None unless it has samples and is so named. The unit may end the name, as in `angle_deg` or `angleDeg`."""
    words, unit = words_in(channel.name), channel.unit or ""
    # A name is parted at its capitals only as a last resort, or `mNm` would be read as `Nm`.
    for parts in (re.findall(r"[^\W_]+", channel.name), words):
        if len(parts) > 1 and quantity.scale(parts[-1]):
            words, unit = words_in(" ".join(parts[:-1])), unit or parts[-1]
            break
    if quantity is _ANGLE and quantity.scale(unit):
        words = ["angle" if word in ("position", "pos") else word for word in words]
    return unit if re.fullmatch(pattern, " ".join(words)) and np.isfinite(channel.samples).any() else None


def _began_s(channel: Channel, recording: Recording) -> float:
    """A channel that is shorter than the EMG was recorded by another device, from the trigger's first rise."""
    spare_s = max(each.duration_s for each in recording.emg) - channel.duration_s
    trigger = next((each for each in recording.channels if is_trigger(each.name)), None)
    rise_s = trigger and first_rise_s(trigger.samples, trigger.rate_hz)
    return rise_s if rise_s and spare_s > _SAME_LENGTH_S and rise_s <= spare_s + _SAME_LENGTH_S else 0.0


def _resampled(channel: Channel, at_s: Values) -> Values:
    """A faster channel is averaged over each hundredth of a second first."""
    samples, width = channel.samples, round(channel.rate_hz / MOTION_HZ) // 2 * 2 + 1
    if 1 < width <= len(samples):
        samples = np.convolve(np.pad(samples, width // 2, "edge"), np.full(width, 1 / width), "valid")
    taken_s = np.arange(len(samples)) / channel.rate_hz
    inside = (at_s > -1 / MOTION_HZ) & (at_s < channel.duration_s + 1 / MOTION_HZ)
    return np.where(inside, np.interp(at_s, taken_s, samples), np.nan)
