"""Settings from environment variables. docs/operation.md lists them."""

import os
import secrets
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import SplitResult, parse_qsl, unquote, urlsplit

from geomodel.core.errors import BrokenInstallation, InvalidOption
from geomodel.core.isolation import SECONDS_PER_TASK

MOVED = "moved-to-postgis"
"""A file in the data folder, which keeps a forgotten variable from reviving the old database."""


def flag(name: str) -> bool:
    return os.environ.get(name, "").strip().lower() not in ("", "0", "false", "no", "off")


def positive_integer(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not text.isdecimal() or int(text) == 0:
        raise InvalidOption(f"{name} is '{text}'. Set it to a whole number above 0, or unset it.")
    return int(text)


def shape_seconds() -> int:
    return positive_integer("LITHOSPAN_SHAPE_SECONDS", SECONDS_PER_TASK)


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def names(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def _address(name: str) -> SplitResult:
    """Python's own error would quote a part of the password."""
    with suppress(ValueError):
        if (address := urlsplit(text(name))).port != 0:
            return address
    raise InvalidOption(
        f"{name} has a port that is no number. In a password, write # as %23 and / as %2F."
    )


def mail_server() -> dict[str, Any] | None:
    """Return the arguments of Django's SMTP backend, if a server is named."""
    address = _address("LITHOSPAN_SMTP_URL")
    ports = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
    if not address.geturl():
        return None
    if address.scheme not in ports or not address.hostname:
        raise InvalidOption(
            "LITHOSPAN_SMTP_URL is not a mail server's address. "
            "Write it as smtp+tls://user:password@host:587, or with smtps:// or smtp://."
        )
    return {
        "host": address.hostname,
        "port": address.port or ports[address.scheme],
        "username": unquote(address.username or ""),
        "password": unquote(address.password or ""),
        "use_tls": address.scheme == "smtp+tls",
        "use_ssl": address.scheme == "smtps",
    }


class Broker(NamedTuple):
    """`root` is the first level of the topics."""

    host: str
    port: int
    has_tls: bool
    username: str
    password: str
    root: str


def mqtt_broker(hosts: list[str] | None) -> Broker | None:
    """Return the broker, if one is named. It has to be among `hosts`, if they are given."""
    address = _address("LITHOSPAN_MQTT_URL")
    ports = {"mqtt": 1883, "mqtts": 8883}
    if not address.geturl():
        return None
    if address.scheme not in ports or not address.hostname or "+" in address.path:
        raise InvalidOption(
            "LITHOSPAN_MQTT_URL is not a broker's address. "
            "Write it as mqtts://user:password@host:8883, or with mqtt://."
        )
    if hosts is not None and address.hostname not in hosts:
        raise InvalidOption(
            "LITHOSPAN_MQTT_URL names another machine, but LITHOSPAN_OFFLINE is set."
        )
    user, password = unquote(address.username or ""), unquote(address.password or "")
    port, root = address.port or ports[address.scheme], address.path.strip("/") or "lithospan"
    return Broker(address.hostname, port, address.scheme == "mqtts", user, password, root)


def built_in_database(home: Path) -> dict[str, Any]:
    # A transaction that began by reading could not wait for another writer, only fail.
    options = {"transaction_mode": "IMMEDIATE", "timeout": 60}
    return {"ENGINE": "portal.embedded", "NAME": home / "lithospan.sqlite", "OPTIONS": options}


def redis_url() -> str:
    address = _address("LITHOSPAN_REDIS_URL")
    if not address.geturl():
        return ""
    if address.scheme not in ("redis", "rediss") or not address.hostname:
        raise InvalidOption(
            "LITHOSPAN_REDIS_URL is not a Redis address. Write it as redis://:password@host:6379/0."
        )
    if not text("LITHOSPAN_DATABASE_URL"):
        raise InvalidOption(
            "LITHOSPAN_REDIS_URL needs LITHOSPAN_DATABASE_URL too, as the built-in database "
            "serves one machine only."
        )
    if not (find_spec("celery") and find_spec("channels_redis")):
        raise BrokenInstallation("Redis needs Celery. Install Lithospan as 'lithospan[cluster]'.")
    return address.geturl()


def database(home: Path) -> dict[str, Any]:
    """Return Django's settings for PostGIS if an address is set, else for the built-in file."""
    address = _address("LITHOSPAN_DATABASE_URL")
    if not address.geturl():
        if (home / MOVED).exists():
            raise InvalidOption(
                f"This site has moved to PostGIS. Set LITHOSPAN_DATABASE_URL, or delete "
                f"{home / MOVED} to go back to the database as it was then."
            )
        return built_in_database(home)
    if address.scheme not in ("postgis", "postgres", "postgresql") or not address.path.strip("/"):
        raise InvalidOption(
            "LITHOSPAN_DATABASE_URL is not a PostGIS address. "
            "Write it as postgresql://user:password@host:5432/name."
        )
    if find_spec("psycopg_pool") is None:
        raise BrokenInstallation(
            "PostGIS needs psycopg. Install Lithospan as 'lithospan[postgis]'."
        )
    return {
        "ENGINE": "django.contrib.gis.db.backends.postgis",
        "NAME": unquote(address.path.lstrip("/")),
        "USER": unquote(address.username or ""),
        "PASSWORD": unquote(address.password or ""),
        "HOST": address.hostname or "",
        "PORT": address.port or "",
        "CONN_HEALTH_CHECKS": True,
        "OPTIONS": {
            "connect_timeout": 5,
            "application_name": f"lithospan-{secrets.token_hex(4)}",
            # So that the server soon frees the locks of a machine that has vanished.
            "options": "-c tcp_keepalives_idle=30 -c tcp_keepalives_interval=10",
            "pool": {"min_size": 1, "max_size": 30, "timeout": 10, "reconnect_timeout": 5},
            **dict(parse_qsl(address.query)),
        },
    }
