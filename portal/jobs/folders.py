"""The folders that jobs have published."""

import shutil
from functools import partial

from django.core.files.storage import default_storage
from django.db import transaction


def delete_after_commit(folder: str) -> None:
    transaction.on_commit(partial(shutil.rmtree, default_storage.path(folder), ignore_errors=True))
