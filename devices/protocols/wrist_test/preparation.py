"""Before the wrist test: grip strength, and the range of the wrist."""

from devices.engine.log import EventLog
from devices.messages.plan import Opening
from devices.protocols.joint import Joint, find_range
from devices.protocols.routine import Routine, Script
from devices.protocols.scripted import ScriptedStep
from devices.protocols.wrist_test.parameters import WristTestParameters
from devices.visit.measurement import Dial, Measurement
from devices.visit.step import Findings, Step


def preparation(parameters: WristTestParameters, opening: Opening, log: EventLog, findings: Findings) -> list[Step]:
    def keep(grip_kg: float) -> None:
        text = f"Grip strength: {grip_kg:g} kg." if grip_kg else "Grip strength was not measured."
        log.add("grip", text, grip_kg=grip_kg or None)

    def sweep(routine: Routine) -> Script:
        return find_range(routine, Joint.of(opening, findings), parameters.sweep_s, log, findings, axis_lock=True)

    return [
        Measurement("grip", Dial("Grip strength", "kg", 0, 0, 100), keep),
        ScriptedStep("range", "Range of the wrist", "Start measuring the range", sweep),
    ]
