"""The protocol that the manual builds as its example."""

import importlib
import re
import sys
from contextlib import contextmanager

import pytest

import devices.protocols
from tests.conftest import ROOT


def example_files():
    """Each block of code in docs/add-a-protocol.md, by the path in its first line."""
    page = (ROOT / "docs/add-a-protocol.md").read_text(encoding="utf-8")
    return dict(re.findall(r"^```\w+\n(?:#|//) (\S+)\n(.*?)^```", page, re.M | re.S))


@contextmanager
def example_protocol(folder):
    """Installed as the page says, but from that folder."""
    for name, code in example_files().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(code, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(devices.protocols, "__path__", [*devices.protocols.__path__, str(folder / "devices/protocols")])
        protocol = importlib.import_module("devices.protocols.bends").BENDS
        patch.setitem(devices.protocols.PROTOCOLS, protocol.name, protocol)
        try:
            yield protocol
        finally:
            for name in [name for name in sys.modules if name.startswith("devices.protocols.bends")]:
                del sys.modules[name]
