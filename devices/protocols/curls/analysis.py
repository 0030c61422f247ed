"""The analysis of one session."""

from devices.capture import Capture
from devices.protocols.curls.outcomes import TITLES
from devices.protocols.curls.parameters import CurlsParameters
from devices.protocols.results import Results


def analyse(parameters: CurlsParameters, capture: Capture) -> Results:
    return Results(outcomes=dict.fromkeys(TITLES), cautions=["This protocol's signals are not analysed yet."])
