"""The server's tests again, on PostgreSQL and Redis: all of `sessions` and `frontend` that use a database."""

import os
import subprocess
import sys

import pytest

AGAIN = [
    "tests/sessions",
    "tests/frontend",
    *(f"tests/rehab/{name}.py" for name in ("test_backup", "test_logs", "test_probes")),
]


@pytest.mark.timeout(840)
def test_the_servers_tests_hold_on_postgresql_and_redis(postgres_url, redis_url, pytestconfig):
    environment = {**os.environ, "TEST_DATABASE_URL": postgres_url, "TEST_REDIS_URL": redis_url}
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", "-m", "uses_database", *AGAIN]
    assert subprocess.run(command, env=environment, cwd=pytestconfig.rootpath).returncode == 0
