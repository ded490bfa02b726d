"""Starting Django from outside it."""

import os
from collections.abc import Sequence

import django
from django.core.management import execute_from_command_line


def use_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")


def start_django() -> None:
    use_settings()
    django.setup()


def manage(arguments: Sequence[str]) -> None:
    use_settings()
    execute_from_command_line(list(arguments))
