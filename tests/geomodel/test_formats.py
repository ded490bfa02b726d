import json
from dataclasses import replace

import numpy as np
import pyogrio
import pyproj
import pytest

from geomodel import Element, Scene, write_scene
from geomodel.core.colour import Colour
from geomodel.core.errors import InvalidOption, MissingCrs, OutsideCrs
from geomodel.core.placement import Placement
from geomodel.core.scene import Part
from geomodel.core.shapes import cylinder
from geomodel.formats import tiles3d
from tests.readback import geodetic, read_multipatch, read_tiles

UTM = Placement("EPSG:32631", (500_000, 5_000_000, 100), source="map_conversion")


def post(name, x=0.0, alpha=1.0):
    """Stands on x, 0, 0 with a volume of 6 m³."""
    shape = cylinder(np.array([x, 0, 0]), np.array([x, 0, 3]), 1, sides=4)
    return Element(f"id {name}", "IfcColumn", name, (Part(shape, Colour(1, 0, 0, alpha)),))


def scene_of(*elements, placement=UTM):
    return Scene("Posts", elements, placement)


def test_tiles_name_each_feature_and_keep_its_shape(tmp_path):
    glass = replace(post("", 5, alpha=0.5), attributes={"top": 1.5})

    write_scene(scene_of(post("Stütze 柱"), glass), "3dtiles", tmp_path)
    first, second = sorted(
        read_tiles(tmp_path), key=lambda shape: shape.fields["name"], reverse=True
    )

    assert json.loads((tmp_path / "tileset.json").read_text())["asset"]["version"] == "1.1"
    assert first.fields.items() >= {("globalId", "id Stütze 柱"), ("ifcClass", "IfcColumn")}
    assert (second.fields["name"], second.fields["top"]) == ("", 1.5)
    # On its central meridian, a UTM metre is 0.9996 of a true one.
    assert [first.volume, second.volume] == pytest.approx([6 / 0.9996**2] * 2, rel=1e-4)


def test_tiles_stand_on_the_geoid_and_follow_the_earth_for_kilometres(tmp_path):
    placement = Placement.at((0, 0, 10))

    write_scene(scene_of(post("a"), post("b", 5000), placement=placement), "3dtiles", tmp_path)
    near, far = sorted((geodetic(s.points) for s in read_tiles(tmp_path)), key=lambda p: p[0, 0])

    assert near[:, :2].mean(axis=0) == pytest.approx([0, 0], abs=1e-5)
    assert [near[:, 2].min(), far[:, 2].min()] == pytest.approx([10 + 17.16] * 2, abs=0.05)


def test_a_large_scene_is_split_with_each_element_once(tmp_path, monkeypatch):
    monkeypatch.setattr(tiles3d, "TRIANGLES_PER_TILE", 40)

    write_scene(scene_of(*(post(f"{n:02}", 4 * n) for n in range(20))), "3dtiles", tmp_path)

    assert len(list(tmp_path.glob("content/*.glb"))) >= 7
    assert sorted(s.fields["name"] for s in read_tiles(tmp_path)) == [f"{n:02}" for n in range(20)]


def test_a_multipatch_is_closed_clockwise_and_in_map_coordinates(tmp_path):
    write_scene(scene_of(post("Stütze 柱")), "multipatch", tmp_path / "out.shp")
    (shape,) = read_multipatch(tmp_path / "out.shp")

    assert shape.is_closed
    assert shape.volume == pytest.approx(6)
    assert shape.points.min(axis=0) == pytest.approx([499_999, 4_999_999, 100])
    assert shape.fields == {
        "GLOBALID": "id Stütze 柱",
        "IFC_CLASS": "IfcColumn",
        "NAME": "Stütze 柱",
        "VOLUME_M3": 6,
        "CLOSED": 1,
    }


def test_gdal_reads_the_multipatch_and_its_crs(tmp_path):
    write_scene(scene_of(post("a"), post("b", 9)), "multipatch", tmp_path / "out.shp")

    assert pyogrio.read_bounds(tmp_path / "out.shp")[1][2].tolist() == [500_001, 500_010]
    assert pyproj.CRS((tmp_path / "out.prj").read_text()).to_epsg() == 32631


def test_a_crs_in_feet_gets_feet_on_every_axis(tmp_path):
    scene = scene_of(post("a"), placement=Placement.at((-74, 40.7, 0)))

    write_scene(scene, "multipatch", tmp_path / "out.shp", crs="EPSG:2263")

    assert read_multipatch(tmp_path / "out.shp")[0].volume == pytest.approx(6 / 0.3048**3, rel=1e-3)


def test_a_name_too_long_for_a_shapefile_is_cut_between_letters_and_reported(tmp_path):
    element = replace(post("a"), name="x" + "ü" * 200)

    (problem,) = write_scene(scene_of(element), "multipatch", tmp_path / "out.shp")

    assert read_multipatch(tmp_path / "out.shp")[0].fields["NAME"] == "x" + "ü" * 126
    assert problem.where == "id a"


def test_a_scene_with_no_position_does_not_inherit_an_old_prj(tmp_path):
    write_scene(scene_of(post("a")), "multipatch", tmp_path / "out.shp")

    (problem,) = write_scene(
        scene_of(post("a"), placement=Placement()), "multipatch", tmp_path / "out.shp"
    )

    assert "no known position" in problem.message
    assert not (tmp_path / "out.prj").exists()


@pytest.mark.parametrize(
    ("placement", "to", "name", "crs", "error"),
    [
        (UTM, "obj", "out.obj", None, InvalidOption),
        (UTM, "multipatch", "out.txt", None, InvalidOption),
        (UTM, "multipatch", "out.shp", "EPSG:2263", OutsideCrs),
        (Placement(), "multipatch", "out.shp", "EPSG:27700", MissingCrs),
    ],
)
def test_what_cannot_be_written_leaves_nothing(tmp_path, placement, to, name, crs, error):
    with pytest.raises(error):
        write_scene(scene_of(post("a"), placement=placement), to, tmp_path / name, crs=crs)

    assert list(tmp_path.iterdir()) == []
