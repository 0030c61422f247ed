"""Reports and exports that staff have asked for, and the sessions that they have excluded."""

import uuid
from typing import Any

from django.db import models
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.urls import reverse

from sessions.models.audited import Audited
from sessions.models.jobs import Job
from sessions.models.participants import Participant
from sessions.models.sessions import Session
from sessions.models.staff import Staff
from sessions.models.studies import Study


class Exclusion(Audited):
    """It keeps a session out of the study report. Nothing of the session is changed."""

    class Reason(models.TextChoices):
        SIGNAL = "signal", "Poor signal"
        EQUIPMENT = "equipment", "Trouble with the equipment"
        PROTOCOL = "protocol", "The protocol was not followed"
        UNWELL = "unwell", "The participant was unwell"
        PRACTICE = "practice", "A practice or test run"
        WRONG_PERSON = "wrong_person", "Recorded under the wrong code"
        OTHER = "other", "Another reason"

    to_study = "session.participant.study_id"

    session = models.OneToOneField(Session, models.CASCADE, related_name="exclusion")
    reason = models.CharField(max_length=20, choices=Reason)
    detail = models.CharField(max_length=200, blank=True, help_text="The study report prints it, so name nobody.")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"of {self.session}"

    @property
    def words(self) -> str:
        return f"{self.get_reason_display()}: {self.detail}" if self.detail else self.get_reason_display()


class Report(models.Model):
    """One request. Its job makes the files, and names them in its result."""

    class Kind(models.TextChoices):
        STUDY = "study", "Study report"
        TABLES = "tables", "Tables"
        BIDS = "bids", "EMG-BIDS data set"
        SESSION = "session", "Session report"
        BDF = "bdf", "BDF file"
        PROGRESS = "progress", "Progress report"

    DISCLOSURES = {"identity": "identity", "free_text": "free text", "dates": "true dates"}

    kind = models.CharField(max_length=10, choices=Kind)
    study = models.ForeignKey(Study, models.CASCADE, related_name="reports")
    participant = models.ForeignKey(Participant, models.CASCADE, null=True, blank=True, related_name="reports")
    session = models.ForeignKey(Session, models.CASCADE, null=True, blank=True, related_name="reports")
    disclosed = models.JSONField(default=list, help_text="Those of DISCLOSURES that it may hold.")
    asked_by = models.ForeignKey(Staff, models.SET_NULL, null=True, blank=True, related_name="+")
    job = models.OneToOneField(Job, models.CASCADE, related_name="report")
    stem = models.UUIDField(default=uuid.uuid4, help_text="The names of its stored files begin with it.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.participant or self.study}"

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.study.slug, self.pk])

    @property
    def subject(self) -> Session | Participant | Study:
        return self.session or self.participant or self.study

    @property
    def disclosure_words(self) -> str:
        return ", ".join(self.DISCLOSURES[name] for name in self.disclosed)

    @property
    def made(self) -> dict[str, Any]:
        """Empty until it is done. `sessions.reports.making.make` gives it."""
        return self.job.result or {}

    @property
    def files(self) -> dict[str, str]:
        """The path of each download in the storage, by its name."""
        return dict(self.made.get("files", {}))

    @property
    def page(self) -> str | None:
        """The path of its `Document` in the storage, if it has one."""
        return self.made.get("page")


@receiver(post_save, sender=Participant)
def _follow_erasure(instance: Participant, update_fields: frozenset[str] | None, **_: Any) -> None:
    from sessions.reports.keeping import forget  # it imports these models

    if "erased_at" in (update_fields or ()):
        forget(instance)
