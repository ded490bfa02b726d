import pytest

from tests.cluster.services import Redis, postgres


@pytest.fixture(scope="session")
def postgis():
    with postgres() as started:
        yield started


@pytest.fixture
def redis():
    with Redis() as started:
        yield started
