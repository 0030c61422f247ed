"""The analysis of one session."""

from devices.capture import Capture
from devices.protocols.reaching.outcomes import TITLES
from devices.protocols.reaching.parameters import ReachingParameters
from devices.protocols.results import Results


def analyse(parameters: ReachingParameters, capture: Capture) -> Results:
    return Results(outcomes=dict.fromkeys(TITLES), cautions=["This protocol's signals are not analysed yet."])
