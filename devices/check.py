"""Tries each part of a rig and says what to fix. The robot is only ever told to stop."""

import asyncio
import contextlib
import shutil
import socket
import time
from collections.abc import AsyncIterator, Iterator
from dataclasses import dataclass
from http import HTTPStatus
from typing import Literal

import aiohttp
import numpy as np
from numpy.typing import NDArray

from analytics.errors import InputError
from analytics.features import FeatureSettings, FeatureStream
from analytics.quality import Quality
from devices.assembly import assemble
from devices.config import RigConfig, ServerConfig
from devices.drivers.catalogue import build_driver
from devices.drivers.driver import Amplifier, Device, Robot
from devices.journal import Journal, JournalInUse
from devices.limits import Limits
from devices.link import link_request
from devices.messages import wire
from devices.motion import MOTION_HZ, POSITION
from devices.pairing import is_unprotected
from devices.redirects import RedirectError, refuse_redirects

LEAST_FREE_BYTES = 1_000_000_000
"""About an hour of 64 channels at 1 kHz with the server away."""
_LISTEN_S = 2
_PATIENCE_S = 10


@dataclass(frozen=True)
class Finding:
    part: str
    verdict: Literal["ok", "warning", "failed"]
    text: str


async def check_rig(config: RigConfig) -> AsyncIterator[Finding]:
    """Holds the journal throughout, so that no bridge starts in the meantime."""
    with contextlib.ExitStack() as held:
        try:
            journal = held.enter_context(contextlib.closing(Journal(config.folder / config.journal)))
        except JournalInUse as error:
            # Going on would stop its robot in mid-session, and take over its amplifier and its link.
            yield Finding("journal", "failed", f"{error}; stop that bridge first, since nothing else was tried")
            return
        except InputError as error:
            yield Finding("journal", "failed", f"{error}; set journal to a file in a folder that can be written")
        else:
            yield _room(config, backlog=await journal.newest() > 0)
        yield _screen(config.screen.port)
        checks = {"server": _server, "robot": _robot, "amplifier": _amplifier}
        for part, check in checks.items():
            try:
                for finding in await check(config):
                    yield finding
            except InputError as error:
                yield Finding(part, "failed", str(error))


def _room(config: RigConfig, *, backlog: bool) -> Finding:
    path = config.folder / config.journal
    free_bytes = shutil.disk_usage(path.parent).free
    text = f"{path} can be written, with {free_bytes / 1e9:.1f} GB free"
    if free_bytes < LEAST_FREE_BYTES:
        return Finding("journal", "warning", f"{text}; free some space, since a full disk ends a session")
    return Finding("journal", "ok", text + "; it holds records that the bridge has yet to upload" * backlog)


def _screen(port: int) -> Finding:
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError:
        return Finding("screen", "failed", f"port {port} cannot be used; set another under [screen]")
    return Finding("screen", "ok", f"it will be at http://127.0.0.1:{port}/")


async def _server(config: RigConfig) -> list[Finding]:
    server = config.paired_server()
    try:
        async with asyncio.timeout(_PATIENCE_S):
            worklist = await _fetch_worklist(server)
    except aiohttp.WSServerHandshakeError as error:
        if error.status == HTTPStatus.FORBIDDEN:
            raise InputError(f"{server.url} does not accept this rig's token; pair the rig again") from None
        fix = "check the address, and that any proxy passes WebSockets"
        raise InputError(f"{server.url} answers {error.status} in place of opening a link; {fix}") from None
    except RedirectError as error:
        raise InputError(f"{error}; pair again with the server's own address") from None
    except (aiohttp.ClientError, TimeoutError) as error:
        cause = str(error) or "it did not answer in time"
        raise InputError(f"{server.url} cannot be reached ({cause}); check the address and the network") from None
    except wire.WireError as error:
        raise InputError(f"{server.url} is not understood ({error}); run one version of rehab on both") from None
    findings = [Finding("server", "ok", f"{server.url} accepts this rig; visits waiting: {len(worklist.plans)}")]
    if is_unprotected(server.url):
        findings.append(Finding("server", "warning", "the link is not encrypted; pair again with an https:// address"))
    return findings


async def _fetch_worklist(server: ServerConfig) -> wire.Worklist:
    url, headers = link_request(server)
    async with (
        aiohttp.ClientSession(middlewares=[refuse_redirects]) as client,
        client.ws_connect(url, headers=headers, max_msg_size=wire.LARGEST_FRAME) as link,
    ):
        async for frame in link:
            if frame.type is not aiohttp.WSMsgType.BINARY:
                raise wire.WireError("it sent a frame that is not binary")
            if isinstance(message := wire.decode(frame.data, wire.DOWNWARD), wire.Worklist):
                return message
    raise InputError(f"{server.url} closed the link before it listed any visits; see the server's log")


