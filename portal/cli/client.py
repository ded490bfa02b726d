"""Calls a running site's API for one project."""

import json
import os
import secrets
import urllib.request
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlsplit

from geomodel.core.errors import InvalidOption, LithospanError
from geomodel.core.files import read_bytes

_TIMEOUT_S = 120
_BLOCK_BYTES = 1 << 20


class Refused(LithospanError):
    """The site could not be reached, or would not do what was asked."""

    code = "refused"


class Client:
    def __init__(self, project_url: str) -> None:
        address = urlsplit(project_url)
        _, _, project_id = address.path.partition("/projects/")
        if address.scheme not in ("http", "https") or not project_id.strip("/"):
            raise InvalidOption(
                f"'{project_url}' is not a project's address. Copy it from the browser, as in "
                "http://127.0.0.1:8000/projects/ID."
            )
        self._site = f"{address.scheme}://{address.netloc}"
        self._base = f"{self._site}/api/v1/projects/{project_id.strip('/')}/"
        self._token = os.environ.get("LITHOSPAN_TOKEN", "").strip()
        if not self._token.isprintable() or not self._token.isascii() or not self._token:
            raise InvalidOption("Set LITHOSPAN_TOKEN to an API token. The portal's menu makes one.")

    def call(self, method: str, path: str, body: object = None) -> Any:
        return self._parsed(self.fetch(method, path, body))

    def fetch(self, method: str, path: str, body: object = None) -> bytes:
        content = None if body is None else json.dumps(body).encode()
        return self._send(method, path, content, {"Content-Type": "application/json"})

    def upload(self, files: Sequence[Path], fields: Mapping[str, object]) -> Any:
        boundary = secrets.token_hex(16)
        parts: list[bytes | Path] = []
        opening = f"--{boundary}\r\nContent-Disposition: form-data; name="
        for name, value in fields.items():
            if value is not None:
                parts.append(f'{opening}"{name}"\r\n\r\n{value}\r\n'.encode())
        for file in files:
            read_bytes(file, _BLOCK_BYTES)
            name = file.name.translate({ord(mark): "_" for mark in '"\\\r\n'})
            heading = f'{opening}"files"; filename="{name}"\r\n\r\n'
            parts += [heading.encode(errors="replace"), file, b"\r\n"]
        parts.append(f"--{boundary}--\r\n".encode())
        size = sum(len(part) if isinstance(part, bytes) else part.stat().st_size for part in parts)
        kind = f"multipart/form-data; boundary={boundary}"
        headers = {"Content-Type": kind, "Content-Length": str(size)}
        return self._parsed(self._send("POST", "uploads/", _blocks(parts), headers))

    def _parsed(self, answer: bytes) -> Any:
        try:
            return json.loads(answer or "null")
        except ValueError:
            raise Refused(f"{self._site} does not answer as Lithospan does.") from None

    def _send(
        self, method: str, path: str, body: bytes | Iterable[bytes] | None, headers: dict[str, str]
    ) -> bytes:
        request = urllib.request.Request(self._base + path, body, headers, method=method)
        request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        try:
            with urllib.request.urlopen(request, timeout=_TIMEOUT_S) as response:
                return bytes(response.read())
        except HTTPError as error:
            raise Refused(_message(error)) from None
        except (OSError, ValueError) as error:
            cause = getattr(error, "reason", error)
            raise Refused(
                f"{self._site} gives no usable answer ({cause}). Is it running?"
            ) from None


def _blocks(parts: Iterable[bytes | Path]) -> Iterator[bytes]:
    for part in parts:
        if isinstance(part, bytes):
            yield part
        else:
            with part.open("rb") as file:
                while block := file.read(_BLOCK_BYTES):
                    yield block


def _message(error: HTTPError) -> str:
    with error:
        try:
            return str(json.load(error)["message"])
        except (ValueError, KeyError, TypeError):
            return f"The site answered {error.code} {error.reason}."
