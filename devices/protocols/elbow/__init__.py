"""Exoskeleton work and the Freshness Similarity Index, after Madden, Djurdjanovic and Deshpande."""

from functools import partial

from devices.capture import JOINT
from devices.effects import Effect
from devices.protocols import basics
from devices.protocols.elbow.limb import MODEL
from devices.protocols.elbow.machine import Elbow
from devices.protocols.elbow.outcomes import TITLES
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.elbow.preparation import check_rig, preparation
from devices.protocols.muscles import ELBOW_FLEXORS
from devices.protocols.panel import Gauge, LivePanel, Trend
from devices.protocols.protocol import Preset, Protocol

ELBOW = Protocol(
    name="elbow",
    title="Elbow freshness",
    source="Madden, Djurdjanovic and Deshpande",
    arms={"loaded": "Paced flexion against a share of the patient's strength"},
    parameters=ElbowParameters,
    needs=frozenset({Effect.DAMPER, Effect.LOAD, Effect.END_STOPS, Effect.COMPENSATION}),
    presets={"published": Preset("Published", "The values of the study, with healthy adults.", {}, published=True)},
    check_rig=check_rig,
    preparation=preparation,
    machine=Elbow,
    outcomes=partial(basics.outcomes, "cycle"),
    outcome_titles=basics.titles("Cycles paced") | TITLES,
    headline=("strength_nm", "final_fsi"),
    analysis="devices.protocols.elbow.analysis:analyse",
    report="devices.protocols.elbow.report:chapter",
    signals=JOINT,
    roles=(ELBOW_FLEXORS,),
    panel=LivePanel(
        "Cycles",
        "cycle",
        gauges=(
            Gauge("fsi", "Freshness (FSI)", decimals=2),
            Gauge("load_nm", "Load", "N·m", 2, is_load=True),
            Gauge("set", "Set"),
        ),
        trends=(Trend("fsi", "fsi", "FSI", "1 is fresh"),),
        path="angle",
    ),
    model=MODEL,
)
