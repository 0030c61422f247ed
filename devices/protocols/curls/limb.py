"""A simulated elbow that lifts the weight which the screen names."""

from functools import partial

from devices.simulator.joint import Anatomy, JointLimb
from devices.simulator.model import ROWER, Model

ARM = Anatomy(
    inertia_kg_m2=0.07,
    viscosity_nms_rad=0.3,
    flexor_nm=62,
    extensor_nm=40,
    range_deg=(-3, 135),
    weight_nm=3,
    forearm_m=0.33,
    shares=((1, 0), (0.12, 1), (0.35, 0)),
)

MODEL = Model(
    ("Biceps", "Triceps", "Deltoid"), 1200, partial(JointLimb, ARM, None), ROWER.limits, recovering=0.2, sway_uv=150
)
