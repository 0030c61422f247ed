"""The load on the elbow, and one cycle against it."""

from collections.abc import Callable, Generator

from devices.effects import Compensation, Effects, Load
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.joint import Joint
from devices.protocols.routine import Routine


def flexion_nm(parameters: ElbowParameters, strength_n: float, forearm_m: float) -> float:
    return parameters.load_percent / 100 * strength_n * forearm_m


def loaded(p: ElbowParameters, joint: Joint, rising_nm: float, falling_nm: float, peak_m_s: float) -> Effects:
    load = Load(rising_nm / joint.lever_m, falling_nm / joint.lever_m, peak_m_s / p.steepness)
    shares = p.coulomb_percent / 100, p.viscous_percent / 100, p.inertia_percent / 100
    return Effects(load=load, compensation=Compensation(*shares))


def cycle(
    routine: Routine, p: ElbowParameters, joint: Joint, ends_s: float, each: Callable[[], bool]
) -> Generator[None, None, bool | None]:
    """Bend on one beat and straighten on the next. `each` is called at every turn, and False cuts the cycle short.

    Returns whether both ends of the range were reached, or None if it was cut short.
    """
    beat_s, reached = p.cycle_s / 2, []
    for target_deg, beat_ends_s in ((p.range_deg, ends_s - beat_s), (0.0, ends_s)):
        routine.sound("beat" if target_deg else "offbeat")
        began_s, full = routine.now_s, False
        for _ in routine.lasting(beat_ends_s - began_s):
            if not each():
                return None
            routine.show("beat", target_deg=target_deg, beat_s=beat_s, began_s=began_s, now_s=routine.now_s, full=full)
            yield
            short_deg = (target_deg - joint.angles_deg(routine.motion)) * (1 if target_deg else -1)
            full = full or bool((short_deg <= p.tolerance_deg).any())
        reached.append(full)
    return all(reached)
