"""What the protocols have in common, unless they say otherwise."""

from collections.abc import Sequence

from devices.engine.log import EventLog
from devices.messages.records import Event
from devices.protocols.results import Outcomes
from devices.trace import Trace


def titles(repetitions: str) -> dict[str, tuple[str, str]]:
    return {
        "active_s": ("Active time", "s"),
        "repetitions": (repetitions, ""),
        "first_detected_fatigue_s": ("Fatigue first detected", "s"),
        "first_reported_fatigue_s": ("Fatigue first reported", "s"),
    }


def outcomes(repetition_kind: str, events: Sequence[Event], trace: Trace) -> Outcomes:
    return {
        "active_s": events[-1].t,
        "repetitions": sum(event.kind == repetition_kind for event in events),
        "first_detected_fatigue_s": next((event.t for event in events if event.kind == "fatigued"), None),
        "first_reported_fatigue_s": next((event.t for event in events if event.kind == "reported"), None),
    }


def by_sex(sex: str, women: float, men: float, log: EventLog | None = None) -> float:
    if sex in ("female", "male"):
        return women if sex == "female" else men
    if log:
        log.add("load_chosen", "The participant is not recorded as female or male, so the lighter load is used.")
    return min(women, men)
