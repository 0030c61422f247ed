"""The spring and damper that resist the wrist."""

import math

from devices.effects import Effects, Spring
from devices.messages.plan import Opening
from devices.protocols.basics import by_sex
from devices.protocols.demands import require
from devices.protocols.joint import Joint
from devices.protocols.wrist_test.parameters import WristTestParameters

RESISTED = {"flexion": 1, "extension": -1}
"""The direction that each arm of the study resists."""
_USUAL_RAD_S = 2.0
_FASTEST_RAD_S = 6.0


def field(joint: Joint, direction: int, target_deg: float, stiffness_n_rad: float, damping_ns_rad: float) -> Effects:
    """Force = −k(θ − θ₀) − bθ̇, with θ₀ at the target that the resisted movement starts from."""
    anchor_m = joint.at_m(-direction * target_deg), 0.0, 0.0
    spring = Spring(anchor_m, stiffness_n_rad / joint.lever_m, stiffness_n_rad * math.radians(2 * target_deg))
    stops = joint.stops(*joint.room_deg)
    return Effects(damping_ns_rad / joint.lever_m, spring=spring, stops=stops, axis_lock=True)


def check_rig(parameters: WristTestParameters, opening: Opening) -> None:
    p, joint = parameters, Joint.of(opening, {})
    low_deg, high_deg = joint.room_deg
    target_deg = min(p.target_deg, p.range_percent / 100 * max(0, min(-low_deg, high_deg)))
    effects = field(joint, 1, target_deg, by_sex(opening.plan.sex, p.women_n_rad, p.men_n_rad), p.damping_ns_rad)
    assert effects.spring
    require(
        opening,
        force_n=effects.spring.most_n + p.damping_ns_rad * _USUAL_RAD_S,
        stiffness_n_m=effects.spring.stiffness_n_m,
        damping_ns_m=effects.damping_ns_m,
        speed_m_s=_FASTEST_RAD_S * joint.lever_m,
    )
