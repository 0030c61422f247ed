"""Sends a message to consumers, in whichever processes they run. Any message may be lost on the way."""

import asyncio
from collections.abc import Awaitable
from typing import Any

from asgiref.sync import async_to_sync
from channels.exceptions import ChannelFull
from channels.layers import get_channel_layer
from django.db import transaction

from sessions.consumers import outage

_PATIENCE_S = 2


async def tell(channel: str, message: dict[str, Any]) -> bool:
    """False if it surely did not go."""
    return await _sent(get_channel_layer().send(channel, message))


async def tell_group(group: str, message: dict[str, Any]) -> bool:
    return await _sent(get_channel_layer().group_send(group, message))


def tell_on_commit(channel: str, message: dict[str, Any]) -> None:
    """Only a nudge: consumers also look for themselves."""
    transaction.on_commit(lambda: async_to_sync(tell)(channel, message), robust=True)


def group_of_rig(rig_id: object) -> str:
    """It holds the rig's link, however lately that moved to another process."""
    return f"rig.{rig_id}"


async def _sent(sending: Awaitable[None]) -> bool:
    try:
        async with asyncio.timeout(_PATIENCE_S):
            await sending
    except ChannelFull:
        return False
    except outage.REDIS_AWAY as error:
        outage.note(error)
        return False
    return True
