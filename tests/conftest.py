import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.server import running

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    folder = os.environ.get("LITHOSPAN_TEST_DATA")
    if not folder:
        pytest.skip("LITHOSPAN_TEST_DATA does not name a folder of real files.")
    return Path(folder)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with running(tmp_path_factory.mktemp("home"), LITHOSPAN_MAX_UPLOAD_MB=20) as started:
        yield started.add_users()
    assert "Traceback" not in started.log, started.log


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "server" in item.fixturenames:
            item.add_marker("own_server")
