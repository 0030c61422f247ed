"""A value that the operator measures, and enters on the dial."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace

from pydantic import JsonValue

from devices.messages.commands import Action, Command
from devices.visit.step import Step


@dataclass(frozen=True)
class Dial:
    title: str
    unit: str
    value: float
    least: float
    most: float
    step: float = 1

    def turned_to(self, value: float) -> "Dial":
        return replace(self, value=min(max(value, self.least), self.most))


class Measurement(Step):
    def __init__(self, stage: str, dial: Dial, keep: Callable[[float], None]) -> None:
        super().__init__(stage, dial.title, f"Keep this {dial.title.lower()}")
        self._dial = dial.turned_to(dial.value)
        self._keep = keep

    @property
    def view(self) -> dict[str, JsonValue]:
        return {"moving": False}

    @property
    def dial(self) -> dict[str, JsonValue]:
        return asdict(self._dial)

    def confirm(self) -> None:
        self._keep(self._dial.value)
        self.done = True

    def take(self, command: Command) -> None:
        if command.action is not Action.ADJUST or command.value is None:
            return super().take(command)
        self._dial = self._dial.turned_to(command.value)
        return None
