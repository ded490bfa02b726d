"""Programs from outside the project that tests use."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

_AGS_CHECKER = Path(__file__).parents[1] / ".peers/python-ags4/bin/ags4_cli"


def lacking(reason):
    """Skip, but fail under CI, which has to provide everything."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def need_program(name):
    return shutil.which(name) or lacking(f"{name} is not installed.")


def ags_faults(path):
    """Return the rules of the standard that python-ags4's checker finds broken."""
    log = path.with_suffix(".log")
    subprocess.run([need_program(_AGS_CHECKER), "check", path, "-o", log], capture_output=True)
    report = log.read_text()
    assert "File Name:" in report
    return re.findall(r"^AGS Format Rule.*\n.*", report, re.M)
