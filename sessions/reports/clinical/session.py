"""One session on one page."""

import hashlib
from collections.abc import Iterator

from django.utils import timezone

from analytics.documents import Document
from analytics.exhibits import Table
from analytics.wording import MISSING, number
from devices.messages.plan import Origin
from devices.messages.records import Ending
from devices.protocols.one_page import one_page, outcomes_table
from devices.protocols.results import Results
from sessions import answers, hindsight
from sessions.analysis import checksum, results_of
from sessions.models import Session
from sessions.reports.clinical.wording import ENDINGS, clock, day, exclusion_of, times_of, who

_MOST_DEVIATIONS = 3


def session_document(session: Session, *, identity: bool) -> Document:
    """With `identity` it names the participant. The caller checks that right, and audits its use."""
    version, pending = session.protocol_version, Results(cautions=["This session has not been analysed yet."])
    results = results_of(session) if session.signals else pending
    strength = {"Strength (MVC-Eq)": f"{number(session.mvc_eq_ns_m)} N·s/m"} if session.mvc_eq_ns_m else {}
    outcomes = outcomes_table(version.definition, (session.outcomes or {}) | results.outcomes, strength)
    return one_page(
        f"Session report: {session.participant}",
        f"{session.participant.study} · {session.title}",
        results.model_copy(update={"cautions": [*_cautions(session), *results.cautions]}),
        facts=[*who(session.participant, identity), *_facts(session)],
        tables=[outcomes, _ratings(session)],
        provenance=[("Protocol", str(version)), ("Session", str(session.pk)), ("Checksum", _inputs(session))],
        rest="see the session's review page",
        simulated=session.simulated,
    )


def _facts(session: Session) -> Iterator[tuple[str, str]]:
    started = session.started_at and f"{day(session.started_at)}, {timezone.localtime(session.started_at):%H:%M %Z}"
    yield "Started" if session.rig_id else "Uploaded", started or "Not yet"
    yield "Active time (min:s)", clock(session.status.active_s)
    if session.rig_id:
        yield "Study arm and rig", f"{session.arm or MISSING}, on {session.rig}"
        yield "Ended", ENDINGS[session.status.ended]
        yield "Pain", "Reported" if times_of(session, "pain") else "None reported"
        yield "Deviations", str(len(times_of(session, "deviation")) or "None")


def _cautions(session: Session) -> Iterator[str]:
    """The gravest first, since the page may not have room for all."""
    if pains := times_of(session, "pain"):
        yield f"The patient reported pain at {', '.join(dict.fromkeys(pains))} of active time."
    if session.status.ended in (Ending.STOPPED, Ending.FAULT):
        yield f"The session was cut short. {session.status.notice}".strip()
    if session.intact is False:
        yield "What the server stored does not have the checksum of the rig's journal. Treat these data with care."
    if exclusion := exclusion_of(session):
        yield f"This session is excluded from the study's report: {exclusion.get_reason_display().lower()}."
    if (opening := session.opening) and opening.signal.origin is Origin.REPLAYED:
        yield "The EMG was played from a recording, and not measured in this session."
    if deviations := [f"{clock(event.t)} {event.text}" for event in session.events.filter(kind="deviation")]:
        more = f" There were {len(deviations)} in all." * (len(deviations) > _MOST_DEVIATIONS)
        yield f"Deviations from the protocol: {' '.join(deviations[:_MOST_DEVIATIONS])}{more}"
    if session.forms_missing:
        yield "The questionnaires were not finished."
    yield from hindsight.arrived_tired(session)
    yield from session.events.filter(kind="warning").values_list("text", flat=True)


def _ratings(session: Session) -> Table:
    rows = [
        [row.question.text, *("" if words is None else words or "No answer" for words in (row.before, row.after))]
        for row in answers.in_words(session)
        if row.before or row.after
    ]
    return Table(title="Ratings", columns=["Question", "Before", "After"], rows=rows)


def _inputs(session: Session) -> str:
    """A rig's records have a checksum. For an upload, its signal file's stands in."""
    signals = session.checksum
    if session.signals and not signals:
        with session.signals.open("rb") as file:
            signals = hashlib.file_digest(file, "sha256").hexdigest()
    return checksum(signals, session.protocol_version.parameters)
