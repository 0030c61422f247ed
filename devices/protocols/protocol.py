"""What a protocol is: a parameter model, a state machine and an analysis. Its scene is in frontend/static/bedside."""

import pkgutil
import typing
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic import JsonValue, ValidationError

from analytics.detectors import DetectionSettings
from analytics.errors import InputError
from analytics.filters import Samples
from analytics.monitor import Reading
from analytics.parameters import Parameters, first_problem, parameter
from analytics.wording import number, p_value, with_unit
from devices.capture import Capture
from devices.effects import Effect, Effects
from devices.engine.log import EventLog
from devices.messages.plan import Opening, Origin
from devices.messages.records import Ending, Event
from devices.motion import Motion
from devices.protocols.cohort import Chapter, Cohort
from devices.protocols.muscles import Role
from devices.protocols.panel import LivePanel
from devices.protocols.results import Outcomes, Results
from devices.simulator.model import ROWER, Model
from devices.trace import Trace
from devices.visit.questions import Questions
from devices.visit.step import Findings, Step

__all__ = ["Listener", "Machine", "Outcomes", "Preset", "Protocol", "ProtocolParameters"]


class ProtocolParameters(Parameters):
    """What every protocol's parameters have in common."""

    settle_s: float = parameter(
        1, "Settling time", "After a break or pause, this much EMG enters no window.", unit="s", ge=0, le=10
    )
    detection: DetectionSettings = parameter(DetectionSettings(), "Fatigue detection", "It runs in every arm.")
    supervised: bool = parameter(
        False, "Needs supervision", "The exercise pauses when no therapist has had the live view open for 10 s."
    )
    questions: Questions = ()


class Machine(typing.Protocol):
    """A protocol's state machine. It has no clock: the log that it was given knows the active time."""

    ending: tuple[Ending, str] | None
    """Set by the machine to end the session, with the reason as a sentence."""
    break_s: float
    """Set by the machine to ask for a break."""
    level_percent: float

    @property
    def deadline_s(self) -> float:
        """The active time at which `on_deadline` is next due."""

    @property
    def effects(self) -> Effects: ...

    @property
    def repetitions(self) -> int: ...

    @property
    def scene(self) -> dict[str, JsonValue]:
        """What the patient's screen draws. Never the arm or the detector's state."""

    def on_start(self) -> None: ...

    def on_deadline(self) -> None: ...

    def on_break_over(self) -> None: ...

    def on_reading(self, reading: Reading) -> None: ...

    def on_motion(self, motion: Motion) -> None: ...

    def on_report(self, at_s: float, who: str) -> None:
        """`at_s` is on the session's clock, which also runs in breaks."""

    def on_recovered(self) -> None: ...

    def check_level(self, percent: float) -> None:
        """Raises `Refusal` for a level that this protocol does not allow."""

    def set_level(self, percent: float) -> None: ...


@typing.runtime_checkable
class Listener(typing.Protocol):
    """A machine that acts on each cycle's signals, and has a live panel of its own."""

    @property
    def gauges(self) -> dict[str, float]: ...

    def on_cycle(self, emg: Samples, motion: Motion) -> None:
        """Called once the cycle's windows and deadlines have been met."""

    def on_resumed(self) -> None: ...


@dataclass(frozen=True)
class Preset:
    title: str
    description: str
    parameters: Mapping[str, Any]
    published: bool = False
    """Any other preset is our suggestion, and has not been validated."""


