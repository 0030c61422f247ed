"""Stores what a rig sends. Records may come twice and in any order; the result is the same."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from pydantic import ValidationError

from analytics.parameters import first_problem
from devices.messages import records as messages
from devices.messages.plan import Origin
from devices.trace import check_layout
from sessions import audit, jobs, live
from sessions.ingest_writes import PROGRESS, Writes
from sessions.models import Event, Job, Rig, Session, Window

Delivery = tuple[Rig, Sequence[bytes]]

_READ = Session.objects.only(*PROGRESS, "rig", "opening_json", "simulated").order_by("pk")


@dataclass
class Receipt:
    rejected: list[tuple[int, str]] = field(default_factory=list)
    """The index of each record that was not stored, with the reason."""
    updates: dict[str, dict[str, Any]] = field(default_factory=dict)
    """What the live views of each session should now be told."""


@dataclass(frozen=True)
class _Arrival:
    index: int
    packed: bytes
    record: messages.Record


def ingest(rig: Rig, packed_records: Sequence[bytes]) -> Receipt:
    [receipt] = _ingest([(rig, packed_records)], wait=True)
    assert receipt
    return receipt


def ingest_together(deliveries: Sequence[Delivery]) -> list[Receipt | None]:
    """Many rigs' records in one transaction. None is for a delivery that is left to `ingest`.

    That is one whose session somebody else is writing to, so that the other rigs need not wait for them.
    """
    return _ingest(deliveries, wait=False)


def _ingest(deliveries: Sequence[Delivery], *, wait: bool) -> list[Receipt | None]:
    opened = [_unpack(packed_records) for _, packed_records in deliveries]
    wanted = _READ.filter(pk__in={session_id for _, by_session in opened for session_id in by_session})
    receipts: list[Receipt | None] = []
    writes = Writes()
    with transaction.atomic():
        locked = wanted.select_for_update(no_key=True, skip_locked=not wait)
        sessions = {session.pk: session for session in locked}
        for (rig, _), (receipt, by_session) in zip(deliveries, opened, strict=True):
            if not (wait or by_session.keys() <= sessions.keys()):
                receipts.append(None)
                continue
            receipts.append(receipt)
            for session_id, arrivals in by_session.items():
                session = sessions.get(session_id)
                if session is None or session.rig_id != rig.pk:
                    receipt.rejected += [(arrival.index, "its session is not this rig's") for arrival in arrivals]
                elif new := _new_and_sound(session, arrivals, receipt):
                    receipt.updates[str(session_id)] = _store(session, new, writes)
        writes.flush()
    return receipts


def _unpack(packed_records: Sequence[bytes]) -> tuple[Receipt, dict[UUID, list[_Arrival]]]:
    receipt, by_session = Receipt(), defaultdict(list)
    for index, packed in enumerate(packed_records):
        try:
            record = messages.Record.unpack(packed)
            by_session[UUID(record.session)].append(_Arrival(index, packed, record))
        except ValueError as error:
            cause = first_problem(error) if isinstance(error, ValidationError) else "not MessagePack"
            receipt.rejected.append((index, f"it cannot be read ({cause})"))
    return receipt, by_session


def _new_and_sound(session: Session, arrivals: list[_Arrival], receipt: Receipt) -> list[_Arrival]:
    if session.complete:
        return []
    by_number = {arrival.record.number: arrival for arrival in arrivals}
    if min(by_number) <= session.newest_record:
        for number in session.records.filter(number__in=list(by_number)).values_list("number", flat=True):
            del by_number[number]
    channels, sound = len(session.opening_json["signal"]["muscles"]) if session.opening_json else None, []
    for number, arrival in sorted(by_number.items()):
        if channels is None and (opening := arrival.record.opening):
            channels = len(opening.signal.muscles)
        try:
            if session.records_in_all is not None and number >= session.records_in_all:
                raise ValueError("it comes after the session's last record")
            check_layout(arrival.record, channels)
            sound.append(arrival)
        except ValueError as error:
            receipt.rejected.append((arrival.index, str(error)))
    return sound


def _store(session: Session, arrivals: list[_Arrival], writes: Writes) -> dict[str, Any]:
    records, pk = [arrival.record for arrival in arrivals], session.pk
    writes.records += [(pk, arrival.record.number, arrival.packed) for arrival in arrivals]
    writes.events += [Event(session_id=pk, **event.model_dump()) for record in records for event in record.events]
    writes.windows += [Window(session_id=pk, **w.model_dump(mode="json")) for r in records for w in r.windows]
    writes.sessions.add(session)
    session.records_stored += len(records)
    session.revision += 1
    if opening := records[0].opening:
        session.opening_json, session.started_at = opening.model_dump(mode="json"), opening.started_at
        session.simulated = opening.simulated_robot or opening.signal.origin is not Origin.MEASURED
        session.save(update_fields=["opening_json", "started_at", "simulated"])
    fresh = [record for record in records if record.number > session.newest_record]
    if fresh:
        newest = fresh[-1]
        if _alarming(newest.status) and not _alarming(session.status):
            session.alarm = True
            session.save(update_fields=["alarm"])
        session.newest_record, session.heard_at = newest.number, timezone.now()
        session.status_json = newest.status.model_dump(mode="json")
        session.state = Session.State.ENDED if newest.status.ended else Session.State.RUNNING
        session.records_in_all = newest.number + 1 if newest.last else None
    if session.complete:
        jobs.start(Job.Kind.SUMMARY, session=session)
        if (study := session.participant.study).locked_at:  # from a rig that was offline; nothing is thrown away
            audit.record(audit.Kind.CHANGE, f"{session.title} of {session} arrived after the lock", session, study)
    return live.update(session, records, fresh)


def _alarming(status: messages.Status) -> bool:
    return status.pain or status.ended is messages.Ending.FAULT
