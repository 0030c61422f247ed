"""Stand-ins for the devices that speak their wire protocols on loopback, all attached to one simulated person."""

import contextlib
from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Any

from analytics.errors import InputError
from devices.effects import Order
from devices.emulators.emulator import AmplifierEmulator, RobotEmulator
from devices.emulators.hapticmaster import Dialect, HapticMasterEmulator
from devices.emulators.lsl import LslEmulator
from devices.emulators.quattrocento import QuattrocentoEmulator
from devices.emulators.rosbridge import RosbridgeEmulator
from devices.emulators.rower import Rower
from devices.emulators.trigno import TrignoEmulator

ROBOTS = ("hapticmaster", "rosbridge", "none")
AMPLIFIERS: dict[str, type[TrignoEmulator | QuattrocentoEmulator | LslEmulator]] = {
    "trigno": TrignoEmulator,
    "quattrocento": QuattrocentoEmulator,
    "lsl": LslEmulator,
}


@dataclass(frozen=True)
class EmulatedRig:
    rower: Rower
    robot: RobotEmulator | None
    amplifier: AmplifierEmulator

    @property
    def robot_table(self) -> dict[str, Any]:
        return self.robot.table if self.robot else {"driver": "none"}

    @property
    def amplifier_table(self) -> dict[str, Any]:
        return self.amplifier.table


@contextlib.asynccontextmanager
async def emulate(
    robot: str,
    amplifier: str,
    *,
    seed: int = 0,
    mains_hz: float = 50,
    dialect: Dialect = "quoted",
    calibrated: bool = True,
    protocol: str = "rowing",
) -> AsyncIterator[EmulatedRig]:
    """Runs in the current event loop, on free ports. `dialect` and `calibrated` are the HapticMaster's.

    For any protocol but rowing, the person must also be `watching` the bridge's screen.
    """
    for name, known in ((robot, ROBOTS), (amplifier, tuple(AMPLIFIERS))):
        if name not in known:
            raise InputError(f"there is no emulator of '{name}'; choose from {', '.join(known)}")
    rower = Rower(seed, AMPLIFIERS[amplifier].RATE_HZ, mains_hz, protocol)
    emulated_robot: RobotEmulator | None = None
    if robot == "hapticmaster":
        emulated_robot = HapticMasterEmulator(rower, seed, dialect, calibrated=calibrated)
    elif robot == "rosbridge":
        emulated_robot = RosbridgeEmulator(rower, seed)
    else:
        rower.feel(Order(halted=False))
    rig = EmulatedRig(rower, emulated_robot, AMPLIFIERS[amplifier](rower, seed))
    async with rig.amplifier.running(), rig.robot.running() if rig.robot else contextlib.nullcontext():
        yield rig
