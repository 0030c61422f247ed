"""Puts a rig together from its configuration."""

from pathlib import Path

from pydantic import ValidationError

from analytics.errors import InputError
from analytics.parameters import Parameters, first_problem
from analytics.readers import read_recording
from devices.config import RigConfig
from devices.drivers.catalogue import build_driver
from devices.rig import Rig
from devices.simulator.headless import SIMULATED_LIMITS, simulated_rig


class ReplaySettings(Parameters):
    file: Path
    rate_hz: float | None = None
    channels: tuple[str, ...] | None = None


def assemble(config: RigConfig) -> Rig:
    """Nothing is connected yet."""
    limits = config.limits or SIMULATED_LIMITS
    if not config.simulated:
        amplifier = build_driver("amplifier", config.amplifier.driver, config.amplifier.settings, config.folder)
        robot = build_driver("robot", config.robot.driver, config.robot.settings, config.folder)
        return Rig(amplifier, robot, limits.for_lever(robot.lever_m), config.mains_hz, rehearsal=config.rehearsal)
    recording = None
    if config.amplifier.driver == "replay":
        try:
            replay = ReplaySettings.model_validate(config.amplifier.settings)
        except ValidationError as error:
            raise InputError(f"[amplifier] {first_problem(error)}") from None
        recording = read_recording(config.folder / replay.file, rate_hz=replay.rate_hz, channels=replay.channels)
    return simulated_rig(recording, config.mains_hz, limits=config.limits)
