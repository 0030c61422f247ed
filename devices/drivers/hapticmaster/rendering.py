"""The requests that make a HapticMaster render effects."""

from devices.drivers.hapticmaster.axes import Axes
from devices.drivers.hapticmaster.wire import number, vector
from devices.effects import Effects

_NAMES = {"damper": "rehabDamper", "spring": "rehabSpring", "biasforce": "rehabBias"}


class Rendering:
    """Remembers what it has asked for. The caller sends every request it is given, or else starts again at `clear`."""

    def __init__(self, axes: Axes, own_inertia_kg: float) -> None:
        self._axes = axes
        self._own_inertia_kg = own_inertia_kg
        self._set: dict[str, str] = {}
        self._rendered: tuple[object, ...] = ()

    def clear(self) -> list[str]:
        self._set, self._rendered = {}, ()
        return ["remove all", *self._differing({"inertia": number(self._own_inertia_kg)})]

    def prepare(self) -> list[str]:
        """Create each effect with no strength."""
        slack = {"rehabSpring maxforce": "0", "rehabSpring dampfactor": "0", "rehabSpring deadband": "0"}
        return [
            *(f"create {kind} {name}" for kind, name in _NAMES.items()),
            *self.change(Effects(), height_m=0),
            *self._differing(slack),
            *(f"set {name} enable" for name in _NAMES.values()),
        ]

    def change(self, effects: Effects, height_m: float) -> list[str]:
        damping = effects.damping_at(height_m)
        if (wanted := (damping, effects.support_n, effects.inertia_kg, effects.spring)) == self._rendered:
            return []
        self._rendered = wanted
        values = {
            "rehabDamper dampcoef": vector((damping, damping, damping)),
            "rehabBias force": vector(self._axes.to_robot((0, 0, effects.support_n))),
            "inertia": number(self._own_inertia_kg + effects.inertia_kg),
        }
        # A spring is placed and capped before it is stiffened. A cap of zero might be read as no cap.
        if (spring := effects.spring) and spring.most_n > 0:
            values["rehabSpring pos"] = vector(self._axes.to_robot(spring.anchor_m))
            values["rehabSpring maxforce"] = number(spring.most_n)
            values["rehabSpring stiffness"] = number(spring.stiffness_n_m)
        else:
            values["rehabSpring stiffness"] = "0"
        return self._differing(values)

    def _differing(self, values: dict[str, str]) -> list[str]:
        requests = [f"set {target} {value}" for target, value in values.items() if self._set.get(target) != value]
        self._set |= values
        return requests
