import json
import logging

import pytest
from django.db import IntegrityError

from rehab.logs import Formatter
from tests.trial import WHO, signed_in

NAME = WHO["name"].split()[1]


@pytest.fixture(params=[True, False], ids=["json", "text"])
def logged(request, caplog):
    formatter = Formatter(as_json=request.param)
    return lambda: "\n".join(map(formatter.format, caplog.records))


def test_a_failed_page_is_logged_by_its_route_and_stack_without_what_was_typed(trial, logged, monkeypatch):
    def fail(*arguments, **options):
        try:
            raise IntegrityError(f"Key (name)=({NAME}) already exists")
        except IntegrityError as error:
            raise KeyError(NAME) from error

    monkeypatch.setattr("frontend.views.participants.render", fail)
    client = signed_in(trial.coordinator)
    client.raise_request_exception = False
    assert client.get(f"/studies/rowing-trial/participants/?q={NAME}").status_code == 500
    assert all(word in logged() for word in ("A request for participants failed", "IntegrityError", "KeyError", "fail"))
    assert NAME not in logged()
    assert "rowing-trial" not in logged()


def test_an_error_is_named_and_not_quoted_whoever_logs_it(logged):
    error = ValueError(NAME)
    logging.getLogger("sessions.jobs").warning("It failed: %s", error)
    logging.getLogger("sessions.jobs").warning("It failed: %s", OSError(28, "No space left on device", f"{NAME}.csv"))
    logging.getLogger("celery.app.trace").error(f"Task raised {error!r}", exc_info=error)
    assert ("It failed: ValueError" in logged(), "No space left" in logged(), NAME in logged()) == (True, True, False)


def test_json_is_one_line_with_the_known_fields_only(caplog):
    logging.getLogger("sessions").warning("Two\nlines", extra={"rig": 7, "patient": NAME})
    line = Formatter(as_json=True).format(caplog.records[0])
    entry = json.loads(line)
    assert "\n" not in line
    assert entry == {"time": entry["time"], "level": "WARNING", "logger": "sessions", "message": "Two\nlines", "rig": 7}