async def _robot(config: RigConfig) -> list[Finding]:
    if config.simulated or config.robot.driver == "none":
        return [Finding("robot", "ok", "simulated" if config.simulated else "none, so only protocols without one run")]
    assert config.limits  # the configuration insists on them
    robot: Robot = build_driver("robot", config.robot.driver, config.robot.settings, config.folder)
    limits = config.limits.for_lever(robot.lever_m)
    async with _opened(robot):
        motion = await _gather(robot, MOTION_HZ / 2)
        if robot.fault or not len(motion):
            raise InputError(robot.fault or "it reports no position; check its cable, and its settings under [robot]")
    ceilings = f"{limits.damping_ns_m:g} N·s/m, {limits.force_n:g} N and {limits.speed_m_s:g} m/s"
    findings = [Finding("robot", "ok", f"{config.robot.driver} is stopped and cleared; its ceilings are {ceilings}")]
    findings += [Finding("robot", "warning", doubt) for doubt in _doubts(limits)]
    if not robot.homed:
        return [*findings, Finding("robot", "warning", "it is not homed; do that from the operator's panel")]
    return [*findings, _place(motion[-1, POSITION], limits)]


def _doubts(limits: Limits) -> Iterator[str]:
    """A ceiling in the wrong unit guards nothing."""
    widest_m = float(np.subtract(limits.workspace_max_m, limits.workspace_min_m).max())
    for name, value, most, unit in (
        ("the workspace's longest side", widest_m, 2.5, "m"),
        ("force_n", limits.force_n, 1000, "N"),
        ("speed_m_s", limits.speed_m_s, 10, "m/s"),
    ):
        if value > most:
            yield f"{name} is {value:g} {unit}, which is beyond any arm and so guards nothing; check its unit"


def _place(hand_m: NDArray[np.float64], limits: Limits) -> Finding:
    where = "the handle is at [{:z.3f}, {:z.3f}, {:z.3f}] m".format(*hand_m)
    if ((hand_m >= limits.workspace_min_m) & (hand_m <= limits.workspace_max_m)).all():
        return Finding("robot", "ok", f"{where}, inside the workspace")
    fix = "move it, or correct workspace_min_m and workspace_max_m"
    return Finding("robot", "failed", f"{where}, outside the workspace, so a session would stop at once; {fix}")


async def _amplifier(config: RigConfig) -> list[Finding]:
    if config.simulated:
        signal = assemble(config).amplifier.signal
        return [Finding("amplifier", "ok", f"{signal.origin}: {', '.join(signal.muscles)} at {signal.rate_hz:g} Hz")]
    name = config.amplifier.driver
    amplifier: Amplifier = build_driver("amplifier", name, config.amplifier.settings, config.folder)
    async with _opened(amplifier):
        signal = amplifier.signal
        emg = await _gather(amplifier, _LISTEN_S * signal.rate_hz)
        if amplifier.trouble or len(emg) < _LISTEN_S * signal.rate_hz:
            raise InputError(amplifier.trouble or "its samples stopped coming; check its cable and its power")
    stream = FeatureStream(len(signal.muscles), signal.rate_hz, config.mains_hz, FeatureSettings(window_s=1))
    findings = [
        Finding("amplifier", "ok", f"{name} delivers {signal.rate_hz:g} Hz in {signal.unit or 'no known unit'}")
    ]
    for muscle, features in zip(signal.muscles, stream.push(emg)[-1], strict=True):
        if features.quality is Quality.GOOD:
            findings.append(Finding("amplifier", "ok", f"{muscle}: {features.rms:.3g} {signal.unit or 'units'} RMS"))
        else:  # a rig is often checked with nobody attached
            fix = "check its electrodes, and its channel under [amplifier]"
            findings.append(Finding("amplifier", "warning", f"{muscle} {features.quality.phrase}; {fix}"))
    return findings


@contextlib.asynccontextmanager
async def _opened(device: Device) -> AsyncIterator[None]:
    try:
        await device.open()
        yield
    finally:
        await device.close()


async def _gather(device: Robot | Amplifier, rows: float) -> NDArray[np.float64]:
    """At least that many rows, or as many as come in time."""
    pieces, give_up_s = [device.read(time.monotonic())], time.monotonic() + _PATIENCE_S
    while sum(map(len, pieces)) < rows and time.monotonic() < give_up_s:
        await asyncio.sleep(1 / MOTION_HZ)
        pieces.append(device.read(time.monotonic()))
    return np.concatenate(pieces)
