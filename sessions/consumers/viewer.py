"""The server's end of a live view."""

import asyncio
import json
import logging
import time
import uuid
from typing import Any

from channels.db import database_sync_to_async
from pydantic import ValidationError
from pydantic_core import to_json

from devices.messages.allowance import Allowance
from devices.messages.commands import Action, Command, Refusal, Source
from sessions import live, metrics
from sessions.consumers import outage
from sessions.consumers.batcher import database_batcher, next_beat
from sessions.consumers.lanes import TOO_MUCH, TwoLaneConsumer
from sessions.consumers.layer import group_of_rig, tell_group
from sessions.consumers.rounds import Company, make_round
from sessions.consumers.seat import Ask, Seat

logger = logging.getLogger(__name__)

SHUT_OUT = 4401
CHECK_S = 2.0
LARGEST_MESSAGE = 16_384
MESSAGES_PER_S = 20
NO_DATABASE = "The server's database does not answer, so readings are held up. Stop still works."
_MOST_UNSEEN = 10
"""A browser this many updates behind gets no telemetry until it has caught up."""
_SEEN = {"seen": 1} | {f"seen {count}": count for count in range(1, _MOST_UNSEEN + 1)}
_CHECK_PATIENCE_S = 3
"""A browser that hears nothing for 7 s connects anew, which it cannot do without the database."""

_ROUNDS = database_batcher(make_round, every_s=0.005)


