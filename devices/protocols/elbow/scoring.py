"""Takes a session's cycles in order: it fits the model on the fresh ones, and gives each later one its FSI."""

from analytics.assessments.freshness import FreshModel, fit_fresh_model
from analytics.assessments.stepwise import Steps
from devices.protocols.elbow.features import Features, Muscle
from devices.protocols.elbow.parameters import ElbowParameters

_SAMPLES_FOR_A_WEIGHT = 5  # with fewer the model learns the noise, and no later cycle looks fresh


class Scorer:
    """The fresh cycles are the first that have the joint's signals, and a muscle that is usable in all of them."""

    def __init__(self, parameters: ElbowParameters) -> None:
        self._parameters = parameters
        self.fresh: list[Features] = []
        self.learnt_after = 0
        """How many cycles it took to find them."""
        self.muscles: list[Muscle] = []
        """Those in the model. There are none until all of the fresh cycles have come."""
        self.model: FreshModel | None = None
        """It stays None if the fresh cycles are too short for so many muscles."""

    def score(self, cycle: Features) -> Steps[float | None]:
        self.learnt_after += not self.muscles
        if not (cycle.has_motion and cycle.muscles):
            return None
        if not self.muscles:
            yield from self._learn(cycle)
        elif self.model and all(muscle in cycle.muscles for muscle in self.muscles):
            return self.model.fsi(cycle.table(self.muscles))
        return None

    def _learn(self, cycle: Features) -> Steps[None]:
        parameters = self._parameters
        self.fresh = [*self.fresh, cycle][-parameters.fresh_cycles :]
        if len(self.fresh) < parameters.fresh_cycles:
            return
        self.muscles = [muscle for muscle in cycle.muscles if all(muscle in fresh.muscles for fresh in self.fresh)]
        tables = [fresh.table(self.muscles) for fresh in self.fresh]
        affordable = sum(map(len, tables)) // (_SAMPLES_FOR_A_WEIGHT * tables[0].shape[1])
        if self.muscles and affordable:
            orders = parameters.output_order, parameters.noise_order, min(parameters.most_input_order, affordable)
            self.model = yield from fit_fresh_model(tables, *orders, parameters.bins)
