"""Installs the last commit as a user would, away from the checkout: `make test-install`."""

import json
import re
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from tests.server import running

pytestmark = pytest.mark.install

CHECKOUT = Path(__file__).parents[2]


def from_git(folder):
    return f"git+{CHECKOUT.as_uri()}"


def from_wheel(folder):
    subprocess.check_call(["git", "clone", "--quiet", CHECKOUT, folder / "source"])
    subprocess.check_call(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=folder / "source"
    )
    return next(folder.glob("source/dist/*.whl"))


@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_a_new_environment_serves_the_demo_with_its_front_end(source, tmp_path):
    programs = tmp_path / "environment/bin"
    subprocess.check_call([sys.executable, "-m", "venv", programs.parent])
    subprocess.check_call([programs / "pip", "install", "--quiet", source(tmp_path)])
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    with running(tmp_path / "home", "demo", programs / "lithospan") as server:

        def get(path):
            with direct.open(server.url + path) as response:
                return response.read().decode()

        assert json.loads(get("/healthz")) == {"status": "ok"}
        assert "Sign in" in get(re.search(r'src="(/static/app/assets/[^"]+)"', get("/"))[1])
        assert "Cesium" in get("/static/app/cesium/Workers/createVerticesFromHeightmap.js")
        assert re.search(r"Password: \w{12}\n", server.log)
