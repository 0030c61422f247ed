"""What every test may need from outside the checkout, and the rule that in CI nothing skips."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import rehab.celery  # noqa: F401  # or jobs would be announced to Celery's default broker

pytest_plugins = ["tests.clinic", "tests.services", "tests.trial"]

ROOT = Path(__file__).parent.parent
LONGEST = ("tests/sessions/test_services", "tests/scale", "tests/browser", "tests/faults", "tests/rehab/test_emulated")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "uses_database: given by itself to each test that does")


def pytest_itemcollected(item):
    if item.get_closest_marker("django_db") or {"db", "transactional_db"} & set(item.fixturenames):
        item.add_marker("uses_database")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """The longest files go first, so that no worker is left alone with one at the end. A file keeps its order."""
    if hasattr(config, "workerinput"):
        items.sort(key=lambda item: [not item.nodeid.startswith(path) for path in LONGEST])


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"In CI a skip is a failure. {report.longrepr[-1]}"
    return report


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the real recordings are not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def recordings(shared):
    return shared / "data" / "recordings"


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """Each parallel worker has a data folder of its own, so its database keeps the name that servers expect."""
