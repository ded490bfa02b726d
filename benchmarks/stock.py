"""The stock design, as a baseline: Django with a row for each reading, and plain Channels groups.

It has no accounts and no alarms, which is in its favour. Run as a module, it serves.
"""

import json
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import uvicorn
from asgiref.sync import async_to_sync
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from channels.layers import get_channel_layer
from channels.routing import ProtocolTypeRouter
from django.conf import settings
from django.core.asgi import get_asgi_application
from django.db import connection, models
from django.http import HttpRequest, JsonResponse
from django.urls import re_path

urlpatterns: list[Any] = []


@contextmanager
def stock_server(database: Path) -> Iterator[str]:
    """Yield its address."""
    command = [sys.executable, "-m", "benchmarks.stock", str(database)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            yield f"http://127.0.0.1:{int(process.stdout.readline())}"
        finally:
            process.kill()


class _Dashboard(AsyncJsonWebsocketConsumer):  # type: ignore[misc]
    groups = ("readings",)

    async def readings(self, message: dict[str, Any]) -> None:
        await self.send_json(message)


def _serve(database: str) -> None:
    options = {"init_command": "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL"}
    sqlite = {"ENGINE": "django.db.backends.sqlite3", "NAME": database, "OPTIONS": options}
    settings.configure(
        ALLOWED_HOSTS=["127.0.0.1"],
        CHANNEL_LAYERS={"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}},
        DATA_UPLOAD_MAX_MEMORY_SIZE=None,
        DATABASES={"default": sqlite},
        ROOT_URLCONF=__name__,
    )
    http = get_asgi_application()

    class Reading(models.Model):  # noqa: DJ008
        sensor = models.CharField(max_length=20)
        time = models.DateTimeField()
        value = models.FloatField()

        class Meta:
            app_label = "stock"
            unique_together = [("sensor", "time")]

    def take(request: HttpRequest) -> JsonResponse:
        body = json.loads(request.body)
        rows = Reading._default_manager.bulk_create(
            Reading(sensor=each["sensor"], time=datetime.fromtimestamp(time, UTC), value=value)
            for each in body["series"]
            for time, value in zip(each["times"], each["values"], strict=True)
        )
        async_to_sync(get_channel_layer().group_send)("readings", {"type": "readings", **body})
        return JsonResponse({"stored": len(rows)})

    with connection.schema_editor() as editor:
        editor.create_model(Reading)
    urlpatterns.append(re_path("", take))
    application = ProtocolTypeRouter({"http": http, "websocket": _Dashboard.as_asgi()})
    listener = socket.create_server(("127.0.0.1", 0))
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    print(listener.getsockname()[1], flush=True)
    uvicorn.Server(uvicorn.Config(application, lifespan="off", log_level="error")).run([listener])


if __name__ == "__main__":
    _serve(sys.argv[1])
