"""Child processes that never outlive their parent, on any operating system."""

import asyncio
import contextlib
import logging
import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from types import TracebackType
from typing import Self

from analytics.errors import InputError

logger = logging.getLogger(__name__)

_IS_CHILD = "REHAB_CHILD"
_PATIENCE_S = 8
_LOOK_S = 1


class Child:
    """Runs a `rehab` subcommand. It ends when its standard input closes, which a dying parent cannot fail to do."""

    def __init__(self, *arguments: str, environment: Mapping[str, str] | None = None, heard: bool = False) -> None:
        """With `heard`, what it writes to standard output goes to `output`."""
        self.name = arguments[0]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "rehab", *arguments],
            env={**(os.environ if environment is None else environment), _IS_CHILD: "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE if heard else None,
            start_new_session=True,  # Ctrl-C reaches only the parent, which ends its children in order
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self.end()

    @property
    def running(self) -> bool:
        return self.status is None

    @property
    def status(self) -> int | None:
        return self._process.poll()

    def output(self) -> Iterator[bytes]:
        """Byte by byte as it comes, until the child has ended."""
        if pipe := self._process.stdout:
            with pipe:
                while byte := pipe.read(1):
                    yield byte

    def ask_to_end(self) -> None:
        if self._process.stdin:
            self._process.stdin.close()

    def end(self) -> None:
        self.ask_to_end()
        try:
            self._process.wait(_PATIENCE_S)
        except subprocess.TimeoutExpired:
            self.kill()

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()


@contextlib.contextmanager
def kept_running(*arguments: str) -> Iterator[None]:
    """A `Child` that is started again whenever it ends."""
    over = threading.Event()

    def keep() -> None:
        while not over.is_set():
            with Child(*arguments) as child:
                while not over.wait(_LOOK_S) and child.running:
                    pass
            if not over.is_set():
                logger.error("`rehab %s` ended with status %s, and is started again.", child.name, child.status)

    keeper = threading.Thread(target=keep)
    keeper.start()
    try:
        yield
    finally:
        over.set()
        keeper.join()


def on_shutdown(react: Callable[[], object]) -> None:
    """Call `react`, from any thread, on Ctrl-C, on a request to terminate, and when the parent goes."""
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and (name != "SIGHUP" or signal.getsignal(number) is not signal.SIG_IGN):  # leave nohup alone
            signal.signal(number, lambda *_: react())
    when_parent_goes(react)


def new_event_loop() -> asyncio.AbstractEventLoop:
    """uvloop saves a fifth of the time that sockets take. Windows has none."""
    if sys.platform == "win32":
        return asyncio.SelectorEventLoop()
    import uvloop

    return uvloop.new_event_loop()


def on_shutdown_in_loop(react: Callable[[], object]) -> None:
    """As `on_shutdown`, but `react` runs in the running event loop."""
    loop = asyncio.get_running_loop()
    on_shutdown(lambda: loop.is_closed() or loop.call_soon_threadsafe(react))


def when_parent_goes(react: Callable[[], object]) -> None:
    def wait() -> None:
        while os.read(0, 1):
            pass
        react()

    if os.environ.pop(_IS_CHILD, None):
        threading.Thread(target=wait, daemon=True).start()


def free_port(host: str, port: int = 0) -> int:
    """Returns `port` if nothing listens on it, or for 0 some port that is free."""
    try:
        with socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            return int(probe.getsockname()[1])
    except OSError as error:
        if "in use" in str(error) or getattr(error, "winerror", None) == 10048:
            raise InputError(
                f"port {port} is already in use; stop what uses it, or choose another with --port"
            ) from None
        raise InputError(f"cannot listen on {host} port {port} ({os.strerror(error.errno or 0)})") from None