class ViewerConsumer(TwoLaneConsumer):
    """The channel layer may drop messages. A gap in the session's revisions shows it, and a snapshot mends it."""

    kind = "viewer"
    _company: Company | None = None
    _adrift = False
    """The last check got no answer from the database."""

    async def connect(self) -> None:
        session_id = self.scope["url_route"]["kwargs"]["session_id"]
        self._seat = seat = Seat(session_id, self.scope["session"].session_key or "", self.channel_name)
        self._company = await _ROUNDS.submit(seat) if await database_sync_to_async(seat.signed_in)() else None
        if not self._company:
            await self.cut()
            return
        self._revision = self._expected = self._unseen = 0
        self._allowance = Allowance(MESSAGES_PER_S, 5 * MESSAGES_PER_S)
        self._sent: dict[str, Ask] = {}
        await self.join(live.group_of(session_id))
        await self.accept()
        logger.info("A live view opened", extra={"session": str(session_id), "staff": seat.staff.pk})
        await self._send_snapshot()
        await self._say({"type": "alive", **self._company})
        self.beside(self._keep_checking())

    async def disconnect(self, code: int) -> None:
        if self._company:
            self._seat.left = True
            await _ROUNDS.submit(self._seat)

    async def hurry(self, message: dict[str, Any]) -> bool:
        if message["type"] == "send.answer":
            await self._say(message["answer"])
        if message["type"] != "websocket.receive":
            return False
        text = message.get("text") or ""
        if 0 < (seen := _SEEN.get(text, 0)) <= self._unseen:
            self._unseen -= seen
        elif len(text) > LARGEST_MESSAGE or not self._allowance.spend():
            await self.cut(TOO_MUCH, f"At most {MESSAGES_PER_S} messages a second, of {LARGEST_MESSAGE} characters.")
        elif not seen:
            try:
                await self._take(Ask.model_validate_json(text))
            except ValidationError:
                await self._answer("", "refused", "That was not understood.")
        return True

    async def send_update(self, event: dict[str, Any]) -> None:
        if event["revision"] > self._revision + 1:
            await self._send_snapshot()
        elif event["revision"] == self._revision + 1:
            self._revision += 1
            if self._unseen < _MOST_UNSEEN:
                self._unseen += 1
                await self._say(event["text"])
            elif event["lasting"]:
                self._unseen += 1
                await self._say({**json.loads(event["text"]), "telemetry": None})

    async def send_answer(self, event: dict[str, Any]) -> None:
        """The browser has had it already. This is what the database keeps of it."""
        answer = event["answer"]
        if answer["outcome"] == "waiting" or not (ask := self._sent.pop(answer["id"], None)):
            return
        if answer["outcome"] == "refused":
            await self._record(ask, answer["reason"])
        elif ask.action == Action.MESSAGE:
            await asyncio.shield(outage.patiently(self._seat.keep, ask))
            await self._have_all_check()

    async def check(self, event: dict[str, Any]) -> bool:
        """Notices lost access, and tells who else is there. False unless the seat is now known to be up to date."""
        try:
            async with asyncio.timeout(_CHECK_PATIENCE_S):
                company = await _ROUNDS.submit(self._seat)
        except (TimeoutError, *outage.DATABASE_AWAY):
            self._adrift, last = True, self._company or {}
            await self._say({"type": "alive", **last, "cautions": [NO_DATABASE, *last["cautions"]]})
            return False
        if company is None:
            await self.cut(SHUT_OUT)
            return False
        self._adrift, self._company = False, company
        await self._say({"type": "alive", **company})
        return True

    async def catch_up(self, event: dict[str, Any]) -> None:
        if self._revision < event["revision"]:
            await self._send_snapshot()

    async def note_sent(self, event: dict[str, Any]) -> None:
        self._sent[event["ask"].id] = event["ask"]
        await self._record(event["ask"], "")

    async def carry_out(self, event: dict[str, Any]) -> None:
        ask: Ask = event["ask"]
        if not await self.check({}):
            await self._answer(ask.id, "refused", NO_DATABASE)
            return
        refusal = ""
        try:
            if command := await database_sync_to_async(self._seat.decide)(ask):
                if not await self._forward(command, event["asked_at"]):
                    raise Refusal("The rig cannot be reached. Call the person at the rig.")
                self._sent[ask.id] = ask
            else:
                await self._answer(ask.id, "done")
        except Refusal as error:
            await self._answer(ask.id, "refused", refusal := str(error))
        except outage.DATABASE_AWAY:
            await self._answer(ask.id, "refused", refusal := NO_DATABASE)
        await self._record(ask, refusal)
        await self._have_all_check()

    async def _take(self, ask: Ask) -> None:
        """A Stop goes to the rig on the strength of the last check."""
        metrics.COMMANDS.labels(ask.action).inc()
        if (stop := self._seat.stop_for(ask)) and await self._forward(stop, time.time()):
            self.later({"type": "note.sent", "ask": ask})
        elif self._adrift and not stop:
            await self._answer(ask.id, "refused", NO_DATABASE)
        else:
            self.later({"type": "carry.out", "ask": ask, "asked_at": time.time()})

    async def _forward(self, command: Command, asked_at: float) -> bool:
        """Its life runs from `asked_at`. A Stop is tried even on a rig that was offline at the last look."""
        if not (self._seat.rig_online or command.action is Action.STOP):
            return False
        message = {
            "type": "send.command",
            "session": str(self._seat.session_id),
            "command": command.model_dump(mode="json"),
            "viewer": self.channel_name,
            "sent_at": asked_at,
        }
        return await tell_group(group_of_rig(self._seat.session.rig_id), message) and self._seat.rig_online

    async def _keep_checking(self) -> None:
        """A view that the database holds up shows nothing new, so it does not count as supervision."""
        while True:
            await next_beat(CHECK_S)
            if not await self.check({}):
                continue
            if self._revision < self._expected:  # an update has had two seconds to come
                self.later({"type": "catch.up", "revision": self._expected})
            self._expected = self._seat.session.revision
            if self._seat.supervising:
                watch = Command(action=Action.WATCH, source=Source.THERAPIST, id=uuid.uuid4().hex)
                await self._forward(watch, time.time())

    async def _record(self, ask: Ask, refusal: str) -> None:
        """The audit trail gets it even if the browser has left by the time the database is back."""
        await asyncio.shield(outage.patiently(self._seat.record, ask, refusal))

    async def _have_all_check(self) -> None:
        await tell_group(live.group_of(self._seat.session_id), {"type": "check"})

    async def _send_snapshot(self) -> None:
        snapshot = await database_sync_to_async(self._seat.snapshot)()
        self._revision = snapshot["revision"]
        metrics.SNAPSHOTS.inc()
        await self._say(snapshot)

    async def _answer(self, ask_id: str, outcome: str, reason: str = "") -> None:
        await self._say({"type": "answer", "id": ask_id, "outcome": outcome, "reason": reason})

    async def _say(self, message: dict[str, Any] | str) -> None:
        if not self.cut_off:
            await self.send(text_data=message if isinstance(message, str) else to_json(message).decode())
