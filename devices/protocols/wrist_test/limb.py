"""A simulated wrist. It is far weaker than a real one, so that it gives out in the study's one to three minutes."""

from functools import partial

from devices.protocols.muscles import WRIST_EXTENSOR, WRIST_FLEXOR
from devices.simulator.joint import Anatomy, JointLimb
from devices.simulator.model import Model, joint_limits

LEVER_M = 0.03
WRIST = Anatomy(inertia_kg_m2=0.004, viscosity_nms_rad=0.03, flexor_nm=3.2, extensor_nm=2.9, range_deg=(-62, 66))

MODEL = Model(
    (WRIST_FLEXOR.example, WRIST_EXTENSOR.example),
    2048,
    partial(JointLimb, WRIST, LEVER_M),
    joint_limits(LEVER_M, torque_nm=1.57, range_deg=(-80, 80)),
    LEVER_M,
    cycle_s=0.05,
    tiring=2.5,
    dialled={"grip": lambda person: round(32 * person.strength)},
)
