"""The server's end of a bridge's link."""

import logging
import time
from typing import Any

from channels.db import database_sync_to_async
from django.utils import timezone

from devices.messages import wire
from devices.messages.allowance import Allowance
from devices.messages.commands import Action, Answer, Command
from sessions.consumers import outage
from sessions.consumers.batcher import database_batcher, next_beat
from sessions.consumers.intake import Intake
from sessions.consumers.lanes import TOO_MUCH, UNAVAILABLE, TwoLaneConsumer
from sessions.consumers.layer import group_of_rig, tell
from sessions.models import Rig
from sessions.planning import worklist

logger = logging.getLogger(__name__)

COMMAND_LIFE_S = 3
BAD_FRAME = 4400
DISMISSED = 4403
FRAMES_PER_S = 500
_PRESENCE_S = 2.5
_WORKLIST_S = 15


def _mark_present(rigs: list[Rig]) -> list[bool]:
    """For each, whether its token still holds and its link is still the newest."""
    rows = Rig.objects.filter(pk__in=[rig.pk for rig in rigs])
    valid = set(rows.order_by().values_list("channel", "token_hash"))
    present = [(rig.channel, rig.token_hash) in valid for rig in rigs]
    rows.filter(pk__in=[rig.pk for rig, here in zip(rigs, present, strict=True) if here]).update(seen_at=timezone.now())
    return present


_ROLL_CALL = database_batcher(_mark_present, every_s=0.01)


class RigConsumer(TwoLaneConsumer):
    kind = "rig"
    rig: Rig
    _clock_offset_s: float | None = None
    _heard = False
    _listed_s = float("-inf")
    _worklist: wire.Worklist | None = None

    async def connect(self) -> None:
        scheme, _, token = dict(self.scope["headers"]).get(b"authorization", b"").decode("latin-1").partition(" ")
        rig = await database_sync_to_async(Rig.with_token)(token) if scheme == "Bearer" else None
        if rig is None:
            await self.cut()
            return
        self.rig, rig.channel = rig, self.channel_name
        self._intake = Intake(rig, self._say, give_up=lambda: self.gone or self.cut_off)
        self._commanded: dict[str, str] = {}
        self._allowance = Allowance(FRAMES_PER_S, 4 * FRAMES_PER_S)
        await database_sync_to_async(Rig.objects.filter(pk=rig.pk).update)(channel=rig.channel, seen_at=timezone.now())
        await self.accept()
        await self.join(group_of_rig(rig.pk))
        logger.info("A rig connected", extra={"rig": rig.pk})
        self.beside(self._answer_roll_calls())
        self.later({"type": "send.worklist"})

    async def disconnect(self, code: int) -> None:
        if hasattr(self, "rig"):
            logger.info("A rig left", extra={"rig": self.rig.pk, "code": code})
            mine = Rig.objects.filter(pk=self.rig.pk, channel=self.channel_name)
            await database_sync_to_async(mine.update)(channel="")

    async def hurry(self, message: dict[str, Any]) -> bool:
        if message["type"] == "send.command":
            await self._send_command(message)
        elif message["type"] == "dismiss":
            await self._dismiss()
        elif message["type"] != "websocket.receive":
            return False
        elif self._allowance.spend():
            await self._take(message.get("bytes") or b"")
        else:
            await self.cut(TOO_MUCH, f"At most {FRAMES_PER_S} frames a second.")
        return True

    async def send_worklist(self, event: dict[str, Any]) -> None:
        self._listed_s = time.monotonic()
        if (current := await database_sync_to_async(worklist)(self.rig)) != self._worklist:
            self._worklist = current
            await self._say(current)

    async def store_records(self, event: dict[str, Any]) -> None:
        if not self.cut_off:
            await self._intake.store()

    async def store_news(self, event: dict[str, Any]) -> None:
        mine = Rig.objects.filter(pk=self.rig.pk, channel=self.channel_name, token_hash=self.rig.token_hash)
        news = {"simulated": self.rig.simulated, "trouble": self.rig.trouble.replace("\0", "")}
        if not await outage.patiently(lambda: mine.update(**news), give_up=lambda: self.gone):
            await self._dismiss()

    async def _take(self, frame: bytes) -> None:
        try:
            message = wire.decode(frame, wire.UPWARD)
        except wire.WireError as error:
            logger.warning("Rig %s sent a bad frame: %s", self.rig.pk, str(error), extra={"rig": self.rig.pk})
            await self.cut(BAD_FRAME, str(error).encode()[:120].decode(errors="ignore"))
            return
        self._heard = True
        match message:
            case wire.Heartbeat():
                self._on_heartbeat(message)
            case wire.Records() if self._intake.take(message, len(frame)):
                self.later({"type": "store.records"})
            case wire.Records():
                await self.cut(UNAVAILABLE, "The records cannot be stored as fast as they come. Send them again.")
            case Answer():
                await self._on_answer(message)

    async def _dismiss(self) -> None:
        await self.cut(DISMISSED, "This rig's token was revoked, or another bridge is using it.")

    async def _send_command(self, event: dict[str, Any]) -> None:
        command = Command.model_validate(event["command"])
        if command.action is not Action.WATCH:
            self._commanded[command.id] = event["viewer"]
        if self._clock_offset_s is None:
            await self._on_answer(command.answer("refused", "The rig is still connecting. Send it again."))
            return
        # A delayed heartbeat makes this estimate of the rig's clock early, which only shortens the command's life.
        life_s = COMMAND_LIFE_S - max(0.0, time.time() - event["sent_at"])
        expires_s = time.monotonic() + self._clock_offset_s + life_s
        await self._say(wire.Remote(session=event["session"], command=command, expires_s=expires_s))

    def _on_heartbeat(self, heartbeat: wire.Heartbeat) -> None:
        now_s = time.monotonic()
        offset_s = heartbeat.clock_s - now_s
        # The least delayed heartbeat tells the most; the small decay follows the drift between the two clocks.
        self._clock_offset_s = offset_s if self._clock_offset_s is None else max(offset_s, self._clock_offset_s - 1e-3)
        if now_s - self._listed_s >= _WORKLIST_S:
            self._listed_s = now_s
            self.later({"type": "send.worklist"})
        if (heartbeat.simulated, heartbeat.trouble) != (self.rig.simulated, self.rig.trouble):
            self.rig.simulated, self.rig.trouble = heartbeat.simulated, heartbeat.trouble
            self.later({"type": "store.news"})

    async def _answer_roll_calls(self) -> None:
        while True:
            await next_beat(_PRESENCE_S)
            heard, self._heard = self._heard, False
            try:
                if heard and not await _ROLL_CALL.submit(self.rig):
                    await self._dismiss()
            except outage.DATABASE_AWAY as error:
                outage.note(error)

    async def _on_answer(self, answer: Answer) -> None:
        viewer = self._commanded.get(answer.id) if answer.outcome == "waiting" else self._commanded.pop(answer.id, None)
        if viewer:
            await tell(viewer, {"type": "send.answer", "answer": answer.model_dump(mode="json")})

    async def _say(self, message: wire.Downward) -> None:
        if not self.cut_off:
            await self.send(bytes_data=wire.encode(message))
