"""A simulated wrist that stiffens as much as it is shaken."""

from functools import partial

from devices.protocols.muscles import WRIST_EXTENSOR, WRIST_FLEXOR
from devices.simulator.joint import Anatomy, JointLimb
from devices.simulator.model import Model, joint_limits

LEVER_M = 0.08
WRIST = Anatomy(inertia_kg_m2=0.006, viscosity_nms_rad=0.05, flexor_nm=9, extensor_nm=6, range_deg=(-52, 60))

MODEL = Model(
    (WRIST_FLEXOR.example, WRIST_EXTENSOR.example),
    1000,
    partial(JointLimb, WRIST, LEVER_M),
    joint_limits(LEVER_M, torque_nm=15, range_deg=(-80, 80)),
    LEVER_M,
    cycle_s=0.1,
    tiring=0.6,
    recovering=0.5,
)
