"""Sockets outlast a database or a Redis that is away, because a Stop must still get through."""

import asyncio
import logging
import time
from collections.abc import Callable
from typing import Any, TypeVar

from channels.db import database_sync_to_async
from django.db import InterfaceError, OperationalError
from redis import RedisError

from sessions import metrics

logger = logging.getLogger(__name__)

DATABASE_AWAY = (OperationalError, InterfaceError)
REDIS_AWAY = (RedisError, OSError)
_RETRY_S = 0.5
_QUIET_S = 10
_logged_s: dict[str, float] = {}

_Result = TypeVar("_Result")


def note(error: Exception) -> None:
    """Every socket meets the same outage, so it is logged only now and then."""
    service = "database" if isinstance(error, DATABASE_AWAY) else "redis"
    metrics.UNANSWERED.labels(service).inc()
    if time.monotonic() - _logged_s.get(service, -_QUIET_S) >= _QUIET_S:
        _logged_s[service] = time.monotonic()
        logger.warning("No answer from the %s (%s)", service, error, extra={"service": service})


async def patiently(work: Callable[..., _Result], *arguments: Any, give_up: Callable[[], bool] = bool) -> _Result:
    """Tries until the database is back."""
    while True:
        try:
            result: _Result = await database_sync_to_async(work)(*arguments)
            return result
        except DATABASE_AWAY as error:
            if give_up():
                raise
            note(error)
        await asyncio.sleep(_RETRY_S)
