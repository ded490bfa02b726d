"""Signed calls to addresses that owners give, which must not reach into the server's network."""

import hmac
import http.client
import ipaddress
import socket
import ssl
import time
from urllib.parse import urlsplit

from django.conf import settings

from geomodel.core.errors import InvalidOption

TIMEOUT_S = 10

_PORTS = {"http": 80, "https": 443}
# These carry an IPv4 address, which may be an internal one.
_TUNNELS = [*map(ipaddress.ip_network, ("64:ff9b::/96", "2002::/16", "::/96", "::ffff:0:0/96"))]


def host_and_port(url: str) -> tuple[str, int]:
    try:
        parts = urlsplit(url)
        if parts.hostname and url.isascii() and url.isprintable() and not {*url} & {*" @"}:
            return parts.hostname, parts.port or _PORTS[parts.scheme]
    except (ValueError, KeyError):
        pass
    raise InvalidOption("Give a whole address that starts with https://, without a password.")


def refuse_if_internal(host: str, addresses: list[str]) -> None:
    """`addresses` are what the host's name stands for."""
    if host in settings.WEBHOOK_HOSTS:
        return
    for each in map(ipaddress.ip_address, addresses):
        if not each.is_global or each.is_multicast or any(each in net for net in _TUNNELS):
            raise InvalidOption(
                f"{host} is an internal address. An administrator can allow it, in "
                "LITHOSPAN_WEBHOOK_HOSTS."
            )


def signature(secret: str, seconds: int, body: bytes) -> str:
    return hmac.new(secret.encode(), b"%d.%b" % (seconds, body), "sha256").hexdigest()


def call(url: str, secret: str, body: bytes) -> None:
    """Raise unless it is taken. No redirect is followed."""
    (host, port), parts, now = host_and_port(url), urlsplit(url), int(time.time())
    if settings.OFFLINE and host not in settings.LOOPBACK_NAMES:
        raise InvalidOption("The server is set to stay offline.")
    addresses = [
        str(each[4][0]) for each in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    ]
    refuse_if_internal(host, addresses)
    headers = {
        "Content-Type": "application/json",
        "Lithospan-Signature": f"t={now},sha256={signature(secret, now, body)}",
    }
    connection = http.client.HTTPConnection(host, port)
    connection.default_port = _PORTS[parts.scheme]
    try:
        # To the address that was checked, as the name could stand for another by now.
        connection.sock = socket.create_connection((addresses[0], port), TIMEOUT_S)
        if parts.scheme == "https":
            context = ssl.create_default_context()
            connection.sock = context.wrap_socket(connection.sock, server_hostname=host)
        path = parts._replace(scheme="", netloc="", fragment="").geturl() or "/"
        connection.request("POST", path, body, headers)
        if (status := connection.getresponse().status) // 100 != 2:
            raise OSError(f"it answered with status {status}")
    finally:
        connection.close()
