"""Every number of the co-contraction protocol. The defaults are the published study's, where it gives one."""

from analytics.filters import Band
from analytics.parameters import parameter
from devices.protocols.protocol import ProtocolParameters
from devices.visit.questions import Questions
from devices.visit.scales import BORG


class CocontractionParameters(ProtocolParameters):
    relax_s: float = parameter(4, "Relaxing", "For the zero, and again for the resting EMG.", unit="s", ge=2, le=30)
    sweep_s: float = parameter(8, "Finding the range", "To bend the wrist each way.", unit="s", ge=3, le=60)
    shake_s: float = parameter(4, "Shake", "Maximal co-contraction is measured over it.", unit="s", ge=1, le=10)
    shake_deg: float = parameter(10, "Shake's amplitude", "Of the path that a spring draws.", unit="°", ge=0, le=15)
    shake_nm_rad: float = parameter(3, "Shake's stiffness", "Of that spring.", unit="N·m/rad", gt=0, le=10)
    mvt_repeats: int = parameter(2, "Maximal torques", "Each way. The highest peak counts.", ge=1, le=4)
    mvt_s: float = parameter(10, "Maximal torque", "Against the end stop.", unit="s", ge=1, le=20)
    mvt_rest_s: float = parameter(5, "Rest after each", "The wrist relaxes.", unit="s", ge=1, le=120)
    strongest_nm: float = parameter(
        12, "Strongest torque expected", "A rig with a lower ceiling is refused.", unit="N·m", gt=0, le=40
    )
    hold_percent: float = parameter(20, "Hold", "Of the maximal torque.", unit="%", ge=5, le=60)
    hold_tolerance_percent: float = parameter(2, "Hold's tolerance", "To each side.", unit="points", ge=0.5, le=10)
    hold_s: float = parameter(2, "Hold's length", "Unbroken, inside the target.", unit="s", ge=1.5, le=10)
    hold_patience_s: float = parameter(30, "Patience", "A hold not made by then is left out.", unit="s", ge=12, le=120)
    blocks: int = parameter(6, "Tracking blocks", "A block of holds comes before and after each.", ge=1, le=12)
    pause_s: float = parameter(2, "Rest between blocks", "The wrist relaxes.", unit="s", ge=1, le=60)
    tracking_s: float = parameter(30, "Tracking", "One block.", unit="s", ge=4, le=120)
    tracking_cycles: int = parameter(7, "Cycles", "Of the target's sine, in one block.", ge=1, le=30)
    amplitude_percent: float = parameter(80, "Amplitude", "Of the smaller range.", unit="%", ge=10, le=90)
    radius_percent: float = parameter(2, "Target's radius", "Of the smaller range.", unit="%", ge=0.5, le=20)
    disturbance_hz: float = parameter(3, "Disturbance's frequency", "Also the shake's.", unit="Hz", ge=0.5, le=8)
    disturbance_percent: float = parameter(10, "Disturbance", "Of the mean maximal torque.", unit="%", ge=0, le=20)
    threshold: float = parameter(0.25, "Threshold", "The co-contraction that stills the disturbance.", ge=0.05, le=1)
    band: Band = parameter(Band(high_hz=500), "Band of the activation", "The analysis uses its edges too.")
    envelope_hz: float = parameter(5, "Envelope low-pass", "After rectifying.", unit="Hz", ge=1, le=20)
    overlap_s: float = parameter(0.5, "Welch overlap", "Half of each piece of a hold.", unit="s", ge=0.1, le=0.75)
    questions: Questions = (BORG,)

    @property
    def period_s(self) -> float:
        return self.tracking_s / self.tracking_cycles
