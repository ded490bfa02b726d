import pytest

from tests.ground_sites import flat_model


@pytest.fixture(scope="module")
def flat():
    return flat_model()
