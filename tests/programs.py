"""Programs from outside the project that tests use."""

import os
import shutil

import pytest


def lacking(reason):
    """Skip, but fail under CI, which has to provide everything."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def need_program(name):
    return shutil.which(name) or lacking(f"{name} is not installed.")
