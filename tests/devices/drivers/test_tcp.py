import asyncio
import contextlib
import time

import pytest

from devices.drivers.tcp import Connection
from tests.devices.drivers.scripted import serving


@pytest.mark.parametrize("earlier_s", [3600, 0.2], ids=["before that of the last call", "after it"])
async def test_silence_is_an_error_at_each_calls_own_deadline(earlier_s):
    async with serving(lambda reader, _: reader.read()) as address:
        with contextlib.closing(await Connection.to(**address)) as connection:
            cancelled = asyncio.create_task(connection.receive(time.monotonic() + earlier_s))
            await asyncio.sleep(0)
            cancelled.cancel()
            await asyncio.wait([cancelled])
            waiting = asyncio.create_task(connection.receive(due_s := time.monotonic() + 0.3))
            await asyncio.wait([waiting], timeout=30)
            assert isinstance(waiting.exception(), TimeoutError)
            assert time.monotonic() > due_s - 0.02  # a timer may fire one tick of the clock early
