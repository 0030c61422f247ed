"""The folder that holds all state."""

import os
import secrets
import socket
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

from analytics.errors import InputError


def home() -> Path:
    folder = Path(os.environ.get("REHAB_HOME") or platformdirs.user_data_dir("rehab", appauthor=False))
    folder = folder.expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be used as the data folder ({error.strerror}); set REHAB_HOME") from None
    return folder


def worker_sign() -> Path:
    """A file that this host's workers touch every few seconds."""
    return home() / f"worker-{socket.gethostname()}"


def secret_key(folder: Path) -> str:
    """Made at first start. If two processes start at once, both end up with the same one."""
    path = folder / "secret-key"
    if not path.exists():
        handle, draft = tempfile.mkstemp(dir=folder)
        with os.fdopen(handle, "w") as file:
            file.write(secrets.token_urlsafe(50))
        with suppress(FileExistsError):
            os.link(draft, path)
        Path(draft).unlink()
    return path.read_text().strip()
