"""The effects that a rosbridge node may announce beyond the basic ones."""

import pytest

from devices.drivers.network_robot import NetworkRobot
from devices.effects import Compensation, Effect, Effects, EndStops, Load, Order, Oscillation
from tests.devices.drivers.loop import opened, until
from tests.devices.drivers.test_rosbridge import moving, scripted


@pytest.mark.parametrize(
    ("bits", "effects"),
    [
        ([], set()),
        ([5], {Effect.OSCILLATION, Effect.END_STOPS}),
        ([10], {Effect.LOAD, Effect.AXIS_LOCK}),
        ([16 + 64], {Effect.COMPENSATION}),
    ],
)
async def test_the_robot_renders_what_its_node_announces_and_an_unknown_bit_is_ignored(bits, effects):
    async with scripted() as (node, driver):
        node.announces = bits
        async with opened(driver):
            assert driver.effects == NetworkRobot.effects | effects


async def test_each_has_its_place_in_the_command_as_a_torque_or_an_angle():
    effects = Effects(
        oscillation=Oscillation(8, 3, 0.5),
        load=Load(12, 2, 0.1),
        stops=EndStops(-0.25, 0.75),
        axis_lock=True,
        compensation=Compensation(0.9, 0.6, 0.3),
    )
    async with scripted() as (node, driver):
        node.announces = [31]
        async with opened(driver):
            driver.obey(Order(False, effects))
            command = await until(lambda: next((each for each in node.commands if any(each[8:10])), None))
    assert command[8:] == [2, 3, 6, 1, 0.2, 1, -0.5, 1.5, 1, 0.9, 0.6, 0.3]


@pytest.mark.parametrize(("bits", "complaint"), [(27, "no longer renders the end stops"), (0.5, "breaks the topic")])
async def test_a_node_that_takes_an_effect_back_while_it_moves_is_a_fault(bits, complaint):
    async with scripted() as (node, driver):
        node.announces = [31]
        async with opened(driver):
            await moving(node, driver)
            node.announces = [bits]
            assert complaint in await until(lambda: driver.fault)