@dataclass(frozen=True)
class Protocol:
    name: str
    title: str
    arms: Mapping[str, str]
    """What each arm does, by name. The first is the default."""
    parameters: type[ProtocolParameters]
    needs: frozenset[Effect]
    presets: Mapping[str, Preset]
    preparation: Callable[[Any, Opening, EventLog, Findings], list[Step]]
    """The steps of a guided visit between the first form and the exercise."""
    machine: Callable[[Any, Opening, EventLog, Findings], Machine]
    outcomes: Callable[[Sequence[Event], Trace], Outcomes]
    outcome_titles: Mapping[str, tuple[str, str]]
    """The title and unit of each outcome."""
    headline: tuple[str, ...] = ("first_detected_fatigue_s",)
    """The outcomes that a list of sessions shows."""
    diagnostics: tuple[str, ...] = ()
    """The outcomes that describe the analysis and not the person, such as a p-value. Progress leaves them out."""
    source: str = ""
    """The study that it follows."""
    analysis: str = ""
    """Names a function as "module:name". It is imported on first use, so a bridge never loads what it needs."""
    report: str = ""
    """Names the function that writes the protocol's chapter of a study report, in the same way."""
    signals: tuple[str, ...] = ()
    """Those of a `Capture` that the analysis needs."""
    roles: tuple[Role, ...] = ()
    """The muscles that it must find by name."""
    check_rig: Callable[[Any, Opening], None] = lambda parameters, opening: None
    """Raises `InputError` if the ceilings are too low for these parameters."""
    panel: LivePanel = field(default_factory=LivePanel)
    model: Model = ROWER
    """The simulated limb, and the rig that it is attached to."""
    needs_baseline: bool = False
    """Whether the analysis rests on the fatigue detector, so that a recording too short for a baseline is refused."""
    by_sex: bool = False
    """Whether the load depends on the participant's sex."""
    closed_loop: bool = False
    """Whether the force follows each sample of EMG, so that the bridge must not let one wait."""
    asks_first: bool = True
    """False puts the first form after the preparation."""
    crossover: tuple[str, str] | None = None
    """For a protocol meant as a crossover: the arms that always come first and last."""

    def admit(self, opening: Opening, effects: frozenset[Effect]) -> None:
        """Raises `InputError` unless a rig whose robot renders `effects` can run the plan."""
        if missing := self.needs - effects:
            raise InputError(f"this robot cannot render the {' or '.join(sorted(missing))} that {self.name} needs")
        if self.signals and ("angle_rad" in self.signals) != (opening.lever_m is not None):
            kind = "moves the hand freely" if opening.lever_m else "turns one joint"
            raise InputError(f"{self.name} needs a robot that {kind}")
        if self.closed_loop and opening.signal.origin is Origin.REPLAYED:
            raise InputError(
                f"{self.name} calibrates on the patient's own EMG and sets its force from it, so a recording cannot "
                f"stand in; analyse one with `rehab analyze FILE --protocol {self.name}`"
            )
        for role in self.roles:
            role.column(opening.signal.muscles)
        if self.model.calibrates and not opening.plan.guided:
            raise InputError(f"{self.name} runs only as a whole visit, with its calibration")
        self.check_rig(self.parse(opening.plan.parameters), opening)

    def lack_in(self, capture: Capture) -> str | None:
        """Why the analysis cannot run on it, if it cannot."""
        if missing := [name for name in self.signals if name not in capture.signals]:
            return f"{self.name} needs the channel{'s' * (len(missing) > 1)} {', '.join(missing)} beside the EMG"
        try:
            for role in self.roles:
                role.column(capture.muscles)
        except InputError as error:
            return str(error)
        return None

    def analyse(self, parameters: ProtocolParameters, capture: Capture) -> Results:
        if not self.analysis:
            return Results()
        if len(capture.emg) and (lack := self.lack_in(capture)):
            return Results(cautions=[*capture.cautions, f"The protocol's own analysis was not run: {lack}."])
        results: Results = pkgutil.resolve_name(self.analysis)(parameters, capture)
        return results.model_copy(update={"cautions": [*capture.cautions, *results.cautions]})

    def chapter(self, cohort: Cohort) -> Chapter:
        if not self.report:
            return Chapter(
                [f"{self.title} has no statistics of its own. Its outcomes are in outcomes.csv."], [], [], {}
            )
        chapter: Chapter = pkgutil.resolve_name(self.report)(cohort)
        return chapter

    def parse(self, values: Mapping[str, Any]) -> ProtocolParameters:
        try:
            return self.parameters.model_validate(values)
        except ValidationError as error:
            raise InputError(f"{self.name} parameters: {first_problem(error)}") from None

    def choose_arm(self, arm: str | None) -> str:
        """That arm if there is one so named, or the default for None."""
        if arm is not None and arm not in self.arms:
            raise InputError(f"{self.name} has no arm {arm!r}; choose from {', '.join(self.arms)}")
        return arm or next(iter(self.arms))

    def describe(self, outcomes: Outcomes) -> list[tuple[str, str]]:
        """Each outcome's title, and its value with its unit."""
        return [(title, _worded(name, outcomes.get(name), unit)) for name, (title, unit) in self.outcome_titles.items()]


def _worded(name: str, value: float | None, unit: str) -> str:
    if value is None:
        return "none" if name.startswith(("first_", "onset_")) else "not measured"
    if name.endswith("_p"):
        return p_value(value)
    decimals = 2 if name.endswith("_nm") else 1  # a tenth of a N·m is much, at a wrist or an elbow
    digits = number(value, 2) if abs(value) < 1 else f"{round(value, decimals):,g}".replace("-", "−")
    return with_unit(digits, unit)
