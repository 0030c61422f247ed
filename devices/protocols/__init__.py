"""The protocols, by name. Each lives in a folder of its own."""

from analytics.errors import InputError
from devices.protocols.cocontraction import COCONTRACTION
from devices.protocols.curls import CURLS
from devices.protocols.elbow import ELBOW
from devices.protocols.protocol import Protocol
from devices.protocols.reaching import REACHING
from devices.protocols.rowing import ROWING
from devices.protocols.wrist_test import WRIST_TEST

PROTOCOLS = {protocol.name: protocol for protocol in (ROWING, REACHING, CURLS, WRIST_TEST, ELBOW, COCONTRACTION)}


def find_protocol(name: str) -> Protocol:
    if name not in PROTOCOLS:
        raise InputError(f"there is no protocol {name!r}; choose from {', '.join(PROTOCOLS)}")
    return PROTOCOLS[name]
