"""A participant's measures over their visits."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.utils import timezone

from devices.protocols.protocol import Protocol
from sessions.models import Session
from sessions.reports.clinical.trends import measures_of, rating_scale


def headline_titles(protocol: Protocol) -> list[str]:
    return [protocol.outcome_titles[name][0] for name in protocol.headline]


def headlines_of(session: Session) -> list[str]:
    """In the order of `headline_titles`, each with its unit."""
    protocol, outcomes = session.protocol_version.definition, session.outcomes or {}
    described = dict(protocol.describe(outcomes))
    titled = zip(protocol.headline, headline_titles(protocol), strict=True)
    return ["–" if outcomes.get(name) is None else described[title] for name, title in titled]


def progress_of(sessions: Iterable[Session]) -> list[dict[str, Any]]:
    """One chart's title, unit and points for each measure, and for each question with ordered answers."""
    started = {s: s.started_at for s in sessions if s.started_at and s.outcomes and s.status.active_s and s.rig_id}
    finished = sorted(started, key=started.__getitem__)
    charts: dict[str, dict[str, Any]] = {}
    for title, unit, top, session, value in _values(finished):
        when = timezone.localtime(started[session]).strftime("%Y-%m-%d %H:%M")
        chart = charts.setdefault(title, {"title": title, "unit": unit, "top": top, "points": []})
        chart["points"].append({"when": when, "value": value, "simulated": session.simulated})
    return [chart for chart in charts.values() if any(point["value"] is not None for point in chart["points"])]


def _values(sessions: Sequence[Session]) -> Iterator[tuple[str, str, int | None, Session, float | None]]:
    """With the title, the unit and, for a rating, the top of its scale."""
    for title, unit, read in measures_of(sessions):
        yield from ((title, unit, None, session, read(session)) for session in sessions)
    for session in sessions:
        for question in session.questions:
            chosen = session.answers.get("after", {}).get(question.key)
            if chosen and question.is_rating:
                title, top = rating_scale(question)
                yield title, "rating", top, session, chosen[0]
