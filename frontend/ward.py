"""What the ward says about each rig."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Subquery

from analytics.monitor import LimbState
from devices.messages.records import Phase, Status
from devices.protocols.panel import LivePanel
from frontend.filters import measure
from sessions.access import sessions_of, studies_of
from sessions.models import Event, Rig, Session, Staff

TREND_WIDTH, TREND_HEIGHT = 300, 48


@dataclass(frozen=True)
class Card:
    rig: Rig
    session: Session | None
    """The running one, or else the last."""
    alarm: Session | None
    """The oldest that ended in pain or a fault, and that nobody has acknowledged."""
    busy: bool
    """Also with a session of a study that the viewer cannot see."""
    levels: list[tuple[float, float]]
    """The protocol's first trend."""

    @property
    def panel(self) -> LivePanel:
        return self.session.protocol_version.definition.panel if self.session else LivePanel()

    @property
    def figure(self) -> dict[str, str]:
        """The protocol's first gauge, or the level where the rig sends none."""
        status = self.session.status if self.session else Status()
        for gauge in self.panel.gauges:
            if (value := status.gauges.get(gauge.key)) is not None:
                return {"title": gauge.title, "value": f"{value:.{gauge.decimals}f}", "unit": f" {gauge.unit}"}
        return {"title": "Level", "value": measure(status.level_percent), "unit": "%"}

    @property
    def can_simulate(self) -> bool:
        session = self.session
        alone = (
            session is not None and session.participant.study.simulated and (session.unattended or not session.guided)
        )
        return alone and self.rig.simulated and self.rig.online

    @property
    def running(self) -> bool:
        return self.session is not None and self.session.state == Session.State.RUNNING

    @property
    def attention(self) -> str:
        """Why someone should look at this rig now, if they should."""
        if trouble := self._running_trouble:
            return trouble
        if self.alarm:
            status = self.alarm.status
            return f"{self.alarm.participant}: {'Stopped because of pain.' if status.pain else status.notice}"
        return self.rig.trouble if self.rig.online else ""

    @property
    def _running_trouble(self) -> str:
        if self.session is None or not self.running:
            return ""
        status = self.session.status
        if not self.rig.online:
            return "The rig went offline during a session. It carries on by itself."
        if status.phase in (Phase.PAUSED, Phase.PREPARING):
            return status.notice
        if status.phase is Phase.ACTIVE and status.limb is LimbState.NO_SIGNAL:
            return "No muscle has a usable signal."
        return ""

    @property
    def trend(self) -> str:
        """Its steps so far, as the points of an SVG polyline."""
        if self.session is None or not self.levels:
            return ""
        now_s = max(self.session.status.active_s, 1)
        values = [0, *(value for _, value in self.levels)]
        top, span = 1.1 * max(values), 1.1 * max(values) - min(values) or 1
        ends = [t for t, _ in self.levels[1:]] + [now_s]
        corners = [(t, value) for (start, value), end in zip(self.levels, ends, strict=True) for t in (start, end)]
        return " ".join(
            f"{t / now_s * TREND_WIDTH:.1f},{(top - value) / span * TREND_HEIGHT:.1f}" for t, value in corners
        )


def cards_for(staff: Staff, *, trends: bool = True) -> list[Card]:
    """Rigs that need attention first, then those at work, then those online."""
    its = sessions_of(staff).filter(rig=OuterRef("pk"), heard_at__isnull=False)
    rigs = Rig.objects.filter(pk__in=studies_of(staff).values("rigs"))
    found = list(
        rigs.annotate(
            newest=Subquery(its.order_by("-state", "-heard_at").values("pk")[:1]),
            alarm=Subquery(its.filter(alarm=True).order_by("heard_at").values("pk")[:1]),
            busy=Exists(Session.objects.filter(rig=OuterRef("pk"), state=Session.State.RUNNING)),
        )
    )
    related = Session.objects.select_related("participant__study", "protocol_version")
    sessions = related.in_bulk([pk for rig in found for pk in (rig.newest, rig.alarm) if pk])
    levels = defaultdict(list)
    running = [session for session in sessions.values() if trends and session.state == Session.State.RUNNING]
    shown = {session.pk: trend for session in running for trend in session.protocol_version.definition.panel.trends[:1]}
    for event in Event.objects.filter(session__in=list(shown), kind__in={trend.kind for trend in shown.values()}):
        if event.kind == (trend := shown[event.session_id]).kind and trend.key in event.data:
            levels[event.session_id].append((event.t, event.data[trend.key]))
    cards = [Card(r, sessions.get(r.newest), sessions.get(r.alarm), r.busy, levels[r.newest]) for r in found]
    cards = [card for card in cards if card.rig.token_hash or card.alarm]
    return sorted(cards, key=lambda card: (not card.attention, not card.running, not card.rig.online))
