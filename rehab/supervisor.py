"""Watches a real rig's control loop from another process, because a robot keeps its effects when its client dies."""

import asyncio
import logging
import os
import queue
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Self

from pydantic import BaseModel

from analytics.errors import InputError
from devices.config import RigConfig
from devices.drivers.catalogue import build_driver
from devices.drivers.driver import Robot
from devices.simulator.model import ROWER
from rehab.processes import Child, on_shutdown

logger = logging.getLogger(__name__)

GRACE_S = 0.5
"""Beyond the rig's `stall_s`. A loop that comes back within it stops the robot itself, and keeps its samples."""
_START_S = 120
_LISTEN_S = 0.05
_RETRY_S = 1
_CHARGE = "REHAB_LOOP"
_BEAT, _LEAVING, _GONE = b".", b"!", b""


class Charge(BaseModel):
    """What a loop is started with. It never reads rig.toml, so it drives the very robot that its supervisor knows."""

    settings: RigConfig
    folder: Path
    quiet: bool
    mishap: str
    """What became of the loop before it."""

    @property
    def config(self) -> RigConfig:
        return self.settings.model_copy(update={"folder": self.folder})

    @classmethod
    def received(cls) -> Self:
        if _CHARGE not in os.environ:
            raise InputError("the loop runs only under its supervisor; run `rehab bridge`")
        return cls.model_validate_json(os.environ.pop(_CHARGE))


class Pulse:
    """The loop's end of the pipe. A thread does the writing, so that a full pipe cannot hold up a cycle."""

    def __init__(self) -> None:
        self._pipe = os.dup(1)
        os.dup2(2, 1)  # whatever a driver prints must not pass for a pulse
        self._due = threading.Event()
        self._sign = _BEAT
        threading.Thread(target=self._send, daemon=True).start()

    def beat(self) -> None:
        self._due.set()

    def take_leave(self) -> None:
        """The loop is ending by itself, so the silence that follows is no stall."""
        self._sign = _LEAVING
        self._due.set()

    def _send(self) -> None:
        with suppress(OSError):  # the supervisor has gone, which `on_shutdown` notices
            while self._due.wait():
                self._due.clear()
                os.write(self._pipe, self._sign)
                time.sleep(_LISTEN_S)


class Supervisor:
    def __init__(self, config: RigConfig, *, quiet: bool) -> None:
        self._config = config
        self._quiet = quiet
        self._silence_s = (config.limits or ROWER.limits).stall_s + GRACE_S
        self._stopping = threading.Event()
        self._robot()  # loads the driver now, so that stopping the robot never waits for an import

    def run(self) -> int:
        """Until asked to end. Returns the exit status."""
        on_shutdown(self._stopping.set)
        mishap = ""
        while not self._stopping.is_set():
            with self._start(mishap) as loop:
                fate = self._watch(loop)
            if fate is None and not mishap:  # it never ran, so it moved nothing, and it has said why
                return 0 if self._stopping.is_set() else abs(loop.status or 1)
            if fate is None:
                self._stopping.wait(_RETRY_S)
            elif not self._make_safe():
                return 1
            elif not self._stopping.is_set():
                mishap = f"The control loop {fate}, so the robot was stopped."
                logger.error("%s Starting the loop again.", mishap)
        return 0

    def _start(self, mishap: str) -> Child:
        charge = Charge(settings=self._config, folder=self._config.folder, quiet=self._quiet, mishap=mishap)
        return Child("bridge", "loop", environment={**os.environ, _CHARGE: charge.model_dump_json()}, heard=True)

    def _watch(self, loop: Child) -> str | None:
        """Returns what became of the loop, or None if it never turned."""
        signs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=_relay, args=(loop, signs), daemon=True).start()
        turned, give_up_s = False, time.monotonic() + _START_S
        while True:
            if self._stopping.is_set():
                loop.ask_to_end()
            try:
                sign = signs.get(timeout=_LISTEN_S)
            except queue.Empty:
                if time.monotonic() < give_up_s:
                    continue
                loop.kill()  # first, so that it cannot wake up and undo the stop
                if not turned:
                    logger.error("The control loop did not start within %s s.", _START_S)
                return f"stalled for over {self._silence_s:g} s" if turned else None
            if sign != _BEAT:
                return ("was shut down" if sign == _LEAVING else "ended without warning") if turned else None
            turned, give_up_s = True, time.monotonic() + self._silence_s

    def _make_safe(self) -> bool:
        """Keeps trying. False if the supervisor was asked to end before the robot had been reached."""
        complaint = ""
        while True:
            try:
                asyncio.run(_stop_and_clear(self._robot()))
            except InputError as error:
                if str(error) != complaint:
                    complaint = str(error)
                    logger.critical("The robot may still be under load. Press its emergency stop. (%s)", complaint)
                if self._stopping.wait(_RETRY_S):
                    return False
            else:
                return True

    def _robot(self) -> Robot:
        robot: Robot = build_driver("robot", self._config.robot.driver, self._config.robot.settings)
        return robot


def _relay(loop: Child, signs: queue.SimpleQueue[bytes]) -> None:
    for sign in loop.output():
        if sign in (_BEAT, _LEAVING):
            signs.put(sign)
    signs.put(_GONE)


async def _stop_and_clear(robot: Robot) -> None:
    try:
        await robot.open()
    finally:
        await robot.close()
