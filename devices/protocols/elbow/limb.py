"""A simulated elbow in an exoskeleton, with the upper arm upright."""

from functools import partial

from devices.simulator.joint import Anatomy, JointLimb
from devices.simulator.model import Model, joint_limits

LEVER_M = 0.208
ARM = Anatomy(
    inertia_kg_m2=0.06,
    viscosity_nms_rad=0.25,
    flexor_nm=31,
    extensor_nm=24,
    range_deg=(-8, 135),
    weight_nm=2.6,
    shares=((1.25, 0), (1.05, 0), (0.1, 1), (0.08, 1.1)),
    robot_inertia_kg_m2=0.04,
    robot_viscosity_nms_rad=0.3,
    robot_friction_nm=0.4,
)

MODEL = Model(
    ("Biceps", "Brachioradialis", "Triceps long head", "Triceps lateral head"),
    1000,
    partial(JointLimb, ARM, LEVER_M),
    joint_limits(LEVER_M, torque_nm=60, range_deg=(-25, 150)),
    LEVER_M,
    cycle_s=0.2,
    tiring=1.1,
    recovering=0.4,
)
