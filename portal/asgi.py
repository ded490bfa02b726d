"""The site as an ASGI application: HTTP and websockets."""

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application
from django.urls import path, re_path

from portal.startup import use_settings

use_settings()
_django = get_asgi_application()

# These import models, so Django has to be set up first.
from portal.live.consumers import ProjectConsumer, refuse  # noqa: E402
from portal.loggers.sockets import LoggerConsumer  # noqa: E402
from portal.web.body_limit import limit_bodies  # noqa: E402
from portal.web.traffic import watched  # noqa: E402

SOCKETS = [
    path("ws/projects/<uuid:project_id>/", ProjectConsumer.as_asgi()),
    path("ws/projects/<uuid:project_id>/readings/", LoggerConsumer.as_asgi()),
    re_path("", refuse),  # type: ignore[arg-type]
]
application = watched(
    ProtocolTypeRouter({"http": limit_bodies(_django), "websocket": URLRouter(SOCKETS)})
)
