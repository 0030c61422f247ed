"""The rosbridge driver against literal messages of the topic contract."""

import asyncio
import contextlib
import json
from itertools import pairwise

import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer

from devices.drivers.rosbridge import Rosbridge, robot
from devices.effects import Effects, Order, Spring
from tests.devices.drivers.loop import PATIENT, build, opened, recovered, refusal, rows, until
from tests.devices.drivers.scripted import serving

STATE = '{"op":"publish","topic":"/lab/state","msg":{"layout":{"dim":[],"data_offset":0},"data":[%r,%r]}}'
JOINTS = (
    '{"op":"publish","topic":"/lab/joint_state","msg":{"header":{"stamp":{"sec":1,"nanosec":0},"frame_id":""},'
    '"name":["grip","wrist"],"position":[9,0.5],"velocity":[9,-2],"effort":[9,1.5]}}'
)
SETTINGS = PATIENT | {"joint": "wrist", "lever_m": 0.5, "namespace": "/lab"}


class Node:
    """Answers each command with the joints and a state."""

    def __init__(self):
        self.heard = []
        self.socket = None
        self.state = None
        self.ignores = 0
        self.sequence = None
        self.announces = []

    @property
    def commands(self):
        return [message["msg"]["data"] for message in self.heard if message["op"] == "publish"]

    async def converse(self, request):
        socket = self.socket = web.WebSocketResponse()
        await socket.prepare(request)
        with contextlib.suppress(OSError):
            async for message in socket:
                self.heard.append(json.loads(message.data))
                if len(self.commands) > self.ignores and self.heard[-1]["op"] == "publish":
                    sequence, enable, *_ = self.commands[-1]
                    await socket.send_str(JOINTS)
                    state = json.loads(STATE % (self.sequence or sequence, self.state or enable))
                    state["msg"]["data"] += self.announces
                    await socket.send_json(state)
        return socket


@contextlib.asynccontextmanager
async def scripted(**settings):
    node = Node()
    async with RawTestServer(node.converse, host="127.0.0.1") as server:
        yield node, build(Rosbridge, SETTINGS | {"host": "127.0.0.1", "port": server.port}, **settings)


async def moving(node, driver):
    driver.obey(Order(False, Effects(20)))
    await until(lambda: node.commands[-1][1:3] == [1, 5])


async def test_it_advertises_and_subscribes_and_then_stops_the_robot():
    async with scripted() as (node, driver), opened(driver):
        assert node.heard[:3] == [
            {"op": "advertise", "topic": "/lab/command", "type": "std_msgs/msg/Float64MultiArray"},
            {"op": "subscribe", "topic": "/lab/state", "type": "std_msgs/msg/Float64MultiArray"},
            {"op": "subscribe", "topic": "/lab/joint_state", "type": "sensor_msgs/msg/JointState"},
        ]
        assert node.heard[3]["topic"] == "/lab/command"
        assert node.commands[0][1:] == [0] * 7


async def test_the_lever_turns_the_joint_into_a_hand_and_effects_into_torques():
    async with scripted() as (node, driver), opened(driver):
        assert (await rows(driver, 1))[0, 1:].tolist() == [0.25, 0, 0, -1, 0, 0, 3, 0, 0]
        driver.obey(Order(False, Effects(20, None, 6, Spring((0.1, 0, 0), 200, 30), 2)))
        await until(lambda: node.commands[-1][1:] == [1, 5, 50, 0.2, 15, 3, 0.5])
        assert next(command[2:] for command in node.commands if command[1]) == [0] * 6


async def test_a_command_is_repeated_and_each_has_a_new_number_up_to_the_last_stop():
    async with scripted() as (node, driver):
        async with opened(driver):
            await moving(node, driver)
            await until(lambda: sum(command[2] == 5 for command in node.commands) >= 3)
        await until(lambda: node.socket.closed)
        assert all(after[0] == before[0] + 1 for before, after in pairwise(node.commands))
        assert node.commands[-1][1:] == [0] * 7


