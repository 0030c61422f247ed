"""Between the robot's axes and this project's."""

from typing import Literal

from devices.limits import Vector

Axis = Literal["x", "-x", "y", "-y", "z", "-z"]


class Axes:
    """Built from the robot's axes that point away from the patient, to their left, and up."""

    def __init__(self, names: tuple[Axis, Axis, Axis]) -> None:
        self._axes = [("xyz".index(name[-1]), -1 if name.startswith("-") else 1) for name in names]
        if len({index for index, _ in self._axes}) < 3:
            raise ValueError("name each of x, y and z once")

    def from_robot(self, theirs: Vector) -> Vector:
        (x, x_sign), (y, y_sign), (z, z_sign) = self._axes
        return x_sign * theirs[x], y_sign * theirs[y], z_sign * theirs[z]

    def to_robot(self, ours: Vector) -> Vector:
        theirs = {index: sign * value for (index, sign), value in zip(self._axes, ours, strict=True)}
        return theirs[0], theirs[1], theirs[2]
