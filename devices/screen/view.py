"""What the screen is sent. frontend/static/bedside/link.js describes each field."""

from typing import Any

from devices.messages.records import Phase
from devices.screen.desk import Desk


def patient_view(desk: Desk) -> dict[str, Any]:
    """All that the patient may know. The arm, the level and the detector's state would unblind them."""
    rig, session = desk.rig, desk.rig.session
    view: dict[str, Any] = {
        "type": "view",
        "phase": "idle",
        "notice": desk.mishap,
        "ended": None,
        "simulated": rig.simulated,
        "online": desk.online,
        "trouble": desk.trouble,
        "message": desk.message,
        "protocol": None,
        "participant": None,
        "side": "right",
        "step": None,
        "active_s": 0,
        "repetitions": 0,
        "break_left_s": None,
        "request": None,
        "hand": rig.hand_m,
        "scene": {},
    }
    if session:
        shown = {"phase", "ended", "active_s", "repetitions", "break_left_s", "request"}
        view |= session.status(rig.gate.order).model_dump(mode="json", include=shown)
        plan = session.opening.plan
        view |= {"protocol": plan.protocol, "side": plan.side, "participant": plan.participant}
        view |= {"scene": session.scene, "notice": session.notice_for_patient}
    if session and (step := session.guide.step):
        view["step"] = {"stage": step.stage, "title": step.title, **step.view}
        if step.stage == "electrodes":
            view["step"]["muscles"] = rig.electrodes
    return view


def operator_view(desk: Desk) -> dict[str, Any]:
    """The patient may be looking on, so this gives away no more than they can feel."""
    rig = desk.rig
    step = rig.session.guide.step if rig.session else None
    listed = {"session", "participant", "title", "due"}
    return {
        "plans": None if rig.busy else [plan.model_dump(mode="json", include=listed) for plan in desk.plans],
        "homed": rig.robot.homed,
        "homing": rig.homing,
        "support": rig.gate.keeps_support and not (rig.session and rig.session.phase is Phase.ACTIVE),
        "dial": step.dial if step else None,
    }
