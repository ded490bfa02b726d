"""Tokens, passwords and the first administrator. Each change goes into the admin's history."""

import hashlib
import secrets
from datetime import timedelta
from http import HTTPStatus

from django.contrib.admin.models import ADDITION, CHANGE, DELETION, LogEntry
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from geomodel.core.errors import InvalidOption
from portal.accounts.models import Token, User
from portal.api.refusals import refusal
from portal.failures import Conflict

# Noting every use would turn each read into a write.
_USE_NOTED_EVERY = timedelta(minutes=10)


@transaction.atomic
def create_token(user: User, name: str) -> tuple[Token, str]:
    """Return a new token and its secret, which cannot be had again."""
    secret = f"lsp_{secrets.token_urlsafe(32)}"
    token = Token.objects.create(user=user, name=name, digest=digest_of(secret))
    _note(user, token, ADDITION)
    return token, secret


@transaction.atomic
def revoke_token(token: Token) -> None:
    _note(token.user, token, DELETION)
    token.delete()


def user_of_token(secret: str) -> User | None:
    tokens = Token.objects.filter(digest=digest_of(secret), user__is_active=True)
    token, now = tokens.select_related("user").first(), timezone.now()
    if token is None:
        return None
    if token.last_used_at is None or now - token.last_used_at > _USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token.user


@transaction.atomic
def set_password(user: User, password: str) -> None:
    user.set_password(password)
    user.save(update_fields=["password"])
    _note(user, user, CHANGE, "Changed the password.")


def needs_administrator() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


def setup_code() -> str:
    """Return the code that proves access to the server's console, where `serve` prints it."""
    return salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:24]


@transaction.atomic
def create_first_administrator(code: str, username: str, password: str) -> User:
    if not needs_administrator():
        raise Conflict("This site already has an administrator. Sign in instead.")
    if not constant_time_compare(code, setup_code()):
        raise InvalidOption("The set-up code is wrong. Open the link that the server printed.")
    if User.objects.filter(username=username).exists():
        raise Conflict(f"There is already a user named '{username}'. Choose another name.")
    user = User.objects.create_superuser(username, password=password)
    _note(user, user, ADDITION, "Became the first administrator.")
    return user


def locked_out(request: HttpRequest, *details: object) -> HttpResponse:
    message = "There were too many wrong passwords. Wait ten minutes, then try again."
    return refusal(HTTPStatus.TOO_MANY_REQUESTS, "locked_out", message)


@transaction.atomic
def create_invited_user(username: str, password: str, email: str) -> User:
    if User.objects.filter(username__iexact=username).exists():
        raise Conflict(f"There is already a user named '{username}'. Sign in, or choose another.")
    user = User.objects.create_user(username, email, password)
    _note(user, user, ADDITION, "Accepted an invitation.")
    return user


def digest_of(secret: str) -> str:
    # The secret is random and long, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()


def _note(actor: User, subject: Model, action: int, message: str = "") -> None:
    LogEntry.objects.log_actions(actor.pk, [subject], action, message)
