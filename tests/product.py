"""Runs the product's real processes."""

import http.client
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
import tomli_w

from rehab.processes import free_port


def wait_until(condition, patience_s=90):
    """Returns the condition's first true value."""
    give_up_s = time.monotonic() + patience_s
    while not (value := condition()):
        assert time.monotonic() < give_up_s, "the condition never came true"
        time.sleep(0.05)
    return value


def answers(port, path="/healthz"):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=5)) as connection:
        try:
            connection.request("GET", path)
            return connection.getresponse().status == 200
        except OSError:
            return False


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@dataclass
class Running:
    process: subprocess.Popen
    log: Path

    @property
    def output(self):
        return self.log.read_text(errors="replace")

    def family(self):
        parent = psutil.Process(self.process.pid)
        return [parent, *parent.children(recursive=True)]

    def wait_for(self, condition):
        def holds():
            assert self.process.poll() is None, f"it ended early:\n{self.output}"
            return condition()

        return wait_until(holds)

    def printed(self, pattern):
        return self.wait_for(lambda: re.search(pattern, self.output))[1]

    def end(self, number=signal.SIGINT):
        self.process.send_signal(number)
        return self.process.wait(60)


@contextmanager
def running(*arguments, environment=()):
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("wb") as file:
        command = [sys.executable, "-m", "rehab", *map(str, arguments)]
        process = subprocess.Popen(command, stdout=file, stderr=file, env={**os.environ, **dict(environment)})
        started = Running(process, log)
        try:
            yield started
        finally:
            if process.poll() is None:
                started.end(signal.SIGTERM)  # a shell's background job is deaf to SIGINT until it sets a handler
            print(f"--- rehab {arguments[0]}\n{started.output}")


@contextmanager
def serving(port=None):
    """A server and its worker on the tests' database. Yields the server, with its `url`."""
    port = port or free_port("127.0.0.1")
    with ExitStack() as stack:
        server = stack.enter_context(running("serve", "--port", port))
        server.wait_for(lambda: answers(port))
        if os.environ.get("REDIS_URL"):
            stack.enter_context(running("worker"))
        server.url = f"http://127.0.0.1:{port}"
        yield server


def write_rig(folder, url, token, **tables):
    """Returns the file, and the address that its patient screen will have."""
    port = free_port("127.0.0.1")
    config = {
        "server": {"url": url, "token": token},
        "amplifier": {"driver": "simulated"},
        "robot": {"driver": "simulated"},
        **tables,
        "screen": {"port": port, **tables.get("screen", {})},
    }
    (folder / "rig.toml").write_text(tomli_w.dumps(config))
    return folder / "rig.toml", f"http://127.0.0.1:{port}/"
