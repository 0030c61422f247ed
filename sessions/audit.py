"""The audit trail. django-auditlog records changes to rows; `record` adds what changes no row.

Nothing in the product edits or deletes an entry, so nothing that erasure must remove may enter one.
"""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any

from auditlog.models import LogEntry
from auditlog.registry import auditlog
from django.db.models import Model, Q, QuerySet

from sessions import models
from sessions.models import Staff, Study

_HIDDEN = "(hidden)"
_NOTHING = ("", "None", "null", "[]")
_UNRECORDED = {"id", "study", "participant", "created_at", "token_hash", "seed", "position", "order"}
_MASKED: dict[type[Model], list[str]] = {
    models.Study: [],
    models.ProtocolVersion: [],
    models.Arm: [],
    models.Visit: [],
    models.Membership: [],
    models.Link: [],
    models.Participant: [],
    models.Allocation: [],
    models.Identity: ["name", "born_on", "record_number", "contact"],
    models.AdverseEvent: ["description"],
    models.Note: ["text"],
    models.Exclusion: ["detail"],
}


class Kind(StrEnum):
    CHANGE = "change"
    COMMAND = "command"
    IDENTITY = "identity"
    EXPORT = "export"
    ACCOUNT = "account"


def watch_models() -> None:
    for model, masked in _MASKED.items():
        fields = [field.name for field in model._meta.fields if field.name not in _UNRECORDED]
        auditlog.register(model, include_fields=fields, mask_fields=masked, mask_callable=f"{__name__}.mask")
    account = ["username", "first_name", "last_name", "email", "is_active", "is_superuser", "password"]
    auditlog.register(Staff, include_fields=account, mask_fields=["password"], mask_callable=f"{__name__}.mask")
    auditlog.register(models.ApiToken, include_fields=["name", "staff"])


def mask(value: str) -> str:
    return "" if value in _NOTHING else _HIDDEN


def record(
    kind: Kind, text: str, subject: Model, study: Study | None, by: Staff | None = None, also: Kind | None = None
) -> None:
    """`by` is needed only outside a page's request. Without a study, the entry is in the site's own trail."""
    LogEntry.objects.log_create(
        subject,
        force_log=True,
        action=LogEntry.Action.UPDATE if kind is Kind.CHANGE else LogEntry.Action.ACCESS,
        changes_text=text,
        actor=by,
        additional_data={"study": study.pk if study else 0, "kind": kind.value}
        | ({"also": also.value} if also else {}),
    )


def trail(study: Study | None, kind: Kind | None = None) -> "QuerySet[Any]":
    entries: QuerySet[Any] = LogEntry.objects.filter(additional_data__study=study.pk if study else 0)
    if kind is Kind.CHANGE:
        entries = entries.exclude(action=LogEntry.Action.ACCESS)
    elif kind:
        entries = entries.filter(Q(additional_data__kind=kind.value) | Q(additional_data__also=kind.value))
    return entries.select_related("actor", "content_type").order_by("-pk")


@dataclass(frozen=True)
class Line:
    """An entry in words. Each change is a field's title, its old value and its new one."""

    at: datetime
    who: str
    what: str
    changes: list[tuple[str, str, str]]

    @classmethod
    def of(cls, entry: Any) -> "Line":
        who = f"{entry.actor} ({entry.actor.username})" if entry.actor else ""
        if entry.changes_text:
            return cls(entry.timestamp, who, entry.changes_text, [])
        meta = entry.content_type.model_class()._meta
        titles = {field.name: str(field.verbose_name) for field in meta.fields}
        verb = {LogEntry.Action.CREATE: "Added", LogEntry.Action.UPDATE: "Changed"}.get(entry.action, "Removed")
        changes = [
            (titles.get(name, name), *("" if value in _NOTHING else value for value in values))
            for name, values in sorted((entry.changes or {}).items())
        ]
        shown = [(title, old, new) for title, old, new in changes if old or new]
        return cls(entry.timestamp, who, f"{verb} {meta.verbose_name} {entry.object_repr}", shown)
