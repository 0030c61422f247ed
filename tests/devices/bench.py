"""A simulated rig that a test turns by hand."""

from types import SimpleNamespace

import numpy as np

from analytics.recording import Channel, Recording
from devices.messages.commands import Action, Command, Source
from devices.protocols import PROTOCOLS
from devices.screen.view import patient_view
from devices.simulator.headless import SIMULATED_LIMITS, simulated_plan, simulated_rig
from tests.protocols import QUICK
from tests.signals import windows_at


def recording_of(*muscles_hz, rate_hz=1000):
    return Recording(
        "test", tuple(Channel(f"m{n}", windows_at(hz, rate_hz), rate_hz) for n, hz in enumerate(muscles_hz))
    )


def levels(events):
    return [(event.t, event.data["percent"]) for event in events if event.kind == "level"]


class Bench:
    """Starts rowing at once. After that nobody confirms anything unless the test does."""

    def __init__(self, arm="detected", *, recording=None, limits=SIMULATED_LIMITS, start=True, plan=(), **parameters):
        self.rig = simulated_rig(recording, report_at_s=(), limits=limits)
        self.rig.actors[0].confirms = False
        self.events, self.answers, self.orders = [], [], []
        self.rig.turn(0)
        self.rig.open_session(simulated_plan("rowing", arm, 0, parameters).model_copy(update=dict(plan)))
        self.session = self.rig.session
        if start:
            self.confirm()

    @property
    def effects(self):
        return self.rig.gate.order.effects

    @property
    def level(self):
        return self.session.status(self.rig.gate.order).level_percent

    @property
    def view(self):
        return patient_view(SimpleNamespace(rig=self.rig, online=True, message="", mishap="", trouble=""))

    def run(self, seconds, cycle_s=0.1):
        for _ in range(round(seconds / cycle_s)):
            self.answers += self.rig.turn(round(self.rig.now_s + cycle_s, 6))
            self.orders.append(self.rig.gate.order)
            if record := self.rig.take_record(due=self.session.ended is not None):
                self.events += record.events

    def command(self, action, source="therapist", **details):
        """Returns the answers of the cycle that takes it."""
        before = len(self.answers)
        self.rig.submit(Command(action=Action(action), source=Source(source), **details))
        self.run(0.1)
        return [(answer.outcome, answer.reason) for answer in self.answers[before:] if answer.action == action]

    def lose_emg(self):
        self.rig.amplifier.read = lambda now_s: np.empty((0, len(self.session.opening.signal.muscles)))

    def confirm(self):
        return self.command("confirm", "operator", request=self.session.request.id)


class Visit(Bench):
    """A short visit of any other protocol, at which the simulated person is also the operator."""

    def __init__(self, protocol, arm=None, *, seed=0, limits=None, plan=(), reports=(), **parameters):
        definition = PROTOCOLS[protocol]
        self.rig = simulated_rig(report_at_s=reports, limits=limits)
        self.events, self.answers, self.orders = [], [], []
        self.rig.turn(0)
        planned = simulated_plan(protocol, definition.choose_arm(arm), seed, QUICK[protocol] | parameters)
        self.rig.open_session(planned.model_copy(update=dict(plan)))
        self.session, self.lever_m = self.rig.session, definition.model.lever_m

    def until(self, condition, cycle_s=0.1):
        for _ in range(5000):
            if condition():
                return self
            self.run(cycle_s, cycle_s)
        raise AssertionError(f"it never happened; the last events: {self.events[-3:]}")

    def doing(self, task):
        return self.until(lambda: self.session.phase == "active" and self.session.scene.get("task") == task)

    def to_the_end(self):
        return self.until(lambda: not self.rig.busy)

    def of(self, kind):
        return [event.as_json() for event in self.events if event.kind == kind]
