"""Sending e-mail, where a mail server is set."""

from django.conf import settings
from django.core.mail import EmailMessage, get_connection

from geomodel.core.errors import InvalidOption

_TIMEOUT_S = 10


def send_mail(address: str, subject: str, body: str) -> None:
    """Raises `OSError` if the server does not take it."""
    if (server := settings.MAIL_SERVER) is None:
        raise InvalidOption("No mail server is set. An administrator can, in LITHOSPAN_SMTP_URL.")
    if settings.OFFLINE and server["host"] not in settings.LOOPBACK_NAMES:
        raise InvalidOption("The server is set to stay offline.")
    connection = get_connection(timeout=_TIMEOUT_S, **server)
    EmailMessage(" ".join(subject.split()), body, to=[address], connection=connection).send()
