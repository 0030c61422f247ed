"""What a set of parameters does to a simulated patient."""

from dataclasses import asdict
from typing import Any

from devices.protocols import find_protocol
from devices.simulator.headless import simulate, simulated_plan
from sessions.models import Job


def preview(job: Job) -> dict[str, Any]:
    """In the shape of a live view's snapshot, so that the same chart draws it."""
    plan = simulated_plan(**job.arguments)
    # Nobody watches a preview.
    run = simulate(plan.model_copy(update={"parameters": {**plan.parameters, "supervised": False}}))
    protocol = find_protocol(plan.protocol)
    return {
        "panel": asdict(protocol.panel),
        "signal": run.signal.model_dump(mode="json"),
        "status": run.status.model_dump(mode="json"),
        "events": [event.model_dump(mode="json") for event in run.events if event.kind != "stroke"],
        "windows": [window.model_dump(mode="json") for window in run.windows],
        "outcomes": protocol.describe(run.outcomes),
    }
