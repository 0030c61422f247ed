"""A TCP connection to a device."""

import asyncio
import ipaddress
import math
import re
import time
from dataclasses import dataclass, field
from typing import Self

from pydantic import Field, field_validator

from analytics.parameters import Parameters
from devices.drivers.failures import DeviceError

CONNECT_S = 2
_MOST_READ = 1 << 20
_NAME = re.compile(r"([\w-]{1,63}\.)*[\w-]{1,63}\.?", re.ASCII)


class Address(Parameters):
    host: str = Field(title="Host", description="The device's address or name.")

    @field_validator("host")
    @classmethod
    def _is_a_host(cls, host: str) -> str:
        try:
            if not _NAME.fullmatch(host):
                ipaddress.IPv6Address(host)
        except ValueError:
            raise ValueError("give an address or a name, with no port or scheme") from None
        return host


def port_setting(default: int, title: str = "Port") -> int:
    return Field(default, title=title, description="A TCP port.", ge=1, le=65535)


@dataclass(eq=False)
class Connection:
    _reader: asyncio.StreamReader
    _writer: asyncio.StreamWriter
    _due_s: float = field(default=math.inf, init=False)
    _alarm: asyncio.TimerHandle | None = field(default=None, init=False)
    _alarm_s: float = field(default=math.inf, init=False)

    @classmethod
    async def to(cls, host: str, port: int) -> Self:
        """asyncio sets TCP_NODELAY on every connection, so a short command leaves at once."""
        async with asyncio.timeout(CONNECT_S):
            return cls(*await asyncio.open_connection(host, port))

    def send(self, data: bytes) -> None:
        if not self._writer.is_closing():
            self._writer.write(data)

    async def receive(self, due_s: float = math.inf) -> bytes:
        """At least one byte. Nothing is lost if this is cancelled.

        Waiting until `due_s`, on the clock of `time.monotonic`, raises `TimeoutError`, as does every call after that.
        """
        self._due_s = due_s
        if due_s < self._alarm_s:
            self._set_alarm()
        try:
            if data := await self._reader.read(_MOST_READ):
                return data
        finally:
            self._due_s = math.inf
        raise DeviceError("it closed the connection")

    def close(self) -> None:
        self._writer.close()

    def _set_alarm(self) -> None:
        """One timer serves many calls. A timer for each would take a tenth of the bridge's processor time."""
        if self._alarm:
            self._alarm.cancel()
        self._alarm_s = self._due_s
        self._alarm = asyncio.get_running_loop().call_later(self._due_s - time.monotonic(), self._ring)

    def _ring(self) -> None:
        rung_s, self._alarm_s = self._alarm_s, math.inf
        if self._due_s <= rung_s:
            self._reader.set_exception(TimeoutError())
        elif self._due_s < math.inf:
            self._set_alarm()


class Blocks:
    """Cuts a stream that has no framing into whole blocks of one size."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._rest = b""

    def feed(self, data: bytes) -> bytes:
        data = self._rest + data
        whole = len(data) - len(data) % self._size
        self._rest = data[whole:]
        return data[:whole]
