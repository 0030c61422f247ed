"""The tables about participants: who took part, what harm they met, and what staff wrote."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet

from sessions.exports.disclosure import OLDEST_YEARS, Disclosure, capped_age
from sessions.exports.selection import session_number
from sessions.exports.tables.columns import CODE, YES_NO, Column, Table, dated
from sessions.models import AdverseEvent, Allocation, Identity, Note, Participant, Study

_CHUNK = 200
_SIMULATED = Column("simulated", "The participant is a computer model.", "participant.study.simulated", coding=YES_NO)
_MEASURES = {
    "height_cm": ("Height.", "cm"),
    "weight_kg": ("Weight.", "kg"),
    "bmi": ("Body mass index.", "kg/m^2"),
    "body_fat_percent": ("Body fat.", "%"),
    "skeletal_muscle_percent": ("Skeletal muscle.", "%"),
    "visceral_fat_level": ("Visceral fat, on the body-composition scale's own levels.", ""),
    "brunnstrom_stage": ("Brunnstrom stage of recovery, from 1 to 7.", ""),
    "most_damping_ns_m": ("Their own ceiling on damping.", "N.s/m"),
    "most_force_n": ("Their own ceiling on force.", "N"),
    "range_cm": ("Their own limit on the range from the middle.", "cm"),
}
_IDENTITY = {
    "name": "Name.",
    "born_on": "Date of birth, in ISO 8601.",
    "record_number": "Hospital number.",
    "contact": "Telephone, email or address.",
}


@dataclass(frozen=True)
class _Person:
    participant: Participant
    identity: Identity
    allocation: Allocation | None


def participants(study: Study, disclosure: Disclosure, chosen: QuerySet[Participant] | None = None) -> Table:
    arms = {arm.pk: arm.name for arm in study.arms.all()}
    columns = [
        CODE,
        Column("arm", "The allocated arm; in a crossover, the first.", lambda p: p.allocation and p.allocation.arm),
        Column(
            "arm_order",
            "The arm of each period, joined by ' > '.",
            lambda p: p.allocation and " > ".join(arms[pk] for pk in p.allocation.order),
        ),
        _SIMULATED,
        Column("eligible", "Found eligible.", "participant.eligible", coding=YES_NO),
        Column("consented", "A consent is recorded.", lambda p: bool(p.participant.consented_on), coding=YES_NO),
        Column("consented_on", "The date of consent, in ISO 8601.", "participant.consented_on", needs="dates"),
        Column("consent_version", "The version of the form.", "participant.consent_version", needs="free_text"),
        *dated("randomised_day", "randomised_at", "Randomisation", lambda p: p.allocation and p.allocation.created_at),
        Column("sex", "Sex.", "participant.sex", coding=dict(Participant.Sex.choices)),
        Column("age_years", f"Age; {OLDEST_YEARS} is that or older.", lambda p: capped_age(p.participant), "year"),
        Column("side", "The affected side.", "participant.side", coding=dict(Participant.Side.choices)),
        *(Column(name, words, f"participant.{name}", unit) for name, (words, unit) in _MEASURES.items()),
        Column("withdrawn", "They have withdrawn.", lambda p: bool(p.participant.withdrawn_on), coding=YES_NO),
        *dated("withdrawn_day", "withdrawn_on", "Withdrawal", lambda p: p.participant.withdrawn_on),
        Column(
            "withdrawal_reason", "Why.", "participant.withdrawal_reason", coding=dict(Participant.Withdrawal.choices)
        ),
        Column("erased", "Their identity has been erased.", lambda p: bool(p.participant.erased_at), coding=YES_NO),
        *(Column(name, words, f"identity.{name}", needs="identity") for name, words in _IDENTITY.items()),
    ]
    people = _people(study.participants.all() if chosen is None else chosen, disclosure)
    return Table("participants", "One row for each participant.", columns, people)


def _people(chosen: QuerySet[Participant], disclosure: Disclosure) -> Iterator[_Person]:
    for participant in chosen.select_related("study", "allocation__arm").iterator(_CHUNK):
        yield _Person(participant, disclosure.identity_of(participant), getattr(participant, "allocation", None))


def adverse_events(study: Study) -> Table:
    columns = [
        CODE,
        _SIMULATED,
        *dated("began_day", "began_on", "Its beginning", lambda event: event.began_on),
        *dated("resolved_day", "resolved_on", "Its end", lambda event: event.resolved_on),
        Column("severity", "Severity.", "severity", coding=dict(AdverseEvent.Severity.choices)),
        Column("serious", "Death, danger to life, a stay in hospital or lasting harm.", "serious", coding=YES_NO),
        Column("relation", "Relation to the exercise.", "relation", coding=dict(AdverseEvent.Relation.choices)),
        Column("description", "What happened, and what was done.", "description", needs="free_text"),
    ]
    events = AdverseEvent.objects.filter(participant__study=study, mistake=False).select_related("participant__study")
    rows = events.order_by("participant__code", "began_on", "pk").iterator(_CHUNK)
    return Table("adverse_events", "One row for each adverse event, but for those entered by mistake.", columns, rows)


def notes(study: Study) -> Table:
    columns = [
        CODE,
        Column(
            "session", "The session's number, if it is about one.", lambda n: n.session and session_number(n.session)
        ),
        _SIMULATED,
        *dated("day", "written_at", "When it was written", lambda note: note.created_at),
        Column("author", "Who wrote it.", "author", needs="free_text"),
        Column("to_patient", "It was a message to the patient's screen.", "to_patient", coding=YES_NO),
        Column("text", "The note.", "text", needs="free_text"),
    ]
    written = Note.objects.filter(participant__study=study, participant__erased_at=None)
    rows = written.select_related("participant__study", "session", "author").order_by("participant__code", "pk")
    return Table("notes", "One row for each note or message.", columns, rows.iterator(_CHUNK))
