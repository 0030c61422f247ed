"""The examples and tables in docs/rig.md and docs/drivers.md."""

import re
from importlib.metadata import entry_points
from pathlib import Path

import pytest

from analytics.errors import InputError
from devices.assembly import assemble
from devices.config import RigConfig, load_config
from devices.limits import Limits

DOCS = Path(__file__).parents[3] / "docs"
RIG, DRIVERS = ((DOCS / name).read_text(encoding="utf-8") for name in ("rig.md", "drivers.md"))


def example(page, language):
    return re.search(f"```{language}\n(.*?)```", page, re.DOTALL)[1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_the_example_makes_a_rig_however_windows_saves_it(tmp_path, encoding):
    (path := tmp_path / "rig.toml").write_text(example(RIG, "toml").replace("Bi", "Bí"), encoding, newline="\r\n")
    config = load_config(path)
    assert assemble(config).gate.limits.force_n == 80
    assert config.amplifier.settings["channels"]["Bíceps"] == 1


def test_a_code_page_is_not_guessed(tmp_path):
    (path := tmp_path / "rig.toml").write_text(example(RIG, "toml").replace("Bi", "Bí"), "gbk")
    with pytest.raises(InputError, match="line 12 is not UTF-8"):
        load_config(path)


def test_every_setting_is_documented():
    drivers = [*entry_points(group="rehab.robots"), *entry_points(group="rehab.amplifiers")]
    models = [(RigConfig, RIG), (Limits, RIG), *((driver.load().Settings, DRIVERS) for driver in drivers)]
    missing = [key for model, page in models for key in model.model_fields if not re.search(rf"`\[?{key}]?`", page)]
    assert missing == ["folder"]
