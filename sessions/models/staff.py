"""Staff, their roles, and the secrets that let them in."""

from datetime import timedelta
from typing import Any, Self

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.urls import reverse
from django.utils import timezone

from sessions.models.audited import Audited
from sessions.models.studies import Study
from sessions.tokens import hash_token, new_token


class Staff(AbstractUser, Audited):
    """`is_superuser` marks a site administrator, who is an administrator of every study."""

    to_study = None

    class Meta:
        ordering = ["username"]
        verbose_name = "account"

    def __str__(self) -> str:
        return self.shown_as(self.first_name, self.last_name, self.username)

    @staticmethod
    def shown_as(first_name: str, last_name: str, username: str) -> str:
        return f"{first_name} {last_name}".strip() or username


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator"
    COORDINATOR = "coordinator"
    THERAPIST = "therapist"
    OPERATOR = "operator", "Bedside operator"


class Membership(Audited):
    study = models.ForeignKey(Study, models.CASCADE, related_name="memberships")
    staff = models.ForeignKey(Staff, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        verbose_name = "role"
        constraints = [models.UniqueConstraint(fields=["study", "staff", "role"], name="each_role_once")]

    def __str__(self) -> str:
        return f"{self.staff} as {self.get_role_display().lower()}"


class Link(Audited):
    """An address with a secret in it. Whoever holds it may do one thing, until it expires."""

    class Purpose(models.TextChoices):
        SETUP = "setup"
        INVITATION = "invitation"
        RESET = "reset", "Password reset"
        RECOVERY = "recovery", "Account recovery"  # a reset that also removes the authenticator app
        DEMO = "demo"

    LIFE = {
        Purpose.SETUP: timedelta(days=1),
        Purpose.INVITATION: timedelta(days=7),
        Purpose.RESET: timedelta(hours=1),
        Purpose.RECOVERY: timedelta(days=1),
        Purpose.DEMO: timedelta(days=1),
    }

    purpose = models.CharField(max_length=20, choices=Purpose)
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    staff = models.ForeignKey(Staff, models.CASCADE, null=True, blank=True, related_name="links")
    study = models.ForeignKey(Study, models.CASCADE, null=True, blank=True, related_name="links")
    role = models.CharField(max_length=20, choices=Role, blank=True)
    invitee = models.CharField("for whom", max_length=150, blank=True)
    issued_by = models.ForeignKey(Staff, models.CASCADE, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        holder = self.staff or self.invitee
        return f"{self.get_purpose_display()} for {holder}" if holder else self.get_purpose_display()

    @classmethod
    def issue(cls, purpose: Purpose, **fields: Any) -> str:
        """Returns the link's path."""
        token, token_hash = new_token()
        expires_at = timezone.now() + cls.LIFE[purpose]
        cls.objects.create(purpose=purpose, token_hash=token_hash, expires_at=expires_at, **fields)
        return reverse("link", args=[token])

    @classmethod
    def find(cls, token: str) -> Self | None:
        valid = cls.objects.filter(expires_at__gt=timezone.now()).exclude(staff__is_active=False)
        return valid.filter(token_hash=hash_token(token)).first()


class ApiToken(Audited):
    to_study = None

    staff = models.ForeignKey(Staff, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100, help_text="What will use it.")
    token_hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    used_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, staff: Staff, name: str) -> str:
        token, token_hash = new_token()
        cls.objects.create(staff=staff, name=name, token_hash=token_hash)
        return token

    @classmethod
    def holder(cls, token: str) -> Staff | None:
        matching = cls.objects.filter(token_hash=hash_token(token), staff__is_active=True)
        found = matching.select_related("staff").first()
        if found:
            matching.update(used_at=timezone.now())
        return found.staff if found else None
