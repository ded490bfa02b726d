import pytest

from geomodel import read_ifc
from tests.samples import write


@pytest.fixture
def read(tmp_path):
    return lambda content, **options: read_ifc(write(tmp_path, "model.ifc", content), **options)
