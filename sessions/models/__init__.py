from sessions.models.care import AdverseEvent, Note, Watcher
from sessions.models.jobs import Job
from sessions.models.participants import Allocation, Identity, Participant
from sessions.models.reports import Exclusion, Report
from sessions.models.rigs import Rig
from sessions.models.sessions import Event, Record, Session, Window
from sessions.models.staff import ApiToken, Link, Membership, Role, Staff
from sessions.models.studies import Arm, ProtocolVersion, Study, Visit
from sessions.models.uploads import Upload

__all__ = [
    "AdverseEvent",
    "Allocation",
    "ApiToken",
    "Arm",
    "Event",
    "Exclusion",
    "Identity",
    "Job",
    "Link",
    "Membership",
    "Note",
    "Participant",
    "ProtocolVersion",
    "Record",
    "Report",
    "Rig",
    "Role",
    "Session",
    "Staff",
    "Study",
    "Upload",
    "Visit",
    "Watcher",
    "Window",
]
