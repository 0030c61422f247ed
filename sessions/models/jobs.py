"""Work for Celery. The row is the truth; the broker only says when to look at it."""

from django.db import models

from sessions.models.sessions import Session
from sessions.models.studies import Study


class Job(models.Model):
    class Kind(models.TextChoices):
        SUMMARY = "summary"
        PREVIEW = "preview"
        INSPECTION = "inspection"
        RECORDING = "recording"
        REPORT = "report"
        PART = "part"  # one session's share of its parent
        BACKLOG = "backlog"  # the analysis of a session that was stored without one

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        WAITING = "waiting"  # for its parts
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    PENDING = (State.QUEUED, State.RUNNING, State.WAITING)

    kind = models.CharField(max_length=20, choices=Kind)
    study = models.ForeignKey(Study, models.CASCADE, null=True, blank=True, related_name="jobs")
    session = models.ForeignKey(Session, models.CASCADE, null=True, blank=True, related_name="jobs")
    parent = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="parts")
    key = models.CharField(max_length=64, blank=True, help_text="No two pending jobs share one.")
    arguments = models.JSONField(default=dict)
    result = models.JSONField(null=True, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    worker = models.CharField(max_length=200, blank=True)
    heard_at = models.DateTimeField(null=True, blank=True, help_text="When its worker last renewed the lease.")
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["key"],
                condition=models.Q(state__in=["queued", "running", "waiting"], key__gt=""),
                name="one_pending_job_per_key",
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.pk}"

    @property
    def pending(self) -> bool:
        return self.state in self.PENDING
