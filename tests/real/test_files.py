"""Public files, against values from other programs."""

import subprocess

import numpy as np
import pytest

from geomodel import build_ground_model, read_boreholes, write_scene
from monitoring import read_readings
from tests.programs import need_program
from tests.readback import read_multipatch


def ogrinfo(path):
    return subprocess.check_output([need_program("ogrinfo"), "-so", "-al", path], text=True)


def test_peterhead_gives_five_closed_strata_that_fill_the_model(real_data, tmp_path):
    site = read_boreholes(real_data / "boreholes/sites/peterhead.ags", crs="EPSG:27700")

    model = build_ground_model(site)
    write_scene(model.scene(), "multipatch", tmp_path / "ground.shp")
    solids = read_multipatch(tmp_path / "ground.shp")

    assert (len(site.boreholes), sum(len(hole.intervals) for hole in site.boreholes)) == (45, 176)
    assert [(s.fields["UNIT"], s.is_closed) for s in solids if s.fields["KIND"] == "bed"] == [
        (unit, True) for unit in ("TS", "ES", "GT", "WG", "GNT")
    ]
    assert sum(s.volume for s in solids) == pytest.approx(sum(s.volume_m3 for s in model.strata))
    assert "British National Grid" in ogrinfo(tmp_path / "ground.shp")


def test_the_munich_load_test_is_read_value_for_value(real_data):
    path = real_data / "sensors/munich-load-test.csv"
    expected = np.genfromtxt(path, delimiter=",", skip_header=1)[:, 1:]

    channels = read_readings(path).channels

    assert [channel.unit for channel in channels] == ["g", "um/m", "kN", "deg"]
    assert np.array_equal(np.column_stack([c.series.values for c in channels]), expected)
