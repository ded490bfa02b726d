"""Deletes published folders, but not from under a backup."""

import shutil
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from urllib.parse import quote, unquote

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction

from portal.locks import folder_lock


def delete_after_commit(folder: str) -> None:
    transaction.on_commit(partial(_delete, folder))


def nothing_deleted() -> AbstractContextManager[bool]:
    return folder_lock("files", waits=True)


def delete_what_waited() -> None:
    for note in _waiting().glob("*"):
        if _delete(unquote(note.name)):
            note.unlink(missing_ok=True)


def _delete(folder: str) -> bool:
    with folder_lock("files", is_shared=True) as is_free:
        if is_free:
            shutil.rmtree(default_storage.path(folder), ignore_errors=True)
        else:
            _waiting().mkdir(exist_ok=True)
            (_waiting() / quote(folder, safe="")).touch()
        return is_free


def _waiting() -> Path:
    return Path(settings.HOME, "to-delete")
