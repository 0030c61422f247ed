"""Assisted reaching, after experiment 1 of Thacham Poyil, Steuber and Amirabdollahian (2020)."""

from functools import partial

from devices.effects import Effect
from devices.protocols import basics
from devices.protocols.panel import Gauge, LivePanel, Trend
from devices.protocols.protocol import Preset, Protocol
from devices.protocols.reaching.limb import MODEL
from devices.protocols.reaching.machine import Reaching
from devices.protocols.reaching.outcomes import TITLES
from devices.protocols.reaching.parameters import ReachingParameters
from devices.protocols.reaching.preparation import check_rig, preparation

REACHING = Protocol(
    name="reaching",
    title="Assisted reaching",
    source="Thacham Poyil, Steuber and Amirabdollahian (2020), experiment 1",
    arms={"assisted": "A spring draws the hand round a rectangle"},
    parameters=ReachingParameters,
    needs=frozenset({Effect.DAMPER, Effect.SPRING, Effect.INERTIA}),
    presets={"published": Preset("Published", "The values of the study, with healthy adults.", {}, published=True)},
    check_rig=check_rig,
    preparation=preparation,
    machine=Reaching,
    outcomes=partial(basics.outcomes, "lap"),
    outcome_titles=basics.titles("Laps") | TITLES,
    diagnostics=("trials",),
    headline=("mdf_change_percent", "power_change_percent"),
    analysis="devices.protocols.reaching.analysis:analyse",
    report="devices.protocols.reaching.report:chapter",
    signals=("x_m", "y_m", "fx_n", "fy_n", "fz_n"),
    panel=LivePanel(
        "Laps",
        "lap",
        "% of the spring",
        gauges=(Gauge("lag_cm", "Behind the guide", "cm", 1), Gauge("trial", "Trial")),
        trends=(Trend("side", "lag_cm", "Behind the guide", "cm"),),
        path="above",
    ),
    model=MODEL,
)
