"""`rehab serve` and `rehab worker`."""

import gc
import os
import sys
import time
import warnings
from contextlib import nullcontext
from importlib import import_module

import click

from rehab.home import worker_sign
from rehab.processes import free_port, kept_running, new_event_loop, on_shutdown, when_parent_goes

_WORKER_SILENCE_S = 30

port_option = click.option("--port", type=click.IntRange(1, 65535), default=8000, help="The server's port. [8000]")


@click.command()
@click.option("--host", default="127.0.0.1", help="The address to listen on. [127.0.0.1]")
@port_option
@click.option("--quiet", is_flag=True, help="Print only warnings.")
def serve(host: str, port: int, quiet: bool) -> None:
    """Run the server. Without REDIS_URL it also runs a worker."""
    free_port(host, port)
    _install_reactor()
    from daphne.endpoints import build_endpoint_description_strings
    from daphne.server import Server
    from django.conf import settings
    from django.db import connection
    from twisted.internet import reactor

    from rehab.database import open_database

    open_database()
    with nullcontext() if settings.REDIS_URL else kept_running("worker"):
        from rehab.asgi import application
        from sessions.accounts import setup_link

        first_account = setup_link()
        connection.close()
        # The first request would otherwise import the pages, and each full collection walk them, while rigs wait.
        import_module(settings.ROOT_URLCONF)
        gc.freeze()
        sys.setswitchinterval(0.001)  # each write to a socket can wait this long for a database thread

        def announce() -> None:
            url = settings.SITE_URL or f"http://{host if host == 'localhost' else '127.0.0.1'}:{port}"
            if first_account:
                click.echo(f"Create the first administrator, within a day, at {url}{first_account}")
            if not quiet:
                click.echo(f"rehab is at {url}/ with its data in {settings.REHAB_HOME}")
                if settings.REDIS_URL:
                    click.echo("With REDIS_URL, summaries, uploads and reports wait for a `rehab worker`. Start one.")

        server = Server(
            application,
            endpoints=build_endpoint_description_strings(host=host, port=port),
            signal_handlers=False,
            ready_callable=announce,
            verbosity=0,
        )
        on_shutdown(lambda: reactor.callFromThread(lambda: reactor.running and server.stop()))
        server.run()


def _install_reactor() -> None:
    """Before Daphne is imported, or it would install its own."""
    from twisted.internet import asyncioreactor

    asyncioreactor.install(new_event_loop())  # type: ignore[no-untyped-call]


@click.command()
@click.option("--check", is_flag=True, help="Run none, and exit with 0 only if one is alive on this host.")
def worker(check: bool) -> None:
    """Run a Celery worker. It does one job at a time; start several for more."""
    if check:
        alive = (sign := worker_sign()).exists() and time.time() - sign.stat().st_mtime < _WORKER_SILENCE_S
        click.echo("ok" if alive else f"No worker on this host has shown life in the last {_WORKER_SILENCE_S} s.")
        raise SystemExit(0 if alive else 1)
    if sys.platform != "win32":
        os.nice(5)  # a job can wait, and a live view cannot
    when_parent_goes(lambda: os._exit(0))  # a job cut short loses its lease, and is queued again
    from rehab.database import start_django

    start_django()
    from rehab.celery import app

    warnings.filterwarnings("ignore", message="You're running the worker with superuser")  # nothing is unpickled
    # The solo pool is the one that works on every operating system.
    app.worker_main(["--quiet", "worker", "--pool=solo", "--without-gossip", "--without-mingle", "--without-heartbeat"])
