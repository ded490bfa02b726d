"""The one table from errors to HTTP statuses and exit codes."""

import errno
from http import HTTPStatus
from typing import NamedTuple

from geomodel.core import errors

DISK_FULL = "The server's disk is full, and nothing was changed. Tell the administrator."


class Conflict(errors.LithospanError):
    """The request is sound, but does not fit the present state of things."""

    code = "conflict"


class Outcome(NamedTuple):
    status: HTTPStatus
    exit_code: int


_OUTCOMES: dict[type, Outcome] = {
    errors.LithospanError: Outcome(HTTPStatus.BAD_REQUEST, 2),
    errors.WrongKindOfFile: Outcome(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, 2),
    errors.LimitExceeded: Outcome(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, 2),
    errors.UnwritableOutput: Outcome(HTTPStatus.INSUFFICIENT_STORAGE, 2),
    errors.BrokenInstallation: Outcome(HTTPStatus.INTERNAL_SERVER_ERROR, 1),
    Conflict: Outcome(HTTPStatus.CONFLICT, 2),
}


def outcome_of(error: errors.LithospanError) -> Outcome:
    return next(_OUTCOMES[kind] for kind in type(error).__mro__ if kind in _OUTCOMES)


def is_disk_full(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
