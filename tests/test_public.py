"""All that docs/public.md promises is there."""

import importlib
import json
import re
import uuid

import click
import numpy as np
import pytest
from click.testing import CliRunner
from django.urls import resolve

from rehab.asgi import SOCKETS
from rehab.cli import rehab
from rehab.probes import PROBES
from tests.conftest import ROOT


def table(heading):
    """For each row under that heading, the code spans of its first cell and those of its second."""
    page = (ROOT / "docs/public.md").read_text(encoding="utf-8")
    section = page.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (`.+?) \| (.*) \|$", section, re.M)
    assert rows
    return [[re.findall(r"`(.+?)`", cell) for cell in row] for row in rows]


def commands(command=rehab, name="rehab"):
    for word, below in getattr(command, "commands", {}).items():
        if not below.hidden:
            options = [option for option in below.params if isinstance(option, click.Option) and not option.hidden]
            yield f"{name} {word}", {flag for option in options for flag in option.opts}
            yield from commands(below, f"{name} {word}")


def test_each_python_name_can_be_imported():
    listed = [(module, name) for [module], names in table("Python") for name in names]
    assert [(module, name) for module, name in listed if not hasattr(importlib.import_module(module), name)] == []


def test_the_commands_and_their_flags_are_exactly_those_listed():
    assert dict(commands()) == {command: set(flags) for [command], flags in table("Commands")}


@pytest.mark.parametrize(("command", "keys"), [(command, keys) for [command], keys in table("JSON keys")])
def test_each_json_key_is_printed(command, keys, tmp_path):
    np.savetxt(file := tmp_path / "noise.csv", np.random.default_rng(0).normal(size=50_000), header="EMG", comments="")
    arguments = ["rowing", "--emg", str(file)] if command == "simulate" else [str(file)]
    result = CliRunner().invoke(rehab, [command, *arguments, "--rate", "1000", "--json"], catch_exceptions=False)
    assert set(json.loads(result.stdout)) >= set(keys)


@pytest.mark.parametrize("route", [route for routes, _ in table("Routes") for route in routes])
def test_each_route_leads_somewhere(route):
    path = route.replace("ID", str(uuid.uuid4()))
    if path not in PROBES and not any(socket.resolve(path[1:]) for socket in SOCKETS):
        assert resolve(path).url_name != "api-unknown"
