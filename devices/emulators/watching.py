"""Lets the emulated person see the patient's screen, as a page in a browser would."""

import asyncio
import contextlib
from collections.abc import AsyncIterator

import aiohttp

from devices.emulators.port import HOST
from devices.emulators.rower import Rower

_RETRY_S = 0.5


@contextlib.asynccontextmanager
async def watching(person: Rower, port: int) -> AsyncIterator[None]:
    """Waits for a bridge to serve its screen on that port, and again whenever it goes away."""
    task = asyncio.create_task(_watch(person, f"http://{HOST}:{port}"))
    try:
        yield
    finally:
        task.cancel()
        await asyncio.wait([task])


async def _watch(person: Rower, address: str) -> None:
    async with aiohttp.ClientSession() as client:
        while True:
            with contextlib.suppress(aiohttp.ClientError, OSError):
                async with client.ws_connect(f"{address}/socket", origin=address) as socket:
                    async for frame in socket:
                        if frame.type is aiohttp.WSMsgType.TEXT and (view := frame.json())["type"] == "view":
                            working = view["phase"] == "active" or (view["step"] or {}).get("moving")
                            person.see(view["scene"] if working and view["protocol"] == person.protocol else None)
            person.see(None)
            await asyncio.sleep(_RETRY_S)
