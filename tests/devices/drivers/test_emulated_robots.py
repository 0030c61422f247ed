"""Each robot driver against its emulator, which splits and delays packets."""

import contextlib
import math
import time
from dataclasses import astuple

import numpy as np
import pytest

from devices.drivers.hapticmaster import HapticMaster
from devices.drivers.rosbridge import Rosbridge
from devices.effects import HALT, Effects, Order, Spring, Surface
from devices.emulators import emulate
from devices.emulators.hapticmaster import HeldEffect
from devices.emulators.rosbridge import RosbridgeEmulator
from devices.emulators.rower import Rower
from devices.motion import POSITION, TIME, VELOCITY
from tests.devices.drivers.loop import PATIENT, build, fresh_rows, opened, recovered, refusal, rows, until

DRIVERS = {"hapticmaster": HapticMaster, "rosbridge": Rosbridge}
EVERYTHING = Order(False, Effects(25, None, 6, Spring((0.05, 0, 0), 200, 12), 1.5))

each_robot = pytest.mark.parametrize("name", DRIVERS)


@contextlib.asynccontextmanager
async def emulated(name, **options):
    async with emulate(name, "trigno", **options) as rig:
        rig.robot.watchdog_s = math.inf  # so that only the driver can stop the robot
        yield rig.robot, build(DRIVERS[name], rig.robot_table | PATIENT)


def numbers(order):
    damping, _, support, spring, inertia, *_ = astuple(order.effects)
    return np.hstack([order.halted, damping, support, *(spring or [[0] * 5]), inertia])


async def rendering(emulator, driver, order=EVERYTHING):
    driver.obey(order)
    await until(lambda: np.allclose(numbers(emulator.order), numbers(order)))


def requests(emulator):
    return [request for _, request in emulator.log]


@pytest.mark.parametrize(
    ("name", "dialect"), [("hapticmaster", "quoted"), ("hapticmaster", "semicolon"), ("rosbridge", "quoted")]
)
async def test_every_effect_is_rendered_and_let_go_and_closing_stops_the_robot(name, dialect):
    async with emulated(name, dialect=dialect) as (emulator, driver):
        async with opened(driver):
            assert emulator.order == HALT
            await rendering(emulator, driver)
            await rendering(emulator, driver, Order(False, Effects(5)))
            await rendering(emulator, driver)
            assert driver.fault is None
        assert emulator.order == HALT


@each_robot
async def test_opening_stops_what_another_client_left_running(name):
    async with emulated(name) as (emulator, first), opened(first):
        await rendering(emulator, first)
        first._task.cancel()  # as a killed process, it says no more
        async with opened(build(DRIVERS[name], emulator.table | PATIENT)):
            assert emulator.order == HALT


@each_robot
async def test_a_stop_from_a_second_client_is_not_undone_by_the_first(name):
    async with emulated(name) as (emulator, first), opened(first):
        await rendering(emulator, first)
        async with opened(build(DRIVERS[name], emulator.table | PATIENT)):
            await until(lambda: first.fault)
            await recovered(first)
            assert emulator.order == HALT


def test_the_emulated_node_is_enabled_only_by_the_command_that_follows_a_stop():
    node = RosbridgeEmulator(Rower(0, 1200, 50), 0)
    halted = []
    for sequence, enable in [(1, 1), (2, 0), (3, 1), (4, 1), (900, 0), (5, 1), (6, 1), (7, 0), (8, 1)]:
        node._apply([sequence, enable, 0, 0, 0, 0, 0, 0])
        halted.append(node.order.halted)
    assert halted == [True, True, False, False, True, True, True, True, False]


async def test_opening_clears_the_effects_of_other_programs():
    async with emulated("hapticmaster") as (emulator, driver):
        emulator.state, emulator.held["theirs"] = "force", HeldEffect("biasforce", {"force": [0, 0, 30]}, True)
        async with opened(driver):
            assert (emulator.state, emulator.held) == ("stop", {})


