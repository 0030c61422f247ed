"""Brings Django and its database up for a command."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
import psycopg
from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection

from analytics.errors import InputError

_MIGRATION_LOCK = int.from_bytes(b"rehab")
_SQLITE_BROKER = "sqla+sqlite:///"


def start_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "rehab.settings"
    django.setup()
    import rehab.celery  # noqa: F401


def open_database() -> None:
    """Creates the tables at first start, and migrates them after an upgrade."""
    start_django()
    try:
        with _alone():
            call_command("migrate", verbosity=0, skip_checks=True)
    except (DatabaseError, psycopg.Error) as error:
        raise InputError(f"the database cannot be used: {str(error).splitlines()[0]}") from None
    _create_queue()


def _create_queue() -> None:
    """Left to its first use, a server and a worker may both create it in SQLite, and one of them fails."""
    from rehab.celery import app

    broker = settings.CELERY_BROKER_URL
    if broker.startswith(_SQLITE_BROKER) and not Path(broker.removeprefix(_SQLITE_BROKER)).exists():
        with app.connection_for_write() as link:
            link.default_channel.queue_declare(app.conf.task_default_queue)


@contextmanager
def _alone() -> Iterator[None]:
    """Servers that start together on PostgreSQL migrate one after the other."""
    if connection.vendor != "postgresql":
        yield
        return
    # Not from the pool, whose error would hide why the database cannot be reached. Closing it frees the lock.
    with psycopg.connect(**connection.get_connection_params(), autocommit=True) as holder:
        holder.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        yield
