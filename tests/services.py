"""A PostgreSQL and a Redis of the tests' own, on loopback, which may be killed and started again."""

import functools
import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest
import redis

from rehab.processes import free_port
from tests.product import wait_until

AS_WHOM = {"user": "nobody", "cwd": "/"} if hasattr(os, "geteuid") and os.geteuid() == 0 else {}
"""PostgreSQL refuses to run as root."""


def program(name):
    """Debian keeps PostgreSQL's off the PATH."""
    found = shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None)
    if not found:
        raise FileNotFoundError(f"{name} is not on PATH")
    return found


class Service:
    def __init__(self, url, command, ping, crash_signal, **options):
        self.url, self._command, self._ping, self._signal, self._options = url, command, ping, crash_signal, options

    def start(self):
        self.process = subprocess.Popen(
            self._command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **self._options
        )
        wait_until(self._answers)

    def crash(self):
        """With no goodbye to its clients, and nothing more written."""
        self.process.send_signal(self._signal)
        self.process.wait(30)

    @contextmanager
    def running(self):
        try:
            self.start()
            yield self
        finally:
            self.crash()

    def _answers(self):
        assert self.process.poll() is None, f"{self._command[0]} ended"
        try:
            self._ping()
        except (psycopg.OperationalError, redis.ConnectionError):
            return False
        return True


@contextmanager
def own_postgres(*, durable=True):
    """Only a `durable` one waits for the disk, as a real one does."""
    with tempfile.TemporaryDirectory() as folder:
        if AS_WHOM:
            shutil.chown(folder, AS_WHOM["user"])
        initdb = [program("initdb"), "--no-sync", "-A", "trust", "-U", "rehab", "-E", "UTF8", "--no-locale", folder]
        subprocess.run(initdb, check=True, stdout=subprocess.DEVNULL, **AS_WHOM)
        port = free_port("127.0.0.1")
        server = f"postgresql://rehab@127.0.0.1:{port}"
        command = [program("postgres"), "-D", folder, "-h", "127.0.0.1", "-p", str(port), "-k", ""]
        command += [] if durable else ["-F"]
        connect = functools.partial(psycopg.connect, f"{server}/postgres", autocommit=True)
        service = Service(f"{server}/rehab", command, lambda: connect().close(), signal.SIGQUIT, **AS_WHOM)
        with service.running():
            with connect() as connection:
                connection.execute("CREATE DATABASE rehab")
            yield service


@contextmanager
def own_redis():
    port = free_port("127.0.0.1")
    command = [program("redis-server"), "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    url = f"redis://127.0.0.1:{port}"
    with tempfile.TemporaryDirectory() as folder:
        service = Service(url, command, redis.Redis.from_url(url).ping, signal.SIGKILL, cwd=folder)
        with service.running():
            yield service


def skip_without_services():
    try:
        for name in ("initdb", "redis-server"):
            program(name)
    except FileNotFoundError as error:
        pytest.skip(str(error))


@pytest.fixture
def postgres_url():
    skip_without_services()
    with own_postgres(durable=False) as service:
        yield service.url


@pytest.fixture
def redis_url():
    skip_without_services()
    with own_redis() as service:
        yield service.url