@each_robot
async def test_motion_follows_the_hand_at_100_hz_on_the_callers_clock(name):
    async with emulated(name) as (emulator, driver), opened(driver):
        at_rest = (await rows(driver, 1))[-1]
        assert at_rest[POSITION] == pytest.approx(emulator.rower.hand()[POSITION], abs=1e-5)
        await rendering(emulator, driver, Order(False))
        await until(lambda: (driver.read(time.monotonic())[:, VELOCITY][:, 0] < -0.01).any())

    async with emulated(name) as (emulator, driver), opened(driver):
        times_s = await until(lambda: driver.read(time.monotonic() + 1e6)[:, TIME].tolist())
        assert times_s[-1] == pytest.approx(time.monotonic() + 1e6, abs=1000)
        assert times_s[-1] * 100 == pytest.approx(round(times_s[-1] * 100), abs=1e-3)


async def test_the_damper_follows_the_hand_through_the_waterline(monkeypatch):
    async with emulated("hapticmaster") as (emulator, driver), opened(driver):
        hand = np.zeros(10)
        monkeypatch.setattr(emulator.rower, "hand", lambda: hand)
        driver.obey(Order(False, Effects(40, Surface(height_m=0.02, blend_m=0.02, above_ns_m=4))))
        for height_m, damping in [(-0.05, 40), (0.02, 22), (0.1, 4), (0.015, 31)]:
            hand[3] = height_m
            await until(lambda damping=damping: emulator.order.effects.damping_ns_m == damping)


@each_robot
@pytest.mark.parametrize("halt", [lambda driver: driver.halt(), lambda driver: driver.obey(HALT)], ids=["halt", "obey"])
async def test_a_halt_stops_and_clears_and_the_robot_can_go_on_afterwards(name, halt):
    async with emulated(name) as (emulator, driver), opened(driver):
        await rendering(emulator, driver)
        halt(driver)
        await until(lambda: emulator.order == HALT)
        await rendering(emulator, driver)
        assert driver.fault is None


async def test_a_halt_is_stop_first_and_clear_after():
    async with emulated("hapticmaster") as (emulator, driver), opened(driver):
        await rendering(emulator, driver)
        emulator.log.clear()
        driver.obey(Order(False, Effects(99)))
        driver.halt()
        await until(lambda: emulator.order == HALT)
        orders = [request for request in requests(emulator) if not request.startswith("get ")]
        assert orders == ["set state stop", "remove all", "set inertia 3"]


async def test_the_arm_homes_only_when_asked_and_takes_no_order_before():
    async with emulated("hapticmaster", calibrated=False) as (emulator, driver), opened(driver):
        emulator.homing_s = math.inf
        driver.obey(EVERYTHING)
        await fresh_rows(driver, 5)
        assert not driver.homed
        assert not {"set state init", "set state force"} & set(requests(emulator))

        driver.home()
        await until(lambda: emulator.state == "init")
        driver.obey(HALT)
        driver.obey(EVERYTHING)
        await fresh_rows(driver, 5)
        assert (emulator.state, emulator.held, driver.homed) == ("init", {}, False)

        emulator.homing_s = 0
        await until(lambda: driver.homed)
        driver.home()
        await fresh_rows(driver, 5)
        assert emulator.order == HALT
        assert requests(emulator).count("set state init") == 1
        await rendering(emulator, driver)


async def test_a_halt_ends_homing_for_good():
    async with emulated("hapticmaster", calibrated=False) as (emulator, driver), opened(driver):
        emulator.homing_s = math.inf
        driver.home()
        await until(lambda: emulator.state == "init")
        driver.halt()
        await until(lambda: emulator.state == "stop")
        await fresh_rows(driver, 10)
        assert (emulator.state, driver.homed, driver.fault) == ("stop", False, None)


