"""What an analysis makes of one session."""

import math
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel

from analytics.exhibits import Exhibit

Outcomes = dict[str, float | None]


def _finite(outcomes: Outcomes) -> Outcomes:
    return {name: value if value is not None and math.isfinite(value) else None for name, value in outcomes.items()}


class Results(BaseModel):
    """It is stored as JSON. An analysis that cannot measure something says why in `cautions`, and does not raise."""

    outcomes: Annotated[Outcomes, AfterValidator(_finite)] = {}
    findings: list[str] = []
    """In plain words, a sentence each."""
    cautions: list[str] = []
    exhibits: list[Exhibit] = []
    """The most telling figure first."""
    data: dict[str, Any] = {}
    """What the study's report needs beyond the outcomes. It is kept small, as a report holds everyone's at once."""
