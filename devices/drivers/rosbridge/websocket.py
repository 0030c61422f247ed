"""A WebSocket that is listened to in the background."""

import asyncio
import contextlib
from collections.abc import Callable

import aiohttp

from devices.drivers.failures import DeviceError
from devices.drivers.rosbridge.contract import LONGEST_MESSAGE
from devices.drivers.tcp import CONNECT_S
from devices.redirects import refuse_redirects

_FAREWELL_S = 0.1


class WebSocket:
    """Calls `on_text` for each message. What that or the connection raises comes out of `check`, after `on_end`."""

    def __init__(self, on_text: Callable[[str], None], on_end: Callable[[], None]) -> None:
        self._on_text = on_text
        self._on_end = on_end
        self._http = aiohttp.ClientSession(middlewares=[refuse_redirects])
        self._socket: aiohttp.ClientWebSocketResponse[bool] | None = None
        self._listening: asyncio.Task[None] | None = None
        self._failure: Exception | None = None

    async def connect(self, host: str, port: int) -> None:
        url = f"ws://[{host}]:{port}" if ":" in host else f"ws://{host}:{port}"
        try:
            async with asyncio.timeout(CONNECT_S):
                self._socket = await self._http.ws_connect(url, max_msg_size=LONGEST_MESSAGE)
        except aiohttp.ClientConnectorError as error:
            raise error.os_error from None
        except aiohttp.ClientError:
            raise DeviceError("it did not accept a WebSocket") from None
        self._listening = asyncio.create_task(self._listen())

    async def send(self, text: str) -> None:
        assert self._socket is not None
        await self._socket.send_str(text)

    def check(self) -> None:
        if self._failure:
            raise self._failure

    async def end_with(self, text: str) -> None:
        if self._listening:
            self._listening.cancel()
        try:
            if self._socket is not None:
                with contextlib.suppress(OSError, aiohttp.ClientError):
                    async with asyncio.timeout(_FAREWELL_S):
                        await self.send(text)
                        await self._socket.close()
        finally:
            await self._http.close()

    async def _listen(self) -> None:
        assert self._socket is not None
        try:
            async for message in self._socket:
                if message.type is not aiohttp.WSMsgType.TEXT:
                    raise DeviceError("it sent a message that is broken, too long or not text")
                self._on_text(message.data)
            raise DeviceError("it closed the connection")
        except Exception as error:
            self._failure = error
            self._on_end()
