import pytest

from geomodel import read_boreholes
from tests.samples import write


@pytest.fixture
def read(tmp_path):
    def read(*contents, **options):
        files = [write(tmp_path, f"{n}.txt", content) for n, content in enumerate(contents)]
        return read_boreholes(files, **options)

    return read
