"""The `rig.toml` that points a bridge at the emulators."""

from pathlib import Path
from typing import Any

import tomli_w

from analytics.errors import InputError
from devices.config import load_config, read_tables
from devices.emulators import EmulatedRig
from devices.emulators.port import HOST
from devices.protocols import PROTOCOLS
from devices.simulator.model import Model

_HEADING = "# A rehearsal. Each start of `rehab emulate` replaces [robot] and [amplifier], and keeps the other keys.\n"


def _limits(model: Model) -> dict[str, Any]:
    return {"torque_nm": 36} | model.limits.model_dump(mode="json", exclude_defaults=True, exclude={"stall_s"})


class RehearsalFile:
    """Refuses a file that could be a real rig's, before any emulator has started."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._kept: dict[str, Any] = {}
        self.mains_hz = 50
        if path.exists():
            config = load_config(path)
            local = all(device.settings.get("host", HOST) == HOST for device in (config.robot, config.amplifier))
            if not ((config.rehearsal and local) or config.amplifier.driver == "simulated"):
                raise InputError(f"{path}: is not a rehearsal's file, so it is left alone; name another with --config")
            self._kept, self.mains_hz = read_tables(path), config.mains_hz
            if self._kept.get("limits") in [_limits(protocol.model) for protocol in PROTOCOLS.values()]:
                del self._kept["limits"]  # nobody has edited them, so they follow the protocol

    def write(self, rig: EmulatedRig) -> None:
        # A journal of its own, or it would upload the backlog of a real rig in the same folder.
        defaults = {"journal": f"{self._path.stem}.rehearsal.sqlite3", "limits": _limits(rig.rower.model)}
        devices = {"rehearsal": True, "robot": rig.robot_table, "amplifier": rig.amplifier_table}
        try:
            self._path.write_text(_HEADING + tomli_w.dumps(defaults | self._kept | devices), encoding="utf-8")
        except OSError as error:
            raise InputError(f"{self._path}: cannot be written ({error.strerror})") from None
