"""Every number of the reaching protocol. The defaults are the published study's, where it gives one."""

from analytics.filters import Band
from analytics.parameters import parameter
from devices.protocols.protocol import ProtocolParameters
from devices.visit.questions import Questions
from devices.visit.scales import DIFFICULTY, FATIGUE


class ReachingParameters(ProtocolParameters):
    width_m: float = parameter(0.30, "Width", "Of the rectangle, from side to side.", unit="m", ge=0.05, le=0.6)
    depth_m: float = parameter(0.20, "Depth", "Of the rectangle, away from the patient.", unit="m", ge=0.05, le=0.6)
    side_s: float = parameter(7.5, "Side", "How long the guide takes for one.", unit="s", ge=1, le=30)
    start_m: float = parameter(0.01, "Start", "Moving this far along a side sets off.", unit="m", ge=0.002, le=0.03)
    stiffness_n_m: float = parameter(200, "Stiffness", "Of the spring that draws the hand.", unit="N/m", gt=0, le=2000)
    most_pull_n: float = parameter(25, "Strongest pull", "The spring gives no more.", unit="N", gt=0, le=100)
    inertia_kg: float = parameter(0, "Inertia", "Added to the robot's own.", unit="kg", ge=0, le=10)
    damping_ns_m: float = parameter(15, "Damping", "It keeps the spring from ringing.", unit="N·s/m", ge=0, le=200)
    laps: int = parameter(10, "Laps", "In one trial.", ge=1, le=30)
    lap_rest_s: float = parameter(5, "Between laps", "The arm stays up.", unit="s", ge=0, le=60)
    trials: int = parameter(6, "Trials", "Reported fatigue ends the run sooner.", ge=1, le=10)
    trial_rest_s: float = parameter(90, "Between trials", "The study gave 1 to 2 minutes.", unit="s", ge=1, le=600)
    band: Band = parameter(Band(), "Band of the analysis", "For each side's power and median frequency.")
    windows: int = parameter(151, "Windows", "Each side is cut into this many for the correlation.", ge=10, le=500)
    force_low_pass_hz: float = parameter(0.5, "Force low-pass", "Before the correlation.", unit="Hz", ge=0.1, le=20)
    alpha: float = parameter(0.05, "Significance", "A correlation with a larger p counts as none.", gt=0, le=0.2)
    questions: Questions = (FATIGUE, DIFFICULTY)
