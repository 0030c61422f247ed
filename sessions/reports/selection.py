"""Which sessions a study report counts, and in which arm. No rule looks at an outcome."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from django.utils import timezone

from devices.messages.records import Ending
from sessions.models import Participant, Session, Study
from sessions.reports.inputs import Inputs, arms_allocated, exclusion_words

NO_ARM = "No arm"
RULES = (
    "Each person's first usable session counts{each}, and a session on a rig comes before an uploaded recording. A "
    "session is not usable if staff excluded it, if not all of it has arrived, or if it ended in a fault or before any "
    "exercise. One that was stopped early counts. Those who withdrew count with their sessions up to that day, unless "
    "they were enrolled by mistake. Simulated sessions are never pooled with measured ones."
)


@dataclass(frozen=True)
class Placed:
    session: Session
    arm: str
    """Empty if it has none."""
    why_not: str
    """Empty if it counts."""


@dataclass(frozen=True)
class Selection:
    inputs: Inputs
    placed: list[Placed]
    """By participant, and then by time."""

    @classmethod
    def of(cls, inputs: Inputs) -> Self:
        placed = [Placed(s, arm := _arm(s, inputs), _unusable(s, arm)) for s in inputs.sessions]
        measured = any(not each.why_not and not each.session.simulated for each in placed)
        crossover, taken, judged = is_crossover(inputs.study), set(), {}
        for each in sorted(placed, key=lambda each: each.session.rig_id is None):
            place, why_not = (each.session.participant_id, each.arm if crossover else ""), each.why_not
            if not why_not and measured and each.session.simulated:
                why_not = "Simulated, in a study of measured sessions"
            elif not why_not and place in taken:
                why_not = "Another session of theirs counts" + " in this arm" * crossover
            elif not why_not:
                taken.add(place)
            judged[each.session.pk] = replace(each, why_not=why_not)
        return cls(inputs, sorted((judged[s.pk] for s in inputs.sessions), key=lambda p: p.session.participant_id))

    def without(self, failures: Mapping[str, str]) -> Self:
        """`failures` says why, by each session's id. No other session takes the place of one that failed."""

        def judged(each: Placed) -> Placed:
            why = failures.get(str(each.session.pk))
            return replace(each, why_not=f"Its analysis failed: {why}") if why and not each.why_not else each

        return replace(self, placed=list(map(judged, self.placed)))

    @property
    def counted(self) -> list[Placed]:
        return [each for each in self.placed if not each.why_not]

    @property
    def left_out(self) -> list[Placed]:
        return [each for each in self.placed if each.why_not]

    @property
    def arms(self) -> dict[str, str]:
        """The rule of each by its name. Recordings that have no arm make one of their own, which has no rule."""
        arms = {arm.name: arm.rule for arm in self.inputs.arms}
        if any(each.arm == NO_ARM for each in self.placed):
            arms.setdefault(NO_ARM, "")
        return arms


def is_crossover(study: Study) -> bool:
    return study.design == Study.Design.CROSSOVER or (not study.randomised and study.definition.crossover is not None)


def _arm(session: Session, inputs: Inputs) -> str:
    """An uploaded recording has the arm that it was uploaded for, or else the only one that it can have."""
    if session.arm:
        return session.arm.name
    arms = inputs.arms
    if inputs.study.randomised:
        arms = [arm for arm in arms if arm.pk in arms_allocated(session.participant)]
    if rule := (session.opening_json or {}).get("arm"):
        arms = [arm for arm in arms if arm.rule == rule]
    if len(arms) == 1:
        return arms[0].name
    return "" if inputs.study.randomised or is_crossover(inputs.study) else NO_ARM


def _unusable(session: Session, arm: str) -> str:
    person, status = session.participant, session.status
    if excluded := exclusion_words(session):
        return f"Excluded. {excluded}"
    if person.withdrawal_reason == Participant.Withdrawal.MISTAKE:
        return "Enrolled by mistake"
    if not session.complete:
        return "Not all of it has arrived"
    if session.rig_id and person.withdrawn_on and timezone.localdate(session.started_at) > person.withdrawn_on:
        return "Run after they withdrew"
    if not status.active_s:
        return "It ended before any exercise"
    if status.ended is Ending.FAULT:
        return "It ended in a fault"
    return "" if arm else "A recording that fits no single arm of theirs"