@each_robot
async def test_an_unsound_effect_never_reaches_the_socket(name):
    unsound = [
        Effects(math.nan),
        Effects(-77),
        Effects(support_n=math.inf),
        Effects(inertia_kg=math.nan),
        Effects(spring=Spring((0, math.nan, 0), 1, 1)),
        Effects(spring=Spring((0, 0, 0), -77, 1)),
        Effects(spring=Spring((0, 0, 0), 1, math.nan)),
        Effects(surface=Surface(math.nan, 0.01, 1)),
        Effects(surface=Surface(0, 0, 1)),
        Effects(surface=Surface(0, 0.01, -77)),
    ]
    async with emulated(name) as (emulator, driver), opened(driver):
        for effects in unsound:
            await rendering(emulator, driver)
            driver.obey(Order(False, effects))
            assert "out of range or not a number" in driver.fault
            await recovered(driver)
            assert emulator.order == HALT
        assert not [text for text in requests(emulator) if any(bad in text.lower() for bad in ("nan", "inf", "-77"))]


@each_robot
@pytest.mark.parametrize("mishap", ["raise_error", "feed_garbage"])
async def test_after_a_fault_the_robot_stays_stopped_until_a_halted_order_has_been_given(name, mishap):
    complaints = {
        "raise_error": ("--- ERROR: Emulated failure", "it reports a fault"),
        "feed_garbage": ("it sent",),
    }
    async with emulated(name) as (emulator, driver), opened(driver):
        await rendering(emulator, driver)
        getattr(emulator, mishap)()
        fault = await until(lambda: driver.fault)
        assert any(complaint in fault for complaint in complaints[mishap])
        await until(lambda: emulator.order == HALT)
        for _ in range(3):
            driver.obey(EVERYTHING)
            await fresh_rows(driver, 3)
        assert (emulator.order, driver.fault) == (HALT, fault)
        await recovered(driver)
        await rendering(emulator, driver)


@each_robot
async def test_the_emergency_button_is_a_fault_until_it_is_released_and_nothing_resumes(name):
    async with emulated(name) as (emulator, driver), opened(driver):
        await rendering(emulator, driver)
        emulator.emergency_button = True
        await until(lambda: driver.obey(HALT if driver.fault else EVERYTHING) or "button" in (driver.fault or ""))
        await until(lambda: emulator.order == HALT)
        driver.obey(HALT)
        assert "its emergency button is pressed" in driver.fault
        emulator.emergency_button = False
        await recovered(driver)
        await fresh_rows(driver, 3)
        assert emulator.order == HALT


@each_robot
@pytest.mark.parametrize("silently", [False, True], ids=["dropped", "silent"])
async def test_an_unplugged_robot_is_a_fault_and_is_stopped_as_soon_as_it_is_back(name, silently):
    async with emulated(name) as (emulator, driver), opened(driver):
        await rendering(emulator, driver)
        emulator.unplug(silently=silently)
        fault = await until(lambda: driver.fault)
        assert f"at 127.0.0.1:{emulator.table['port']} cannot be used" in fault
        driver.obey(HALT)
        assert driver.fault
        assert not emulator.order.halted
        emulator.plug()
        await recovered(driver)
        assert emulator.order == HALT


@each_robot
async def test_closing_stops_the_robot_though_the_connection_has_just_died(name):
    async with emulated(name) as (emulator, driver):
        async with opened(driver):
            await rendering(emulator, driver)
            emulator.unplug()
            emulator.plug()
        assert emulator.order == HALT


async def test_closing_says_so_if_the_robot_cannot_be_stopped(caplog):
    async with emulated("hapticmaster") as (emulator, driver), opened(driver):
        await rendering(emulator, driver)
        emulator.unplug()
    assert "The robot may not have stopped" in caplog.text


@each_robot
async def test_a_pressed_button_is_refused_at_opening(name):
    async with emulated(name) as (emulator, driver):
        emulator.emergency_button = True
        assert (await refusal(driver)).endswith("its emergency button is pressed; release the button")


async def test_the_emulated_node_stops_itself_when_commands_cease():
    async with emulated("rosbridge") as (emulator, driver), opened(driver):
        await rendering(emulator, driver)
        emulator.unplug()
        emulator.watchdog_s = 0.05
        await until(lambda: emulator.order == HALT)
