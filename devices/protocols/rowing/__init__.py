"""Adaptive rowing, after Thacham Poyil, Steuber and Amirabdollahian (2020), doi:10.1371/journal.pone.0233545."""

from devices.effects import Effect
from devices.protocols.panel import Gauge, LivePanel, Trend
from devices.protocols.protocol import Protocol
from devices.protocols.rowing.machine import Rowing
from devices.protocols.rowing.outcomes import TITLES, outcomes
from devices.protocols.rowing.parameters import RowingParameters
from devices.protocols.rowing.preparation import preparation
from devices.protocols.rowing.presets import PRESETS

ROWING = Protocol(
    name="rowing",
    title="Adaptive rowing",
    source="Thacham Poyil, Steuber and Amirabdollahian (2020)",
    arms={
        "detected": "The load eases when the EMG shows fatigue",
        "reported": "The load eases when the patient reports fatigue",
        "fixed": "The load only rises, with a break after each trial",
    },
    parameters=RowingParameters,
    needs=frozenset({Effect.DAMPER, Effect.BIAS_FORCE}),
    presets=PRESETS,
    preparation=preparation,
    machine=Rowing,
    outcomes=outcomes,
    outcome_titles=TITLES,
    analysis="devices.protocols.rowing.analysis:analyse",
    report="devices.protocols.rowing.report:chapter",
    needs_baseline=True,
    panel=LivePanel(
        "Strokes",
        "stroke",
        "% of MVC-Eq",
        gauges=(Gauge("damping_ns_m", "Damping", "N·s/m", is_load=True),),
        trends=(Trend("level", "damping_ns_m", "Damping", "N·s/m", stepped=True),),
        path="side",
    ),
)
