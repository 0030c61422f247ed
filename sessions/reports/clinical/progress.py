"""A participant's progress over their visits."""

from collections.abc import Iterator, Sequence

from django.utils import timezone

from analytics.documents import Document
from analytics.exhibits import Section, Table
from analytics.wording import MISSING, number, with_unit
from devices.protocols.one_page import software
from sessions.analysis import checksum
from sessions.models import Participant, Session
from sessions.reports.clinical.trends import figures_of, measures_of, source_of
from sessions.reports.clinical.wording import ENDINGS, clock, day, exclusion_of, times_of, who

_MOST_COMPARED = 5


def progress_document(participant: Participant, *, identity: bool) -> Document:
    """`identity` is as for a session."""
    ended = participant.sessions.filter(state=Session.State.ENDED, started_at__isnull=False).order_by("started_at")
    sessions = list(ended.select_related("protocol_version", "visit", "arm", "exclusion"))
    measured = [s for s in sessions if s.outcomes and s.status.active_s and not exclusion_of(s)]
    figures = figures_of(measured) if len(measured) > 1 else []
    versions = dict.fromkeys(str(session.protocol_version) for session in sessions)
    inputs = [(s.pk, s.checksum, s.outcomes, s.answers, s in measured) for s in sessions]
    return Document(
        title=f"Progress report: {participant}",
        subtitle=str(participant.study),
        simulated=participant.study.simulated or any(session.simulated for session in sessions),
        facts=[*who(participant, identity), ("Sessions", str(len(sessions))), ("Made on", day(timezone.now()))],
        findings=list(_findings(measured)),
        cautions=list(_cautions(participant, sessions, measured)),
        sections=[
            Section(title="Sessions", exhibits=[_sessions_table(sessions)]),
            *([Section(title="Over the visits", exhibits=figures)] if figures else []),
        ],
        provenance=[software(), *(("Protocol", version) for version in versions), ("Checksum", checksum(*inputs))],
    )


def _sessions_table(sessions: Sequence[Session]) -> Table:
    def row(session: Session) -> list[str]:
        notes = {"simulated": session.simulated, "pain": times_of(session, "pain"), "excluded": exclusion_of(session)}
        return [
            day(session.started_at),
            session.title,
            str(session.arm or MISSING),
            str(session.protocol_version.number),
            clock(session.status.active_s),
            *(number((session.outcomes or {}).get(name)) for name in ("repetitions", "first_detected_fatigue_s")),
            ENDINGS[session.status.ended],
            ", ".join(note for note, holds in notes.items() if holds).capitalize(),
        ]

    columns = ["Date", "Visit", "Arm", "Version", "Active time (min:s)", "Repetitions", "Fatigue detected (s)"]
    return Table(title="Every finished session", columns=[*columns, "Ended", "Notes"], rows=list(map(row, sessions)))


def _findings(measured: Sequence[Session]) -> Iterator[str]:
    """Like is compared with like: the sessions of the most trustworthy source that there is."""
    source = min(map(source_of, measured), key=lambda name: ("simulated" in name, name), default=None)
    alike = [session for session in measured if source_of(session) == source]
    if len(alike) < 2:
        yield "Progress cannot be shown until there are two measured sessions of the same kind."
        return
    first, last = day(alike[0].started_at), day(alike[-1].started_at)
    span = f"on {first}" if first == last else f"from {first} to {last}"
    yield f"{len(alike)} sessions are compared, {span}. A difference is described, and not tested."
    ends = [(title, unit, (read(alike[0]), read(alike[-1]))) for title, unit, read in measures_of(alike)]
    for title, unit, values in [each for each in ends if None not in each[2]][:_MOST_COMPARED]:
        then, now = (with_unit(number(value), unit) for value in values)
        yield f"{title}: {then} in the first, and {now} in the latest."


def _cautions(person: Participant, sessions: Sequence[Session], measured: Sequence[Session]) -> Iterator[str]:
    if painful := [day(session.started_at) for session in sessions if times_of(session, "pain")]:
        yield f"The patient reported pain on {', '.join(dict.fromkeys(painful))}."
    for event in person.adverse_events.filter(mistake=False).reverse():
        kind = f"{'serious, ' * event.serious}{event.severity}, {event.get_relation_display().lower()}"
        yield f"An adverse event began on {day(event.began_on)} ({kind})."
    if person.withdrawn_on:
        yield f"Withdrawn on {day(person.withdrawn_on)}: {person.get_withdrawal_reason_display().lower()}."
    if left_out := len(sessions) - len(measured):
        yield f"The figures leave out {left_out} of {len(sessions)} sessions, as excluded, empty or not yet analysed."
    if len({(session.protocol_version_id, session.arm_id) for session in measured if session.rig_id}) > 1:
        yield "The sessions differ in their arm or in the protocol's version, which may itself change the measures."
    if any(session.rig_id is None for session in measured):
        yield "A recording is dated by its upload, and not by when it was made."
