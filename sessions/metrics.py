"""What Prometheus is told. No label names a person, a study or a rig. docs/server.md lists them."""

from collections.abc import Iterator

from django.db import Error
from django.db.models import Count, Min
from django.utils import timezone
from prometheus_client import Counter, Gauge, Histogram
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from sessions.models import Job, Rig, Session
from sessions.models.rigs import SILENCE

SOCKETS = Gauge("rehab_sockets", "Open sockets of this process.", ["kind"])
RECORDS = Counter("rehab_records", "Records that rigs have sent.", ["outcome"])
STORING = Histogram(
    "rehab_storing_seconds",
    "From a frame's arrival until its records are stored.",
    buckets=(0.025, 0.05, 0.1, 0.15, 0.25, 0.5, 1, 5, 30),
)
STORED_ALONE = Counter("rehab_stored_alone", "Deliveries that could not be stored with other rigs' in one batch.")
SNAPSHOTS = Counter("rehab_snapshots", "Snapshots sent to live views that opened or fell behind.")
COMMANDS = Counter("rehab_commands", "What live views have asked for.", ["action"])
UNANSWERED = Counter("rehab_unanswered", "Times that a socket found a service away.", ["service"])
RESPONSES = Counter("rehab_responses", "Answers to requests for pages, files and the API.", ["status"])


class SiteCollector(Collector):
    """Read from the database at each scrape, so every process gives the same."""

    def collect(self) -> Iterator[GaugeMetricFamily]:
        try:
            found = _site()
        except Error:
            found = []
        yield GaugeMetricFamily("rehab_database_up", "Whether the database answers.", value=bool(found))
        yield from found


def _site() -> list[GaugeMetricFamily]:
    now = timezone.now()
    online = Rig.objects.exclude(channel="").filter(seen_at__gt=now - SILENCE)
    running = Session.objects.filter(rig__in=online, state=Session.State.RUNNING)
    states = (*Job.PENDING, Job.State.FAILED)
    counts = dict(Job.objects.filter(state__in=states).order_by().values_list("state").annotate(Count("pk")))
    jobs = GaugeMetricFamily("rehab_jobs", "Jobs that are pending or have failed.", labels=["state"])
    for state in states:
        jobs.add_metric([state], counts.get(state, 0))
    oldest = Job.objects.filter(state=Job.State.QUEUED).aggregate(at=Min("created_at"))["at"] or now
    return [
        GaugeMetricFamily("rehab_rigs_online", "Rigs heard from in the last 10 s.", value=online.count()),
        GaugeMetricFamily("rehab_sessions_running", "Sessions running on those rigs.", value=running.count()),
        jobs,
        GaugeMetricFamily("rehab_oldest_job_seconds", "The oldest queued job's age.", (now - oldest).total_seconds()),
    ]
