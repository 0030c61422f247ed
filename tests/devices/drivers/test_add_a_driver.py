"""The code of docs/add-a-driver.md, installed as its page says."""

import configparser
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

from devices.drivers.catalogue import build_driver
from devices.effects import HALT, Effects, Order
from devices.motion import TIME
from tests.devices.drivers.loop import PATIENT, fresh_rows, opened, rows, until
from tests.devices.drivers.scripted import dribble, serving

PAGE = (Path(__file__).parents[3] / "docs" / "add-a-driver.md").read_text(encoding="utf-8")
PROJECT, RIG = map(tomllib.loads, re.findall("```toml\n(.*?)```", PAGE, re.DOTALL))
ROWING = Order(halted=False, effects=Effects(damping_ns_m=12.5))


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    for name, code in re.findall(r"`(\S+\.py)`:\n\n```python\n(.*?)```", PAGE, re.DOTALL):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(code)
    (package := tmp_path / "my_lab-1.dist-info").mkdir()
    (package / "METADATA").write_text("Name: my-lab\nVersion: 1\n")
    points = configparser.ConfigParser()
    points.read_dict(PROJECT["project"]["entry-points"])
    with (package / "entry_points.txt").open("w") as file:
        points.write(file)
    monkeypatch.syspath_prepend(tmp_path)


def driver(kind, on_loopback):
    settings = RIG[kind] | on_loopback
    return build_driver(kind, settings.pop("driver"), settings)


class Handle:
    reading = "1 2 3 4 5 6 7 8 9"
    damping = "left over"  # None in the stop state

    async def converse(self, reader, writer):
        while words := (await reader.readline()).decode().split():
            if words[0] != "read":
                self.damping = words[1] if words[0] == "damp" else None
            await dribble(writer, f"{words[0]} {self.reading if words[0] == 'read' else ''}\n".encode(), 8)


async def test_the_amplifier_delivers_its_samples():
    async def box(reader, writer):
        await dribble(writer, np.arange(6, dtype="<i2").tobytes())
        await reader.read()

    async with serving(box) as address, opened(driver("amplifier", address)) as amplifier:
        assert (await rows(amplifier, 3)).tolist() == [[0, 1], [2, 3], [4, 5]]
        assert amplifier.signal.muscles == ("Biceps", "Triceps")


async def test_the_robot_reads_renders_and_is_stopped_on_opening_halting_and_closing():
    handle = Handle()
    async with serving(handle.converse) as address:
        async with opened(driver("robot", address | PATIENT)) as robot:
            assert (await fresh_rows(robot, 2))[-1, TIME + 1 :].tolist() == [*range(1, 10)]
            assert handle.damping is None
            for order, damping in ((ROWING, "12.5"), (HALT, None), (ROWING, "12.5")):
                robot.obey(order)
                await until(lambda damping=damping: handle.damping == damping)
            assert robot.fault is None
        assert handle.damping is None


async def test_garbage_from_the_robot_is_a_fault_and_stops_it():
    handle = Handle()
    async with serving(handle.converse) as address, opened(driver("robot", address | PATIENT)) as robot:
        robot.obey(ROWING)
        await until(lambda: handle.damping)
        handle.reading = "overheated"
        await until(lambda: robot.fault and handle.damping is None)
        assert "nine numbers" in robot.fault
