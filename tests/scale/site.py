"""One site as a hospital would run it: two servers and a worker, on a PostgreSQL and a Redis of its own."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import psycopg

from devices.messages.plan import Plan
from rehab.processes import free_port
from tests.product import answers, running
from tests.services import own_postgres, own_redis

METRICS_TOKEN = "for-the-scraper"


@dataclass
class Account:
    """A rig, its sessions, and the logins of those who may watch them."""

    token: str
    plans: list
    cookies: list


class Site:
    def __init__(self, stack, parameters):
        self._stack = stack
        self.postgres, self.redis = stack.enter_context(own_postgres()), stack.enter_context(own_redis())
        self.environment = {
            "DATABASE_URL": self.postgres.url,
            "REDIS_URL": self.redis.url,
            "REHAB_HOME": stack.enter_context(tempfile.TemporaryDirectory()),
            "REHAB_URL": "",
            "REHAB_LOG": "json",
            "REHAB_METRICS_TOKEN": METRICS_TOKEN,
        }
        self.ports = [free_port("127.0.0.1") for _ in range(2)]
        self.urls = [f"http://127.0.0.1:{port}" for port in self.ports]
        self.all_servers = []
        self.start_servers()  # together, on an empty database
        self._seeding = stack.enter_context(
            subprocess.Popen(
                [sys.executable, "-m", "tests.scale.seeding", json.dumps(parameters)],
                env={**os.environ, **self.environment},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
        )
        self.wait_until_ready()
        self.worker = self.launch("worker")

    def launch(self, *arguments):
        return self._stack.enter_context(running(*arguments, environment=self.environment))

    def start_servers(self):
        self.servers = [self.launch("serve", "--port", port) for port in self.ports]
        self.all_servers += self.servers

    def wait_until_ready(self):
        for server, port in zip(self.servers, self.ports, strict=True):
            server.wait_for(lambda port=port: answers(port))

    def add_rig(self, sessions=1, viewers=1):
        print(sessions, viewers, file=self._seeding.stdin, flush=True)
        made = json.loads(self._seeding.stdout.readline())
        return Account(made["token"], [Plan(**plan) for plan in made["plans"]], made["cookies"])

    def rows(self, query, *values):
        with psycopg.connect(self.postgres.url) as connection:
            return connection.execute(query, values).fetchall()


@contextmanager
def running_site(parameters):
    """`parameters` are those of its rowing study."""
    with ExitStack() as stack:
        yield Site(stack, parameters)
