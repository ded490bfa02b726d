"""The geometry that the schemas do not check."""

import json
import subprocess
from collections import Counter

import numpy as np
import pytest
from lxml import etree

from geomodel import Levels, read_ifc, write_scene
from tests.houses import bridge, house, stating
from tests.ifc_text import guid
from tests.programs import need_program
from tests.readback import Shape, cityjson_rings, fans, gml_rings
from tests.samples import write

both_versions = pytest.mark.parametrize("to", ["citygml", "citygml2"])


@pytest.fixture(scope="module")
def levels(tmp_path_factory):
    text = house(stating("#20", "Owner", "IFCLABEL('A & <B>')"))
    return Levels(read_ifc(write(tmp_path_factory.mktemp("house"), "a.ifc", text), at=(9, 50, 100)))


def document(scene, to, folder, **options):
    write_scene(scene, to, folder / "a.gml", **options)
    return etree.parse(folder / "a.gml").getroot()


def facing(rings):
    """Return the area of flat rings as it is seen along each axis, with its sign."""
    a, b, c = fans(rings).transpose(1, 0, 2)
    return np.cross(b - a, c - a).sum(axis=0) / 2


def rings_in(root, name):
    return [ring for each in root.iter("{*}" + name) for ring in gml_rings(each)]


@both_versions
def test_level_1_is_a_closed_solid_with_its_height_and_storeys(levels, tmp_path, to):
    root = document(levels.at(1), to, tmp_path)

    block = Shape({}, fans(rings_in(root, "lod1Solid")))
    assert block.is_closed
    assert block.volume == pytest.approx(372, rel=2e-3)
    assert root.findtext(".//{*}storeysAboveGround") == "2"
    assert {"6.2", "A & <B>"} <= {each.text for each in root.iter()}


@both_versions
def test_level_2_has_only_the_outer_faces_and_they_face_outward(levels, tmp_path, to):
    root = document(levels.at(2), to, tmp_path)

    walls = [np.linalg.norm(facing([ring])) for ring in rings_in(root, "WallSurface")]
    assert facing(rings_in(root, "RoofSurface")) == pytest.approx([0, 0, 60], abs=0.1)
    assert facing(rings_in(root, "GroundSurface")) == pytest.approx([0, 0, -60], abs=0.1)
    assert sum(walls) == pytest.approx(32 * 6.2, rel=2e-3)


@pytest.mark.parametrize(("to", "ending"), [("citygml", "Surface"), ("citygml2", "")])
def test_doors_and_windows_lie_in_their_wall(levels, tmp_path, to, ending):
    root = document(levels.at(3), to, tmp_path)

    for kind, area in (("Window", 2), ("Door", 2.1)):
        (opening,) = root.iter(f"{{*}}{kind}{ending}")
        assert opening.getparent().getparent().findtext("{*}name") == "south 1"
        assert facing(gml_rings(opening)) == pytest.approx([0, -area, 0], abs=0.01)


def test_level_4_is_level_3_with_the_interior(levels, tmp_path):
    root = document(levels.at(4), "citygml", tmp_path)

    tags = Counter(etree.QName(each).localname for each in root.iter())
    ids = {each.get("{http://www.opengis.net/gml/3.2}id") for each in root.iter()}
    linked = root.xpath("//bldg:Storey/*/@xlink:href", namespaces=root.nsmap)
    assert [tags[n] for n in ("BuildingConstructiveElement", "BuildingFurniture", "Storey")] == [
        13,
        1,
        2,
    ]
    assert (tags["Door"], tags["Window"]) == (1, 1)
    assert len(linked) == 14
    assert {each[1:] for each in linked} <= ids


@both_versions
def test_a_system_that_puts_north_first_is_written_so_and_gdal_agrees(levels, tmp_path, to):
    root = document(levels.at(0), to, tmp_path, crs="EPSG:31467")

    north, east, _ = rings_in(root, "Building")[0][0]
    command = [
        need_program("ogrinfo"),
        "-al",
        "-so",
        "-oo",
        "DOWNLOAD_SCHEMA=NO",
        tmp_path / "a.gml",
    ]
    assert root.find(".//{*}MultiSurface").get("srsName") == "urn:ogc:def:crs:EPSG::31467"
    assert (north, east) == pytest.approx((5_540_400, 3_500_070), abs=100)
    assert "Extent: (35000" in subprocess.check_output(command, text=True)


def test_cityjson_says_what_each_polygon_is(levels, tmp_path):
    write_scene(levels.at(3), "cityjson", tmp_path / "a.json")

    city = json.loads((tmp_path / "a.json").read_text())
    objects = city["CityObjects"]
    (shape,) = objects[guid("house")]["geometry"]
    meanings, rings = shape["semantics"]["surfaces"], {}
    for polygon, number in zip(shape["boundaries"], shape["semantics"]["values"], strict=True):
        rings.setdefault(meanings[number]["type"], []).extend(cityjson_rings(city, polygon))
    (window,) = (each for each in meanings if each["type"] == "Window")
    assert facing(rings["RoofSurface"]) == pytest.approx([0, 0, 60], abs=0.1)
    assert meanings[window["parent"]]["globalId"] == guid("south 1")
    assert sorted(objects[key]["type"] for key in objects[guid("house")]["children"]) == [
        "BuildingConstructiveElement",
        "BuildingStorey",
        "BuildingStorey",
    ]


@pytest.mark.parametrize(
    ("to", "name"),
    [("citygml", "BridgeConstructiveElement"), ("citygml2", "BridgeConstructionElement")],
)
def test_a_bridge_has_its_members_as_solids(tmp_path, to, name):
    scene = Levels(read_ifc(write(tmp_path, "a.ifc", bridge()))).at(3)

    root = document(scene, to, tmp_path)

    members = root.iter("{*}" + name)
    found = {each.findtext("{*}name"): Shape({}, fans(gml_rings(each))).volume for each in members}
    assert found == pytest.approx({"deck": 120, "girder": 60, "pier": 16, "abutment": 32})
    assert root.findtext(".//{*}BridgeInstallation/{*}name") == "railing"
