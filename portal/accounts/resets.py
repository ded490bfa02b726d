"""Links at which a user chooses a new password. One works once, for a day."""

import logging
import threading
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator as codes
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from geomodel.core.errors import InvalidOption, LithospanError
from portal.accounts.models import User
from portal.mail import send_mail

logger = logging.getLogger(__name__)

_MAILED_EVERY = timedelta(minutes=10)


class DeadLink(InvalidOption):
    code = "dead_link"

    def __init__(self) -> None:
        super().__init__("This link has been used or withdrawn, or has run out. Ask for a new one.")


def user_named(name: str) -> User:
    if (user := User.objects.filter(username=name, is_active=True).first()) is None:
        raise InvalidOption(f"There is no active user '{name}'.")
    return user


def reset_path(user: User) -> str:
    # After the '#', so that the code reaches no log and no other site.
    return f"/reset#{user.pk}.{codes.make_token(user)}"


def user_of_code(code: str) -> User:
    key, _, secret = code.partition(".")
    is_key = key.isascii() and key.isdecimal() and len(key) < 10
    user = User.objects.filter(pk=key, is_active=True).first() if is_key else None
    if user is None or not codes.check_token(user, secret):
        raise DeadLink
    return user


@transaction.atomic
def mail_link(name: str, site: str) -> None:
    """Nothing tells the caller whether there is such a user: not even how long this takes."""
    now, named = timezone.now(), Q(username=name) | Q(email__iexact=name)
    due = Q(reset_mailed_at=None) | Q(reset_mailed_at__lt=now - _MAILED_EVERY)
    users = User.objects.filter(named, due, is_active=True).exclude(email="")
    for user in users if settings.MAIL_SERVER else ():
        User.objects.filter(pk=user.pk).update(reset_mailed_at=now)
        body = (
            f"Choose a new password for '{user.username}' within a day:\n\n{site}{reset_path(user)}"
            "\n\nIf you did not ask for this, ignore it."
        )
        threading.Thread(target=_send, args=[user.email, body]).start()


def _send(address: str, body: str) -> None:
    try:
        send_mail(address, "A new password for Lithospan", body)
    except (LithospanError, OSError) as error:
        logger.error("A link to reset a password could not be sent: %s", error)
