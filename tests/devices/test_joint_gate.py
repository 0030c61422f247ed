import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from devices.effects import Compensation, Effects, EndStops, Load, Oscillation, Spring
from devices.safety import SafetyGate
from devices.simulator.headless import SIMULATED_LIMITS

LIMITS = SIMULATED_LIMITS.model_copy(update={"force_n": 40, "stiffness_n_m": 500})
STOPS = EndStops(-0.1, 0.1)

anything = st.floats() | st.floats(-1, 60)
wishes = st.builds(
    Effects,
    damping_ns_m=anything,
    spring=st.none() | st.builds(Spring, st.just((0, 0, 0)), anything, anything),
    oscillation=st.none() | st.builds(Oscillation, anything, anything, anything),
    load=st.none() | st.builds(Load, anything, anything, anything),
    stops=st.none() | st.builds(EndStops, anything, anything),
    compensation=st.none() | st.builds(Compensation, anything, anything, anything),
)


def released():
    gate = SafetyGate(LIMITS)
    gate.release()
    return gate


def turn(gate, wanted, x_m=0.0, force_n=0.0, speed_m_s=0.0, elapsed_s=0.1):
    assert gate.inspect(np.array([[0, x_m, 0, 0, speed_m_s, 0, 0, force_n, 0, 0]], float), elapsed_s) is None
    return gate.step(wanted, elapsed_s).effects


@given(st.lists(st.tuples(st.none() | wishes, st.floats(0, 1), st.floats(0, 1)), max_size=20))
def test_whatever_is_asked_all_effects_together_stay_under_the_force_ceiling(script):
    gate = released()
    for wanted, speed, elapsed_s in script:
        got = turn(gate, wanted, speed_m_s=speed, elapsed_s=elapsed_s)
        forces_n = [
            got.damping_ns_m * speed,
            got.spring.most_n if got.spring else 0,
            got.oscillation.amplitude_n if got.oscillation else 0,
            got.load.resistance_n(speed) if got.load else 0,
        ]
        assert min(forces_n) >= 0
        assert sum(forces_n) <= 40 + 1e-9
        assert not got.oscillation or 0 < got.oscillation.frequency_hz <= 10
        assert not got.stops or -math.inf < got.stops.low_m <= 0 <= got.stops.high_m < math.inf
        shares = astuple(got.compensation or Compensation())
        assert all(0 <= share <= most for share, most in zip(shares, (1, 0.8, 0.8), strict=True))


def test_an_oscillation_and_a_load_rise_over_a_second_and_fall_over_a_fifth():
    gate, wanted = released(), Effects(oscillation=Oscillation(10, 3), load=Load(20, 2, 0.05))
    halfway = [turn(gate, wanted) for _ in range(6)][-1]
    assert (halfway.oscillation.amplitude_n, halfway.load.rising_n) == pytest.approx((5, 10))
    at_rest = [turn(gate, None) for _ in range(3)][-1]
    assert (at_rest.oscillation, at_rest.load) == (None, None)


def test_an_end_stop_is_never_put_on_the_hand_and_closes_in_behind_it():
    gate = released()
    highs_m = [turn(gate, Effects(stops=STOPS), x_m).stops.high_m for x_m in (0.2, 0.21, 0.15, 0, 0.11)]
    assert highs_m == [0.2, 0.2, 0.15, 0.1, 0.1]


@pytest.mark.parametrize("way", [1, -1])
def test_an_end_stop_does_not_give_way_while_the_patient_pushes_on_it(way):
    gate = released()
    turn(gate, Effects(stops=STOPS))
    assert turn(gate, None, way * 0.1, force_n=way * 30).stops == STOPS
    assert turn(gate, None, way * 0.1, force_n=way * 1).stops is None
