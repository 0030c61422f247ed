"""Sessions, and what rigs send about them."""

import uuid

from django.db import models
from django.urls import reverse

from devices.messages import records as messages
from devices.messages.plan import Opening, Plan
from devices.messages.records import Status
from devices.visit.questions import Questions
from sessions.models.participants import Participant
from sessions.models.rigs import Rig
from sessions.models.staff import Staff
from sessions.models.studies import Arm, ProtocolVersion, Visit


class Session(models.Model):
    """One run on a rig. One made from an uploaded recording has no rig and no arm."""

    class State(models.TextChoices):
        PLANNED = "planned"
        CANCELLED = "cancelled"
        RUNNING = "running"
        ENDED = "ended"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="sessions")
    visit = models.ForeignKey(Visit, models.PROTECT, null=True, blank=True, related_name="sessions")
    arm = models.ForeignKey(Arm, models.PROTECT, null=True, blank=True, related_name="sessions")
    protocol_version = models.ForeignKey(ProtocolVersion, models.PROTECT, related_name="sessions")
    rig = models.ForeignKey(Rig, models.PROTECT, null=True, blank=True, related_name="sessions")
    due_on = models.DateField(null=True, blank=True)
    given_mvc_eq_ns_m = models.FloatField(null=True, blank=True, help_text="With it, the rig runs only the exercise.")
    seed = models.PositiveIntegerField(default=0, help_text="Chooses the person on a simulated rig.")
    unattended = models.BooleanField(default=False, help_text="A simulated rig runs it with nobody beside it.")
    created_at = models.DateTimeField(auto_now_add=True)

    controller = models.ForeignKey(Staff, models.SET_NULL, null=True, blank=True, related_name="+")
    alarm = models.BooleanField(default=False, help_text="Pain or a fault that nobody has acknowledged.")
    state = models.CharField(max_length=10, choices=State, default=State.PLANNED)
    started_at = models.DateTimeField(null=True, blank=True)
    heard_at = models.DateTimeField(null=True, blank=True, help_text="When the newest record arrived.")
    simulated = models.BooleanField(default=False)
    opening_json = models.JSONField(null=True, blank=True)
    status_json = models.JSONField(default=dict)
    newest_record = models.IntegerField(default=-1)
    records_stored = models.PositiveIntegerField(default=0)
    records_in_all = models.PositiveIntegerField(null=True, blank=True, help_text="Known once the last has come.")
    revision = models.PositiveIntegerField(default=0, help_text="Rises with each change that a live view shows.")

    signals = models.FileField(blank=True)
    overview = models.FileField(blank=True, help_text="The signals thinned out for the review page.")
    analysis = models.FileField(blank=True, help_text="The protocol's results, as JSON.")
    checksum = models.CharField(max_length=64, blank=True, help_text="Of the records as they were stored.")
    intact = models.BooleanField(null=True, blank=True, help_text="Whether the rig's journal had the same checksum.")
    outcomes = models.JSONField(null=True, blank=True)
    mvc_eq_ns_m = models.FloatField(null=True, blank=True)
    answers = models.JSONField(default=dict)
    forms_missing = models.BooleanField(default=False)

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["rig", "state"]), models.Index(fields=["rig", "alarm"])]

    def __str__(self) -> str:
        return f"{self.participant} on {self.rig}" if self.rig else f"a recording of {self.participant}"

    def get_absolute_url(self) -> str:
        return reverse("review" if self.state == self.State.ENDED else "live", args=[self.pk])

    @property
    def title(self) -> str:
        return str(self.visit or ("Session" if self.rig_id else "Recording"))

    @property
    def guided(self) -> bool:
        return self.rig_id is not None and self.given_mvc_eq_ns_m is None

    @property
    def questions(self) -> Questions:
        return self.protocol_version.parsed.questions if self.guided else ()

    @property
    def status(self) -> Status:
        return Status.model_validate(self.status_json)

    @property
    def opening(self) -> Opening | None:
        return Opening.model_validate(self.opening_json) if self.opening_json and self.rig_id else None

    @property
    def complete(self) -> bool:
        return self.records_stored == self.records_in_all

    def logged_events(self) -> list[messages.Event]:
        """As the bridge made them."""
        return [messages.Event(**event) for event in self.events.values(*messages.Event.model_fields)]

    def plan(self) -> Plan:
        return Plan(
            session=str(self.pk),
            participant=self.participant.code,
            protocol=self.protocol_version.protocol,
            arm=self.arm.rule if self.arm else "",
            parameters=self.protocol_version.parameters,
            mvc_eq_ns_m=self.given_mvc_eq_ns_m,
            title=f"{self.participant.study}, {self.title}",  # codes repeat between studies that share a rig
            due=self.due_on,
            side=self.participant.side or "right",
            limits=self.participant.limits,
            seed=self.seed,
            sex=self.participant.sex if self.protocol_version.definition.by_sex else "",
            unattended=self.unattended,
        )


class Numbered(models.Model):
    """Numbered by the bridge within a session, which is what makes storing twice harmless."""

    number = models.PositiveIntegerField()

    class Meta:
        abstract = True
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["session", "number"], name="one_%(class)s_per_number")]

    def __str__(self) -> str:
        return f"{type(self).__name__} {self.number}"


class Record(Numbered):
    """As the bridge journalled it. Kept until the session's signal file has been written."""

    session = models.ForeignKey(Session, models.CASCADE, related_name="records", db_index=False)
    packed = models.BinaryField()


class Event(Numbered):
    session = models.ForeignKey(Session, models.CASCADE, related_name="events", db_index=False)
    t = models.FloatField(help_text="Active seconds.")
    kind = models.CharField(max_length=40)
    text = models.TextField(blank=True)
    data = models.JSONField(default=dict)

    class Meta(Numbered.Meta):
        indexes = [models.Index(fields=["kind", "session"])]


class Window(Numbered):
    session = models.ForeignKey(Session, models.CASCADE, related_name="windows", db_index=False)
    t = models.FloatField(help_text="Active seconds at its end.")
    muscles = models.JSONField()
