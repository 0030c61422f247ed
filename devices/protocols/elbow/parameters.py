"""Every number of the elbow protocol. The defaults are the published study's, where it gives one."""

from analytics.filters import Band
from analytics.parameters import parameter
from devices.protocols.protocol import ProtocolParameters
from devices.visit.questions import Questions
from devices.visit.scales import BORG


class ElbowParameters(ProtocolParameters):
    pulls: int = parameter(3, "Maximal pulls", "The highest counts.", ge=1, le=5)
    pull_s: float = parameter(5, "Pull", "Against the end stop, at full range.", unit="s", ge=1, le=10)
    pull_rest_s: float = parameter(60, "Between pulls", "Also around the warm-up.", unit="s", ge=1, le=600)
    strongest_nm: float = parameter(
        50, "Strongest pull expected", "A rig with a lower ceiling is refused.", unit="N·m", gt=0, le=150
    )
    warm_up_cycles: int = parameter(10, "Warm-up", "Its first five cycles give the peak speed.", ge=5, le=50)
    sets: int = parameter(3, "Sets", "Of work, with a rest between them.", ge=1, le=6)
    work_s: float = parameter(300, "Work", "In one set.", unit="s", ge=5, le=900)
    rest_s: float = parameter(300, "Rest", "Between sets.", unit="s", ge=1, le=1800)
    range_deg: float = parameter(90, "Range", "From a straight arm.", unit="°", ge=20, le=130)
    tolerance_deg: float = parameter(5, "Tolerance", "The gauge lights this near to each end.", unit="°", ge=1, le=20)
    beats_per_min: float = parameter(50, "Beat", "One movement to each.", unit="/min", ge=15, le=100)
    load_percent: float = parameter(12, "Load in flexion", "Of the highest pull.", unit="%", ge=1, le=50)
    extension_n: float = parameter(2, "Load in extension", "At the wrist.", unit="N", ge=0, le=30)
    steepness: float = parameter(10, "Steepness", "Of the load's sigmoid, over the peak speed.", ge=2, le=30)
    coulomb_percent: float = parameter(100, "Dry friction cancelled", "Of the robot's own.", unit="%", ge=0, le=100)
    viscous_percent: float = parameter(50, "Viscous friction cancelled", "Of the robot's own.", unit="%", ge=0, le=80)
    inertia_percent: float = parameter(50, "Inertia cancelled", "Of the robot's own.", unit="%", ge=0, le=80)
    band: Band = parameter(Band(low_hz=10, high_hz=400), "Band of the analysis", "Filtered both ways, so with no lag.")
    force_low_pass_hz: float = parameter(6, "Force low-pass", "Filtered both ways.", unit="Hz", ge=1, le=30)
    fresh_cycles: int = parameter(4, "Fresh cycles", "The model is fitted on these first ones.", ge=2, le=10)
    output_order: int = parameter(2, "Order of A", "The model's memory of the angle.", ge=1, le=6)
    noise_order: int = parameter(1, "Order of C", "The model's memory of its errors.", ge=0, le=4)
    most_input_order: int = parameter(4, "Highest input order", "Each is chosen by description length.", ge=1, le=8)
    bins: int = parameter(20, "Bins", "Each holds an equal share of the fresh errors.", ge=5, le=50)
    questions: Questions = (BORG,)

    @property
    def cycle_s(self) -> float:
        return 120 / self.beats_per_min
