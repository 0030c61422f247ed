"""What a slip in a driver's table is told."""

import pytest
from pydantic import ValidationError

from analytics.parameters import first_problem
from devices.drivers.hapticmaster import HapticMaster
from devices.drivers.lsl import LslAmplifier
from devices.drivers.quattrocento import Quattrocento
from devices.drivers.rosbridge import Rosbridge
from devices.drivers.trigno import Trigno
from tests.devices.drivers.loop import build, refusal
from tests.devices.drivers.scripted import closed_port

HOST, CHANNELS = {"host": "127.0.0.1"}, {"channels": {"biceps": 1}}
TABLES = {
    HapticMaster: HOST,
    Rosbridge: HOST | {"joint": "elbow", "lever_m": 0.3},
    Trigno: HOST | CHANNELS,
    Quattrocento: HOST | CHANNELS,
    LslAmplifier: {"name": "g.USBamp"} | CHANNELS,
}


@pytest.mark.parametrize(
    ("driver", "slip", "complaint"),
    [
        (HapticMaster, {"host": "127.0.0.1:7654"}, "host: give an address or a name, with no port or scheme"),
        (HapticMaster, {"host": "127.0..1"}, "host: give an address"),
        (Rosbridge, {"host": "ws://localhost"}, "host: give an address"),
        (HapticMaster, {"axes": ["x", "-x", "z"]}, "axes: name each of x, y and z once"),
        (HapticMaster, {"inertia_kg": 0.5}, "inertia_kg"),
        (Rosbridge, {"lever_m": 0}, "lever_m"),
        (Rosbridge, {"joint": 1}, "joint: must be text, in quotes"),
        (Rosbridge, {"namespace": "rehab/"}, "namespace"),
        (Trigno, {"channels": {"biceps": 0}}, "channels.biceps"),
        (Trigno, {"channels": {"biceps": 17}}, "channels.biceps"),
        (Trigno, {"channels": {"biceps": 1, "triceps": 1}}, "two muscles share a channel"),
        (Trigno, {"channels": {}}, "channels"),
        (Quattrocento, {"rate_hz": 2000}, "rate_hz must be one of 512, 2048, 5120, 10240"),
        (Quattrocento, {"channels": {"biceps": 97}}, "EMG on channels 1 to 96 only"),
        (LslAmplifier, {"name": None}, "give the stream's name or source_id"),
    ],
)
def test_a_slip_is_named(driver, slip, complaint):
    with pytest.raises(ValidationError) as raised:
        build(driver, TABLES[driver] | slip)
    assert complaint in first_problem(raised.value)


def test_a_misspelt_key_is_named_before_the_one_that_it_leaves_missing():
    with pytest.raises(ValidationError) as raised:
        Rosbridge.Settings(host="localhost", joint="elbow", levr_m=0.2)
    assert first_problem(raised.value) == "levr_m: this name is not known; did you mean lever_m?"


@pytest.mark.parametrize("host", ["localhost", "rig-2.lab.example", "::1"])
def test_names_and_both_kinds_of_address_are_hosts(host):
    assert HapticMaster.Settings(host=host).host == host


@pytest.mark.parametrize("driver", [HapticMaster, Rosbridge, Trigno, Quattrocento])
async def test_a_device_that_is_not_there_is_refused_with_what_to_check(driver):
    with closed_port() as address:
        complaint = await refusal(build(driver, TABLES[driver] | address))
    assert f"127.0.0.1:{address['port']} cannot be used: it refused the connection; check that" in complaint
