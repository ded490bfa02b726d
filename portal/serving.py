"""One web process, and the worker that it keeps running."""

import asyncio
import logging
import socket
import ssl
import tempfile
from collections.abc import Callable, Coroutine, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil
import uvicorn
from django.conf import settings
from django.db import connection

from geomodel.core.errors import InvalidOption
from portal.keeping.versions import bring_up_to_date, in_use
from portal.lifeline import python_module
from portal.startup import start_django

logger = logging.getLogger(__name__)

Chore = Callable[[], Coroutine[Any, Any, None]]

_EVERY_INTERFACE = ("0.0.0.0", "::")
_WORKER_PAUSE_S = 2
_SPARE_CONNECTIONS = 4


@dataclass(frozen=True, slots=True)
class Certificate:
    """Files in PEM. Without `key`, the key is in `chain`."""

    chain: Path
    key: Path | None

    def __post_init__(self) -> None:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(self.chain, self.key, "")
        except OSError as error:
            cause = "" if isinstance(error, ssl.SSLError) else f" ({error.strerror})"
            raise InvalidOption(
                f"The certificate {self.chain} or its key cannot be used{cause}. Give both as PEM "
                "files that belong together, and the key without a password."
            ) from None


@contextmanager
def prepared(host: str, port: int) -> Iterator[socket.socket]:
    """Take the port and the data folder, and bring the database up to date."""
    with _bound(host, port) as listener:
        start_django()
        # Django spools uploads there, and the system's own may be small, or held in memory.
        tempfile.tempdir = str(settings.FILE_UPLOAD_TEMP_DIR)
        settings.ALLOWED_HOSTS += _names_of(host)
        with in_use(is_shared=bool(settings.REDIS_URL)):
            bring_up_to_date()
            yield listener


def address_of(listener: socket.socket, certificate: Certificate | None = None) -> str:
    host, port = listener.getsockname()[:2]
    host = socket.gethostname() if host in _EVERY_INTERFACE else host
    scheme = "https" if certificate else "http"
    return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"


def serve(
    listener: socket.socket,
    when_ready: Callable[[], None],
    *chores: Chore,
    certificate: Certificate | None = None,
    has_worker: bool = True,
) -> None:
    """Serve until a signal ends it. `chores` run in the server's event loop meanwhile."""
    from portal.chores import do_chores
    from portal.embedded.base import keep_connections

    config = uvicorn.Config(
        "portal.asgi:application",
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        ws_max_size=1 << 20,
        # Packing a message anew for each of many dashboards costs more than sending it.
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=3,
        ssl_certfile=certificate.chain if certificate else None,
        ssl_keyfile=certificate.key if certificate else None,
    )
    if certificate:
        settings.SESSION_COOKIE_SECURE = settings.CSRF_COOKIE_SECURE = True

    async def run() -> None:
        server = uvicorn.Server(config)
        duties = (*[_keep_worker] * has_worker, do_chores, *chores)
        tasks = [asyncio.create_task(each()) for each in duties]
        serving = asyncio.create_task(server.serve([listener]))
        while not server.started and not serving.done():
            await asyncio.sleep(0.02)
        if server.started:
            when_ready()
        try:
            await serving
        finally:
            for task in tasks:
                task.cancel()

    connection.close()
    keep_connections(_SPARE_CONNECTIONS)
    with suppress(KeyboardInterrupt):
        asyncio.run(run())


@contextmanager
def _bound(host: str, port: int) -> Iterator[socket.socket]:
    with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as listener:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        # Accepted sockets inherit this. Without it, each small answer waits 40 ms for an ACK.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        try:
            listener.bind((host, port))
        except OSError as error:
            raise InvalidOption(
                f"Cannot listen on {host}, port {port} ({error.strerror}). "
                "Choose another with --port or --host."
            ) from None
        yield listener


def _names_of(host: str) -> list[str]:
    """Return the names by which browsers will ask for a server on this interface."""
    names = [host]
    if host in _EVERY_INTERFACE:
        interfaces = psutil.net_if_addrs().values()
        addresses = [each for interface in interfaces for each in interface]
        names += [a.address for a in addresses if a.family in (socket.AF_INET, socket.AF_INET6)]
        names.append(socket.gethostname())
    return [f"[{name}]" if ":" in name else name for name in names]


async def _keep_worker() -> None:
    while True:
        # In a group of its own, so that Ctrl+C reaches only the server, which then ends it.
        worker = await asyncio.create_subprocess_exec(
            *python_module("portal.jobs.worker"), stdin=asyncio.subprocess.DEVNULL, process_group=0
        )
        try:
            status = await worker.wait()
        except asyncio.CancelledError:
            worker.kill()
            await worker.wait()
            raise
        logger.error("The job worker stopped with status %s, and is started again.", status)
        await asyncio.sleep(_WORKER_PAUSE_S)