async def test_commands_that_ros_drops_while_it_finds_the_publisher_are_repeated():
    async with scripted() as (node, driver):
        node.ignores = 2
        async with opened(driver):
            assert len(node.commands) > 2


@pytest.mark.parametrize(
    ("state", "complaint"),
    [(1, "enabled and should be stopped"), (2, "reports a fault"), (3, "emergency button is pressed")],
)
async def test_a_node_that_is_not_stopped_is_refused(state, complaint):
    async with scripted() as (node, driver):
        node.state = state
        assert complaint in await refusal(driver)


async def test_the_acknowledgement_of_another_client_does_not_count(monkeypatch):
    monkeypatch.setattr(robot, "_DISCOVERY_S", 0)
    async with scripted(timeout_s=0.3) as (node, driver):
        node.sequence = 2.0**50
        assert "acknowledges no commands on /lab/state" in await refusal(driver)


async def test_a_joint_that_is_not_published_is_named(monkeypatch):
    monkeypatch.setattr(robot, "_DISCOVERY_S", 0)
    async with scripted(joint="elbow") as (_, driver):
        assert "no joint 'elbow' on /lab/joint_state; check joint and namespace" in await refusal(driver)


async def test_a_server_that_is_not_rosbridge_is_refused():
    async def converse(reader, writer):
        await reader.readuntil(b"\r\n\r\n")
        writer.write(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n")

    async with serving(converse) as address:
        assert "did not accept a WebSocket" in await refusal(build(Rosbridge, SETTINGS | address))


async def test_a_redirect_is_not_followed():
    async with scripted() as (node, elsewhere):

        async def converse(reader, writer):
            await reader.readuntil(b"\r\n\r\n")
            port = elsewhere._settings.port
            writer.write(b"HTTP/1.1 302 Found\r\nLocation: http://127.0.0.1:%d/\r\nContent-Length: 0\r\n\r\n" % port)

        async with serving(converse) as address:
            assert "did not accept a WebSocket" in await refusal(build(Rosbridge, SETTINGS | address))
        assert node.socket is None


async def test_closing_while_it_reconnects_leaves_no_socket_open(monkeypatch):
    sockets = []

    class Stuck(robot.WebSocket):
        async def connect(self, host, port):
            sockets.append(self)
            await (asyncio.Event().wait() if len(sockets) == 1 else super().connect(host, port))

    async with scripted() as (node, driver), opened(driver):
        monkeypatch.setattr(robot, "WebSocket", Stuck)
        await node.socket.close()
        await until(lambda: sockets)
    assert [socket._http.closed for socket in sockets] == [True, True]


def padded(size):
    return '{"op":"publish","topic":"/other","msg":{}}'.ljust(size)


@pytest.mark.parametrize(
    ("message", "complaint"),
    [
        ('{"op":"status","level":"error","msg":"Unknown topic"}', "rosbridge reported 'Unknown topic'"),
        (JOINTS.replace("0.5", "NaN"), "breaks the topic contract"),
        (JOINTS.replace("0.5", "null"), "breaks the topic contract"),
        (JOINTS.replace("[9,1.5]", "[]"), "breaks the topic contract"),
        (STATE % (1, 4), "breaks the topic contract"),
        (STATE % (1, 2), "reports a fault"),
        (b"\x00", "not text"),
        (padded(65537), "too long"),
    ],
    ids=["status", "nan", "null", "no effort", "unknown state", "brief fault", "binary", "oversized"],
)
async def test_a_bad_message_is_a_fault_that_stops_the_robot(message, complaint):
    async with scripted() as (node, driver), opened(driver):
        await moving(node, driver)
        await (node.socket.send_bytes if isinstance(message, bytes) else node.socket.send_str)(message)
        assert complaint in await until(lambda: driver.fault)
        await recovered(driver)
        assert node.commands[-1][1:] == [0] * 7


async def test_other_topics_are_passed_over_up_to_the_size_limit():
    async with scripted() as (node, driver), opened(driver):
        await node.socket.send_str(padded(65535))
        await moving(node, driver)
        assert driver.fault is None
