"""Sending a stored file."""

import io
import re
import tempfile
from collections.abc import AsyncIterator, Callable
from pathlib import Path, PurePosixPath
from typing import IO, Any

from asgiref.sync import sync_to_async
from django.core.exceptions import SuspiciousFileOperation
from django.core.files.storage import default_storage
from django.core.handlers.asgi import ASGIRequest
from django.http import FileResponse, Http404
from django.utils.cache import patch_vary_headers
from drf_spectacular.types import OpenApiTypes
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request

FILE_CONTENT = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
"""The responses of a view that sends a file, for the OpenAPI document."""

_BLOCK_BYTES = 1 << 20
_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))", re.I)
_TYPES = {
    "json": "application/json",
    "glb": "model/gltf-binary",
    "zip": "application/zip",
    "jpg": "image/jpeg",
    "png": "image/png",
    "webp": "image/webp",
}


class AnyAccept(DefaultContentNegotiation):
    """For views that send files, whatever the client says it accepts. Errors are still JSON."""

    def select_renderer(
        self, request: Request, renderers: Any, format_suffix: str | None = None
    ) -> Any:
        return renderers[0], renderers[0].media_type


def stored_file(request: Request, name: str, inner: str = "", *, save_as: str = "") -> FileResponse:
    """Send a file that never changes, or its twin that ends in .gz if the client can unpack it.

    With `inner`, `name` is a folder that it must lie in. With `save_as`, the browser saves it and
    never shows it.
    """
    if inner.startswith("/") or ".." in PurePosixPath(inner).parts:
        raise Http404
    name = str(PurePosixPath(name, inner))
    try:
        is_packed = _takes_gzip(request) and default_storage.exists(f"{name}.gz")
        file = default_storage.open(f"{name}.gz" if is_packed else name)
    except (OSError, ValueError, SuspiciousFileOperation):
        raise Http404 from None
    content_type = _TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    response = FileResponse(
        file,
        content_type=content_type,
        as_attachment=bool(save_as),
        filename=save_as or name.rpartition("/")[2],
    )
    if is_packed:
        response["Content-Encoding"] = "gzip"
    patch_vary_headers(response, ["Accept-Encoding"])
    if isinstance(request._request, ASGIRequest):
        # Django would read all of a plain file into memory before it sent the first byte.
        response.streaming_content = _blocks(file)
    response["Cache-Control"] = "private, max-age=31536000, immutable"
    return response


def content(ending: str, write: Callable[[Path], None]) -> bytes:
    """Return what `write` puts into a file with that ending."""
    with tempfile.TemporaryDirectory() as folder:
        write(file := Path(folder, f"file.{ending}"))
        return file.read_bytes()


def attached(content: bytes, name: str) -> FileResponse:
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=name)


def _takes_gzip(request: Request) -> bool:
    return bool(_GZIP.search(request.headers.get("Accept-Encoding", "")))


async def _blocks(file: IO[bytes]) -> AsyncIterator[bytes]:
    while block := await sync_to_async(file.read, thread_sensitive=False)(_BLOCK_BYTES):
        yield block
