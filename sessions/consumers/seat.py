"""One member of staff at one live view: what they may see and do there."""

from typing import Any, Literal
from uuid import UUID

from django.contrib.auth import get_user
from django.contrib.sessions.backends.db import SessionStore
from django.http import HttpRequest
from pydantic import Field

from devices.messages.commands import ALLOWED, Action, Command, Refusal, Source
from devices.messages.message import Message
from sessions import audit, control, live
from sessions.access import Right
from sessions.models import Note, Session, Staff

LONGEST_MESSAGE = 200


class Ask(Message):
    id: str = Field(pattern=r"^[\w-]{8,64}$")
    action: Action | Literal["note", "take_control", "hand_over"]
    percent: float | None = None
    text: str = Field("", max_length=2000, pattern=r"^[^\x00]*$")
    to: int | None = Field(None, gt=0, lt=2**63)


class Seat:
    """`rounds.make_round` keeps it up to date."""

    session: Session
    staff: Staff
    rights: set[Right]
    rig_online = False
    left = False

    def __init__(self, session_id: UUID, login_key: str, channel: str) -> None:
        self.session_id = session_id
        self.login_key = login_key
        self.channel = channel
        self.baselines = 0
        self.arrived_tired: list[str] = []
        """As it stood when the session had that many baselines."""

    def signed_in(self) -> bool:
        request = HttpRequest()
        request.session = SessionStore(self.login_key)
        if isinstance(staff := get_user(request), Staff):
            self.staff = staff
        return staff.is_authenticated

    def stop_for(self, ask: Ask) -> Command | None:
        """The one decision that is made without the database."""
        stoppable = Right.VIEW in self.rights and self.session.state != Session.State.ENDED
        return self.decide(ask) if ask.action == Action.STOP and stoppable else None

    @property
    def supervising(self) -> bool:
        needed = self.session.protocol_version.parameters.get("supervised", False)
        return bool(needed) and Right.STEER in self.rights and self.session.state == Session.State.RUNNING

    def snapshot(self) -> dict[str, Any]:
        return live.snapshot(Session.objects.get(pk=self.session_id))

    def decide(self, ask: Ask) -> Command | None:
        """The command for the rig, or None if the server has done what was asked. Raises `Refusal`."""
        if ask.action in ("note", Action.MESSAGE) and not ask.text.strip():
            raise Refusal("There is no text.")
        if ask.action == "note":
            if Right.CARE not in self.rights or self.session.participant.erased_at:
                raise Refusal("You cannot add notes on this participant.")
            self.keep(ask)
            return None
        if isinstance(ask.action, Action) and ask.action not in ALLOWED[Source.THERAPIST] - {Action.WATCH}:
            raise Refusal("That can only be done at the rig.")
        if self.session.state == Session.State.ENDED and (ask.action != Action.MESSAGE or self.session.complete):
            raise Refusal("The session has ended.")
        if ask.action == Action.MESSAGE and len(ask.text) > LONGEST_MESSAGE:
            raise Refusal(f"A message can have {LONGEST_MESSAGE} characters at most.")
        if ask.action != Action.STOP:
            self._hold_control()
        if ask.action == "hand_over" and not control.hand_over(self.session, self.staff, ask.to):
            raise Refusal("Control can only go to a therapist who is watching.")
        if not isinstance(ask.action, Action):
            return None
        text, by = ask.text if ask.action is Action.MESSAGE else "", str(self.staff)[:150]
        return Command(action=ask.action, source=Source.THERAPIST, id=ask.id, by=by, percent=ask.percent, text=text)

    def keep(self, ask: Ask) -> None:
        participant, to_patient = self.session.participant, ask.action == Action.MESSAGE
        if not participant.erased_at:
            Note.objects.create(
                participant=participant, session=self.session, author=self.staff, text=ask.text, to_patient=to_patient
            )

    def record(self, ask: Ask, refusal: str) -> None:
        if isinstance(ask.action, Action):
            what = ask.action.replace("_", " ") + ("" if ask.percent is None else f" {ask.percent:g}%")
            text = f"Refused {what} for {self.session}: {refusal}" if refusal else f"Sent {what} to {self.session}"
            audit.record(audit.Kind.COMMAND, text, self.session, self.session.participant.study, self.staff)

    def _hold_control(self) -> None:
        if Right.STEER not in self.rights:
            raise Refusal("Only a therapist can steer. You can still stop the session.")
        if not control.claim(self.session, self.staff):
            raise Refusal(f"{self.session.controller or 'Somebody else'} has control. You can still stop the session.")
