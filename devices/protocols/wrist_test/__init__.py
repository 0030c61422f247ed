"""A short fatigue test of the wrist, after Mugnosso, Marini, Holmes, Morasso and Zenzeri (2018)."""

from functools import partial

from devices.effects import Effect
from devices.protocols import basics
from devices.protocols.muscles import WRIST_EXTENSOR, WRIST_FLEXOR
from devices.protocols.panel import Gauge, LivePanel, Trend
from devices.protocols.protocol import Preset, Protocol
from devices.protocols.wrist_test.field import check_rig
from devices.protocols.wrist_test.limb import MODEL
from devices.protocols.wrist_test.machine import WristTest
from devices.protocols.wrist_test.outcomes import TITLES
from devices.protocols.wrist_test.parameters import WristTestParameters
from devices.protocols.wrist_test.preparation import preparation

WRIST_TEST = Protocol(
    name="wrist-test",
    title="Wrist fatigue test",
    source="Mugnosso et al. (2018)",
    arms={"flexion": "A spring resists flexion", "extension": "A spring resists extension"},
    parameters=WristTestParameters,
    needs=frozenset({Effect.DAMPER, Effect.SPRING, Effect.AXIS_LOCK, Effect.END_STOPS}),
    presets={"published": Preset("Published", "The values of the study, with healthy adults.", {}, published=True)},
    check_rig=check_rig,
    preparation=preparation,
    machine=WristTest,
    outcomes=partial(basics.outcomes, "repetition"),
    outcome_titles=basics.titles("Targets reached against the spring") | TITLES,
    diagnostics=("resisted_movements", "fit_r2"),
    headline=("onset_50_movement", "frequency_fall_percent"),
    analysis="devices.protocols.wrist_test.analysis:analyse",
    report="devices.protocols.wrist_test.report:chapter",
    signals=("angle_rad",),
    roles=(WRIST_FLEXOR, WRIST_EXTENSOR),
    panel=LivePanel(
        "Movements",
        "repetition",
        "% of the spring",
        gauges=(Gauge("duration_s", "Last movement", "s", 1), Gauge("late", "Late targets")),
        trends=(Trend("repetition", "duration_s", "Movement time", "s"),),
        path="angle",
    ),
    model=MODEL,
    by_sex=True,
)
