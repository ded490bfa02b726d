"""Counts, logs and throttles what comes in, before Django sees it."""

import logging
import math
import time
from http import HTTPStatus
from typing import Any

from django.conf import settings
from prometheus_client import Counter, Gauge, Histogram

from portal.logs import masked
from portal.web.body_limit import Application, Receive, Send, refuse

logger = logging.getLogger("portal.requests")

_AREAS = ("api", "ogc", "shared", "static", "admin")
_MOST_CLIENTS = 50_000
_REQUESTS = Counter("lithospan_requests", "Answers, by status.", ["area", "status"])
_SECONDS = Histogram("lithospan_request_seconds", "The time that answers took.", ["area"])
_SOCKETS = Gauge("lithospan_open_sockets", "Websockets that this process has open.")


class Throttle:
    """Each client may send a minute's worth at once, and earns that back over a minute."""

    def __init__(self, per_minute: int) -> None:
        self._cost_s = 60 / per_minute
        self._clear_at: dict[str, float] = {}

    def wait_s(self, client: str, now: float) -> float:
        """Count a request and return 0, or else how long the client has to wait."""
        clear_at = max(self._clear_at.pop(client, now), now)
        wait_s = max(0.0, round(clear_at + self._cost_s - now - 60, 6))
        self._clear_at[client] = clear_at + (0 if wait_s else self._cost_s)
        if len(self._clear_at) > _MOST_CLIENTS:
            del self._clear_at[next(iter(self._clear_at))]
        return wait_s


def watched(application: Application) -> Application:
    throttle = Throttle(settings.REQUESTS_PER_MINUTE)

    async def watch(scope: Any, receive: Receive, send: Send) -> None:
        start, client, status = time.monotonic(), (scope.get("client") or [""])[0], 0
        wait_s = throttle.wait_s(client, start)
        if scope["type"] == "websocket":
            with _SOCKETS.track_inprogress():
                await (
                    send({"type": "websocket.close"})
                    if wait_s
                    else application(scope, receive, send)
                )
            return

        async def noting(message: Any) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            if wait_s:
                words = f"An address may send {settings.REQUESTS_PER_MINUTE:,} requests a minute."
                later = (b"retry-after", b"%d" % math.ceil(wait_s))
                await refuse(
                    noting, HTTPStatus.TOO_MANY_REQUESTS, "throttled", f"{words} Slow down.", later
                )
            else:
                await application(scope, receive, noting)
        finally:
            _note(scope, client, status, time.monotonic() - start)

    return watch


def _note(scope: Any, client: str, status: int, seconds: float) -> None:
    first = scope["path"].lstrip("/").partition("/")[0]
    area = first if first in _AREAS else "pages"
    _REQUESTS.labels(area, int(status)).inc()
    _SECONDS.labels(area).observe(seconds)
    facts = {"method": scope["method"], "path": masked(scope["path"]), "status": int(status)}
    logger.info(
        "request", extra={"facts": facts | {"seconds": round(seconds, 4), "client": client}}
    )
