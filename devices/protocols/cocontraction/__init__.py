"""Wrist stiffness on command, after Borzelli et al. (2020)."""

from functools import partial

from devices.capture import JOINT
from devices.effects import Effect
from devices.protocols import basics
from devices.protocols.cocontraction.limb import MODEL
from devices.protocols.cocontraction.machine import Cocontraction
from devices.protocols.cocontraction.outcomes import TITLES
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.cocontraction.preparation import check_rig, preparation
from devices.protocols.muscles import WRIST_EXTENSOR, WRIST_FLEXOR
from devices.protocols.panel import Gauge, LivePanel, Trend
from devices.protocols.protocol import Preset, Protocol

COCONTRACTION = Protocol(
    name="cocontraction",
    title="Wrist co-contraction",
    source="Borzelli et al. (2020)",
    arms={
        "baseline": "The disturbance is always at its full size",
        "proportional": "Co-contraction turns the disturbance down at once",
        "integral-1s": "The last second's co-contraction turns it down",
        "integral-2s": "The last two seconds' co-contraction turns it down",
        "control": "There is no disturbance",
    },
    crossover=("baseline", "control"),
    parameters=CocontractionParameters,
    needs=frozenset({Effect.DAMPER, Effect.SPRING, Effect.OSCILLATION, Effect.END_STOPS}),
    presets={"published": Preset("Published", "The values of the study, with healthy adults.", {}, published=True)},
    check_rig=check_rig,
    preparation=preparation,
    closed_loop=True,
    asks_first=False,
    machine=Cocontraction,
    outcomes=partial(basics.outcomes, "tracking"),
    outcome_titles=basics.titles("Tracking blocks") | TITLES,
    diagnostics=("tracking_blocks",),
    headline=("tracking_error_deg", "effort_ratio"),
    analysis="devices.protocols.cocontraction.analysis:analyse",
    report="devices.protocols.cocontraction.report:chapter",
    signals=JOINT,
    roles=(WRIST_FLEXOR, WRIST_EXTENSOR),
    panel=LivePanel(
        "Tracking blocks",
        "tracking",
        "% of the shake",
        gauges=(
            Gauge("cocontraction", "Co-contraction", decimals=2),
            Gauge("disturbance_nm", "Disturbance", "N·m", 2, is_load=True),
            Gauge("error_deg", "Tracking error", "°", 1),
        ),
        trends=(
            Trend("tracked", "cocontraction", "Co-contraction", "of maximal"),
            Trend("tracked", "error_deg", "Tracking error", "degrees"),
        ),
        path="angle",
        paced=False,
    ),
    model=MODEL,
)
