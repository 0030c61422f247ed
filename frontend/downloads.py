"""Sends a stored file as a download."""

import mimetypes
from collections.abc import AsyncIterator

from asgiref.sync import sync_to_async
from django.core.files.storage import default_storage
from django.http import HttpResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header

PIECE = 1 << 22


def attachment(path: str, name: str) -> HttpResponse | StreamingHttpResponse:
    """Under ASGI, Django's own `FileResponse` first reads the whole file into memory."""
    file = default_storage.open(path)
    kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
    headers = {
        "Content-Type": f"{kind}; charset=utf-8" if kind.startswith("text/") else kind,
        "Content-Length": str(file.size),
        "Content-Disposition": content_disposition_header(True, name),
    }
    if file.size <= 2 * PIECE:
        with file:
            return HttpResponse(file.read(), headers=headers)

    async def pieces() -> AsyncIterator[bytes]:
        with file:
            while piece := await sync_to_async(file.read, thread_sensitive=False)(PIECE):
                yield piece

    return StreamingHttpResponse(pieces(), headers=headers)
