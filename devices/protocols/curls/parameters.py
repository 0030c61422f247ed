"""Every number of the curls protocol. The defaults are the published study's, where it gives one."""

from analytics.filters import Band
from analytics.parameters import parameter
from devices.protocols.protocol import ProtocolParameters
from devices.visit.questions import Questions
from devices.visit.scales import DIFFICULTY, FATIGUE


class CurlsParameters(ProtocolParameters):
    curl_s: float = parameter(10, "Curl", "From one beep to the next.", unit="s", ge=2, le=30)
    easy_curls: int = parameter(10, "Easy curls", "In each of the first two trials.", ge=1, le=50)
    light_kg: float = parameter(0.5, "Light weight", "For the second trial.", unit="kg", ge=0, le=10)
    men_kg: float = parameter(10, "Heavy weight, men", "For the last trial.", unit="kg", ge=0, le=30)
    women_kg: float = parameter(7.5, "Heavy weight, women", "The study found this too heavy.", unit="kg", ge=0, le=30)
    rest_s: float = parameter(60, "Between trials", "Time to change the weight.", unit="s", ge=1, le=600)
    most_curls: int = parameter(120, "Most curls", "The last trial ends here at the latest.", ge=1, le=300)
    band: Band = parameter(Band(), "Band of the analysis", "The wide band. The low band is 0.8 to 2.5 Hz.")
    window_s: float = parameter(10, "Window", "Of the analysis.", unit="s", ge=2, le=30)
    skipped_windows: int = parameter(1, "Skipped windows", "At the start of each trial.", ge=0, le=10)
    alpha: float = parameter(0.05, "Significance", "A slope with a larger p is marked NS.", gt=0, le=0.2)
    questions: Questions = (FATIGUE, DIFFICULTY)
