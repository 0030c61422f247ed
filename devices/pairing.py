"""Trades a short-lived code for a rig's token."""

import os
import secrets
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import aiohttp
import tomli_w

from analytics.errors import InputError
from devices.config import ServerConfig, pairing_file

PAIR_ROUTE = "/api/pair/"
_STARTER = """\
# A simulated rig. docs/rig.md says how to name a real robot and amplifier here.
[amplifier]
driver = "simulated"

[robot]
driver = "simulated"
"""


async def pair(config: Path, url: str, code: str) -> tuple[str, str]:
    """Returns the rig's name and its new PIN. Where there is no `config` yet, a simulated rig's is written."""
    url = url.strip().rstrip("/")
    if not url.startswith(("http://", "https://")):
        raise InputError(f"the server's address must start with https://, or on this PC with http://, not be {url!r}")
    try:
        # Opened first, so that a code is not spent on a folder that cannot keep the token. Only its owner can read it.
        handle, draft = tempfile.mkstemp(dir=config.parent)
    except OSError as error:
        raise InputError(f"{config.parent}: cannot be written ({error.strerror})") from None
    try:
        with os.fdopen(handle, "wb") as file:
            name, server = await _exchange(url, code)
            pin = f"{secrets.randbelow(10**6):06}"
            tomli_w.dump({"pin": pin, "server": server.model_dump()}, file)
        _keep(Path(draft), config)
    finally:
        Path(draft).unlink(missing_ok=True)  # noqa: ASYNC240
    return name, pin


def is_unprotected(url: str) -> bool:
    address = urlsplit(url.strip())
    return address.scheme == "http" and address.hostname not in ("127.0.0.1", "localhost", "::1")


def _keep(draft: Path, config: Path) -> None:
    draft.replace(pairing_file(config))
    if not config.exists():
        config.write_text(_STARTER, encoding="utf-8")


async def _exchange(url: str, code: str) -> tuple[str, ServerConfig]:
    try:
        async with (
            aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=15)) as client,
            client.post(url + PAIR_ROUTE, data={"code": code}, allow_redirects=False) as response,
        ):
            reply = await response.json()
            if response.status == 200:
                return str(reply["name"]), ServerConfig(url=url, token=reply["token"])
            refusal = str(reply["error"])
    except aiohttp.ClientConnectorCertificateError as error:  # which is a ValueError too
        cause = getattr(error.certificate_error, "verify_message", error.certificate_error)
        raise InputError(
            f"this PC does not trust the certificate of {url} ({cause}); add its authority to the PC's store, or name "
            "the authority's file in SSL_CERT_FILE"
        ) from None
    except (aiohttp.ContentTypeError, KeyError, TypeError, ValueError):
        raise InputError(f"{url} does not answer as a rehab server does; check the address") from None
    except aiohttp.ClientConnectorError as error:
        cause = "it refused the connection" if isinstance(error.os_error, ConnectionRefusedError) else error.os_error
        raise InputError(f"{url} cannot be reached ({cause}); check the address and its port") from None
    except (aiohttp.ClientError, TimeoutError) as error:
        raise InputError(f"{url} cannot be reached: {str(error) or 'it did not answer in time'}") from None
    raise InputError(f"the server refused: {refusal:.300}")
