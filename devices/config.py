"""`rig.toml`: what a rig is made of and where its server is."""

import codecs
import tomllib
from pathlib import Path
from typing import Any, Self

from pydantic import ConfigDict, Field, ValidationError, model_validator

from analytics.errors import InputError
from analytics.filters import Mains
from analytics.parameters import Parameters, first_problem
from devices.limits import Limits

LARGEST_BYTES = 100_000


class ServerConfig(Parameters):
    url: str = Field(pattern=r"^https?://\S+$")
    token: str = Field(pattern=r"^[\w-]+$", repr=False)


class DeviceConfig(Parameters):
    """The other keys of the table are the driver's own."""

    model_config = ConfigDict(extra="allow")
    driver: str

    @property
    def settings(self) -> dict[str, Any]:
        return dict(self.model_extra or {})


class ScreenConfig(Parameters):
    port: int = Field(8765, ge=1, le=65535)
    pin: str | None = Field(None, pattern=r"^[0-9]{4,8}$", repr=False)
    """Without one the operator's panel is open, which only a simulated rig may be."""


class SimulationConfig(Parameters):
    speed: float = Field(1, gt=0, le=1000)
    skip_to_s: float = Field(0, ge=0)
    """The first session runs as fast as it computes up to this active time."""


class RigConfig(Parameters):
    folder: Path = Field(Path(), exclude=True)
    """Paths in the file are taken from the file's own folder."""
    mains_hz: Mains = 50
    journal: Path = Path("journal.sqlite3")
    rehearsal: bool = False
    """The devices are emulators, so all that the rig records is marked as simulated."""
    server: ServerConfig | None = None
    amplifier: DeviceConfig
    robot: DeviceConfig
    limits: Limits | None = None
    screen: ScreenConfig = ScreenConfig()
    simulation: SimulationConfig = SimulationConfig()

    @property
    def simulated(self) -> bool:
        return self.robot.driver == "simulated"

    def paired_server(self) -> ServerConfig:
        """Raises `InputError` unless the rig is ready to be run."""
        if self.server is None:
            raise InputError("this rig is not paired with a server; add it on the Rigs page, then `rehab bridge pair`")
        if self.screen.pin is None and not self.simulated:
            raise InputError('the operator\'s panel needs a PIN; add one under [screen], as in pin = "2580"')
        return self.server

    @model_validator(mode="after")
    def _is_safe(self) -> Self:
        if self.simulated != (self.amplifier.driver in ("simulated", "replay")):
            raise ValueError("the simulated robot goes with the simulated or replay amplifier, and no other pair does")
        if self.limits is None and self.robot.driver not in ("simulated", "none"):
            raise ValueError("a robot does not start without ceilings; add a [limits] table")
        for table, device in (("robot", self.robot), ("amplifier", self.amplifier)):
            if device.driver == "simulated" and device.settings:
                raise ValueError(f"the simulated {table} takes no {', '.join(device.settings)}")
        return self


def pairing_file(path: Path) -> Path:
    """Holds the secrets that `rehab bridge pair` was given, so that `rig.toml` itself can be shared."""
    return path.with_name(f"{path.stem}.pairing.toml")


def load_config(path: Path) -> RigConfig:
    tables = read_tables(path)
    if pairing_file(path).exists():
        paired = read_tables(pairing_file(path))
        tables["server"] = paired.get("server")
        if isinstance(screen := tables.setdefault("screen", {}), dict):
            screen.setdefault("pin", paired.get("pin"))
    try:
        return RigConfig.model_validate({**tables, "folder": path.parent})
    except ValidationError as error:
        raise InputError(f"{path}: {first_problem(error)}") from None


def read_tables(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            raw = file.read(LARGEST_BYTES + 1)
    except FileNotFoundError:
        fix = "`rehab bridge pair` or `rehab emulate` writes one"
        raise InputError(f"{path}: cannot be read, as it is missing; {fix}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    if len(raw) > LARGEST_BYTES:
        raise InputError(f"{path}: is over {LARGEST_BYTES // 1000} kB, so it is no rig's settings")
    try:
        return tomllib.loads(_decode(raw).replace("\r\n", "\n").replace("\r", "\n"))
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise InputError(f"{path}: line {line} is not UTF-8 text; save the file again as UTF-8") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path}: is not valid TOML: {error}") from None


def _decode(raw: bytes) -> str:
    """TOML is UTF-8, but Windows' editors also save these."""
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return raw.decode("utf-32")
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16")
    if b"\0" in raw[:2]:
        return raw.decode("utf-16-le" if raw[0] else "utf-16-be")
    return raw.decode("utf-8-sig")  # a code page cannot be told from its bytes, and would garble a muscle's name
