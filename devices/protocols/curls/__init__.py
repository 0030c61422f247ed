"""Dumbbell curls with no robot, after experiment 2 of Thacham Poyil, Steuber and Amirabdollahian (2020)."""

from functools import partial

from devices.protocols import basics
from devices.protocols.curls.limb import MODEL
from devices.protocols.curls.machine import Curls
from devices.protocols.curls.outcomes import TITLES
from devices.protocols.curls.parameters import CurlsParameters
from devices.protocols.panel import Gauge, LivePanel, Trend
from devices.protocols.protocol import Preset, Protocol

CURLS = Protocol(
    name="curls",
    title="Dumbbell curls",
    source="Thacham Poyil, Steuber and Amirabdollahian (2020), experiment 2",
    arms={"curls": "Paced curls with no weight, a light one and a heavy one"},
    parameters=CurlsParameters,
    needs=frozenset(),
    presets={
        "published": Preset("Published", "The values of the study, with healthy adults.", {}, published=True),
        "lighter": Preset("Lighter", "Half the heavy weight.", {"men_kg": 5, "women_kg": 3.5}),
    },
    preparation=lambda parameters, opening, log, findings: [],
    machine=Curls,
    outcomes=partial(basics.outcomes, "curl"),
    outcome_titles=basics.titles("Curls paced") | TITLES,
    diagnostics=("mdf_slope_p", "low_band_power_slope_p"),
    headline=("last_load_kg", "mdf_slope_hz_min"),
    analysis="devices.protocols.curls.analysis:analyse",
    report="devices.protocols.curls.report:chapter",
    panel=LivePanel(
        "Curls",
        "curl",
        None,
        gauges=(Gauge("load_kg", "Weight", "kg", 1), Gauge("trial", "Trial")),
        trends=(Trend("trial_started", "load_kg", "Weight", "kg", stepped=True),),
    ),
    model=MODEL,
    by_sex=True,
)
