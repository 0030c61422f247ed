"""The server's log, as lines or as JSON. It names rows by their ids, and holds nothing that a person typed.

An error's message may quote a value, and an address may hold a name or a one-time link. So a failure is logged with
its type and its stack, and a request with the name of its route.
"""

import json
import logging
import traceback
from datetime import UTC, datetime
from typing import Any

FORMATS = ("text", "json")
_FIELDS = ("rig", "session", "staff", "job", "kind", "state", "seconds", "code", "service", "route", "status_code")
_ABOUT_CODE = (AttributeError, ImportError, NameError, RecursionError, ZeroDivisionError)
"""Their messages are made by Python from names in the code."""


def configuration(form: str, *, debug: bool) -> dict[str, Any]:
    ours = {"level": "INFO" if form == "json" else "WARNING"}
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"ours": {"()": Formatter, "as_json": form == "json", "frank": debug}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "ours"}},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": {
            "sessions": ours,
            "django": {"handlers": [], "level": "ERROR"},  # below that it logs each refused address
            "axes": {"level": "ERROR"},  # and this each username that was tried
            "psycopg.pool": {"level": "ERROR"},  # sockets log an outage once, and this for every connection
            "channels_redis": {"level": "CRITICAL"},  # likewise
        },
    }


class Formatter(logging.Formatter):
    def __init__(self, *, as_json: bool, frank: bool = False) -> None:
        super().__init__()
        self._as_json = as_json
        self._frank = frank

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": self._message(record),
            **{name: getattr(record, name) for name in _FIELDS if hasattr(record, name)},
        }
        if record.exc_info and record.exc_info[1]:
            entry["stack"] = self._stack(record.exc_info[1])
        if self._as_json:
            return json.dumps(entry, default=str)
        return "\n".join(filter(None, ["{time} {level} {logger}: {message}".format(**entry), entry.get("stack")]))

    def _message(self, record: logging.LogRecord) -> str:
        if self._frank:
            return record.getMessage()
        if hasattr(record, "request"):
            match = getattr(record.request, "resolver_match", None)
            record.route = match.view_name if match else ""
            return f"A request for {record.__dict__['route'] or 'no known page'} failed"
        if record.exc_info and not record.name.startswith(("sessions", "frontend", "rehab")):
            return "A failure"  # libraries put the error's own message, or a call's arguments, in theirs
        if not isinstance(record.args, tuple) or not record.args:
            return record.getMessage()
        return str(record.msg) % tuple(self._name(a) if isinstance(a, BaseException) else a for a in record.args)

    def _stack(self, error: BaseException | None) -> str:
        parts: dict[int, str] = {}
        while error and id(error) not in parts:
            frames = "".join(traceback.format_tb(error.__traceback__))
            parts[id(error)] = f"Traceback (most recent call last):\n{frames}{self._name(error)}"
            error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
        return "\n\nwhich led to:\n\n".join(reversed(parts.values()))

    def _name(self, error: BaseException) -> str:
        name = type(error).__name__
        if self._frank or isinstance(error, _ABOUT_CODE):
            return f"{name}: {error}"
        return f"{name}: {error.strerror}" if isinstance(error, OSError) and error.strerror else name
