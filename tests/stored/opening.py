"""`python -m tests.stored.opening FOLDER` does to an unpacked set what an upgraded site would, and prints the results.

It is a process of its own, since Django holds one database for life.
"""

import asyncio
import html
import json
import os
import re
import sys
from contextlib import closing
from pathlib import Path

from click.testing import CliRunner

from devices.journal import Journal
from devices.messages import wire
from rehab.cli import rehab
from rehab.database import open_database


def command(*arguments):
    result = CliRunner().invoke(rehab, list(map(str, arguments)), catch_exceptions=False)
    return {"status": result.exit_code, "output": result.output}


def pages():
    """The status and the text of every page that links lead to."""
    from django.test import Client

    from sessions.models import Staff

    client, found, waiting = Client(SERVER_NAME="localhost", raise_request_exception=False), {}, {"/"}
    client.force_login(Staff.objects.get(), "django.contrib.auth.backends.ModelBackend")
    while waiting := waiting - set(found):
        response = client.get(path := waiting.pop(), follow=True)
        found[path] = response.status_code, response.getvalue().decode(errors="replace")
        waiting.update(map(html.unescape, re.findall(r'(?:href|data-source)="(/(?!static/)[^"#?]*)', found[path][1])))
    return found


async def upload(journal_file, token):
    """Returns the server's answer, and the sessions that the journal would offer while the server is away."""
    from channels.testing import WebsocketCommunicator

    from rehab.asgi import application

    link = WebsocketCommunicator(application, "/ws/rig/", [(b"authorization", f"Bearer {token}".encode())])
    await link.connect(60)
    with closing(Journal(journal_file)) as journal:
        entries = await journal.read(0, await journal.newest(), wire.LARGEST_FRAME // 2)
    await link.send_to(bytes_data=wire.encode(wire.Records(batch=0, records=[entry.packed for entry in entries])))
    while not isinstance(answer := wire.decode(await link.receive_from(60), wire.DOWNWARD), wire.Stored):
        pass
    await link.disconnect(timeout=60)
    return {"sent": len(entries), "rejected": answer.rejected, "plans": [plan.session for plan in journal.plans]}


def standing(session_id):
    from sessions.models import Session

    session = Session.objects.get(pk=session_id)
    replay = command("replay", session_id, "--json") if session.complete else None
    return {"state": session.state, "intact": session.intact, "outcomes": session.outcomes, "replay": replay}


def open_set(folder):
    expected = json.loads((folder / "expected.json").read_bytes())
    open_database()
    from sessions import jobs, summary
    from sessions.models import Rig

    found = {
        "pages": pages(),
        "journal": asyncio.run(upload(folder / "journal.sqlite3", Rig.objects.get().issue_token())),
    }
    summary.queue_backlog()
    jobs.run_queued()
    found |= {name: standing(expected[name]) for name in ("finished", "unsent")}
    found["report"] = command("report", "stored", "--out", folder / "report")
    for file in (folder / "home/files/signals").iterdir():
        file.unlink()
    found["restore"] = command("restore", folder / "backup.zip", "--replace")
    found["restored"] = {name: standing(expected[name]) for name in ("finished", "unsent")}
    return found


if __name__ == "__main__":
    os.environ.update(REHAB_HOME=f"{sys.argv[1]}/home", DATABASE_URL="", REDIS_URL="", REHAB_URL="")
    print(json.dumps(open_set(Path(sys.argv[1]))))
