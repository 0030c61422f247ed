"""A participant's measures and ratings, drawn over their sessions."""

from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta

from analytics.exhibits import Exhibit, Figure, Panel, Series
from devices.visit.questions import Form, Question
from sessions.models import Session
from sessions.reports.clinical.wording import day

_Measure = tuple[str, str, Callable[[Session], float | None]]
"""A title, a unit, and how to read it."""

_SOURCES = ("At a rig", "At a rig, simulated", "Uploaded", "Uploaded, simulated")
_MOST_PANELS = 9


def figures_of(sessions: Sequence[Session]) -> list[Exhibit]:
    return [
        *_figures("Measures", list(_measure_panels(sessions))),
        *_figures("Ratings", list(_rating_panels(sessions))),
    ]


def source_of(session: Session) -> str:
    return _SOURCES[2 * (session.rig_id is None) + session.simulated]


def measures_of(sessions: Sequence[Session]) -> Iterator[_Measure]:
    """Those that matter most come first."""

    def outcome(name: str) -> Callable[[Session], float | None]:
        return lambda session: (session.outcomes or {}).get(name)

    yield "Strength (MVC-Eq)", "N·s/m", lambda session: session.mvc_eq_ns_m
    protocols = [session.protocol_version.definition for session in sessions]
    titles = {name: t for p in protocols for name, t in p.outcome_titles.items() if name not in p.diagnostics}
    headline = {name for protocol in protocols for name in protocol.headline}
    yield from ((*titles[name], outcome(name)) for name in sorted(titles, key=lambda name: name not in headline))


def rating_scale(question: Question) -> tuple[str, int]:
    """A chart's title, and the top of its axis. Options count from 0."""
    top = len(question.options) - 1
    scale = f" From 0, “{question.options[0]}”, to {top}, “{question.options[-1]}”"
    return question.text + scale * (not question.options[0].startswith("0")), top


def _over_time(sessions: Sequence[Session]) -> tuple[str, dict[Session, float]]:
    """An axis title, and each session's place on that axis."""
    started = {session: session.started_at for session in sessions if session.started_at}
    first, last = min(started.values()), max(started.values())
    unit = next((unit for unit in ("weeks", "days", "hours") if last - first >= timedelta(**{unit: 2})), "minutes")
    step = timedelta(**{unit: 1})
    return f"Since {day(first)} ({unit})", {session: (when - first) / step for session, when in started.items()}


def _lines(sessions: Sequence[Session], read: Callable[[Session], float | None], form: str = "") -> Iterator[Series]:
    """A line never joins a rig's sessions to uploads, nor simulated ones to real ones."""
    places, sources = _over_time(sessions)[1], dict.fromkeys(map(source_of, sessions))
    for index, source in enumerate(sources):
        own = [session for session in sessions if source_of(session) == source]
        if any(read(session) is not None for session in own):
            name = ": ".join(filter(None, [source * (len(sources) > 1), form])).capitalize()
            look = index + len(sources) * (form == "before")
            yield Series("line", [places[session] for session in own], map(read, own), name=name, look=look)


def _measure_panels(sessions: Sequence[Session]) -> Iterator[Panel]:
    """An axis starts at zero where it can, so that a small change looks small."""
    for title, unit, read in measures_of(sessions):
        if values := [value for value in map(read, sessions) if value is not None]:
            yield Panel(
                title=title,
                x_title=_over_time(sessions)[0],
                y_title=f"Value ({unit or 'number'})",
                series=list(_lines(sessions, read)),
                y_range=(0, 1.15 * max(values) or 1) if min(values) >= 0 else None,
            )


def _rating_panels(sessions: Sequence[Session]) -> Iterator[Panel]:
    """A question that was reworded between versions is a new question."""

    def rating(question: Question, form: Form) -> Callable[[Session], float | None]:
        chosen = {s: s.answers.get(form, {}).get(question.key) for s in sessions if question in s.questions}
        return lambda session: numbers[0] if (numbers := chosen.get(session)) else None

    ordered = dict.fromkeys(question for session in sessions for question in session.questions if question.is_rating)
    for question in ordered:
        before, after = (_lines(sessions, rating(question, form), form) for form in ("before", "after"))
        if series := [*before, *after]:
            title, top = rating_scale(question)
            yield Panel(
                title=title,
                x_title=_over_time(sessions)[0],
                y_title="Rating (option)",
                series=series,
                y_range=(-0.3, top + 0.3),
            )


def _figures(title: str, panels: list[Panel]) -> Iterator[Figure]:
    caption = "Each marker is a session. A gap is a session in which this was not found."
    for first in range(0, len(panels), _MOST_PANELS):
        continued = ", continued" * bool(first)
        yield Figure(title=f"{title}{continued}", caption=caption, panels=panels[first : first + _MOST_PANELS])
