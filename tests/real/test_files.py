"""Public files, against values from other programs."""

import csv
import subprocess

import numpy as np
import pytest

from geomodel import build_ground_model, read_boreholes, read_ifc, write_scene
from monitoring import read_readings
from tests.programs import need_program
from tests.readback import geodetic, read_multipatch, read_tiles


def ogrinfo(path):
    return subprocess.check_output([need_program("ogrinfo"), "-so", "-al", path], text=True)


@pytest.mark.parametrize(
    ("name", "place"), [("Infra-Bridge.ifc", (179.08, -8.46)), ("AC20-FZK-Haus.ifc", (8.44, 49.10))]
)
def test_a_model_keeps_every_element_and_its_place_in_both_formats(
    real_data, tmp_path, name, place
):
    with (real_data / "ifc/expected.tsv").open() as table:
        (expected,) = (row for row in csv.DictReader(table, delimiter="\t") if row["file"] == name)

    scene = read_ifc(real_data / "ifc" / name)
    write_scene(scene, "3dtiles", tmp_path / "tiles")
    write_scene(scene, "multipatch", tmp_path / "out.shp")
    tiles, shapes = read_tiles(tmp_path / "tiles"), read_multipatch(tmp_path / "out.shp")

    assert sum(e.mesh.area for e in scene.elements) == pytest.approx(
        float(expected["area_m2"]), rel=0.03
    )
    assert sum(shape.is_closed for shape in shapes) >= int(expected["closed"])
    assert {t.fields["globalId"] for t in tiles} == {shape.fields["GLOBALID"] for shape in shapes}
    assert geodetic(tiles[0].points)[0, :2] == pytest.approx(place, abs=0.01)
    assert f"Feature Count: {expected['elements']}\n" in ogrinfo(tmp_path / "out.shp")


def test_peterhead_gives_five_closed_strata_that_fill_the_model(real_data, tmp_path):
    site = read_boreholes(real_data / "boreholes/sites/peterhead.ags", crs="EPSG:27700")

    model = build_ground_model(site)
    write_scene(model.scene(), "multipatch", tmp_path / "ground.shp")
    solids = read_multipatch(tmp_path / "ground.shp")

    assert (len(site.boreholes), sum(len(hole.intervals) for hole in site.boreholes)) == (45, 176)
    assert [(s.fields["UNIT"], s.is_closed) for s in solids] == [
        (unit, True) for unit in ("TS", "ES", "GT", "WG", "GNT")
    ]
    assert [s.volume for s in solids] == pytest.approx([s.volume_m3 for s in model.strata])
    assert "British National Grid" in ogrinfo(tmp_path / "ground.shp")


def test_the_munich_load_test_is_read_value_for_value(real_data):
    path = real_data / "sensors/munich-load-test.csv"
    expected = np.genfromtxt(path, delimiter=",", skip_header=1)[:, 1:]

    channels = read_readings(path).channels

    assert [channel.unit for channel in channels] == ["g", "um/m", "kN", "deg"]
    assert np.array_equal(np.column_stack([c.series.values for c in channels]), expected)
