"""Public IFC files, against IfcOpenShell's OpenCASCADE kernel and pyproj."""

import csv
import json
import subprocess
from functools import cache

import numpy as np
import pyproj
import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

from geomodel import read_ifc, write_scene
from tests.opencascade import differences, references
from tests.programs import need_program
from tests.readback import geodetic, read_geodatabase, read_multipatch, read_table, read_tiles

# Each file's position source and trust.
STRUCTURES = {
    "A99-bridge.ifc": ("none", "none"),
    "AC20-FZK-Haus.ifc": ("site", "approximate"),
    "AC20-Institute-Var-2.ifczip": ("site", "doubtful"),
    "Building-Architecture.ifc": ("map_conversion", "high"),
    "DigitalHub-ARC.ifczip": ("none", "none"),
    "Duplex.ifc": ("none", "none"),
    "HNTB-bridge.ifc": ("none", "none"),
    "Heizung-Elektro.ifc": ("none", "none"),
    "Infra-Bridge.ifc": ("map_conversion", "high"),
    "LiNear-Office.ifczip": ("site", "approximate"),
    "Revit-4x3-feet.ifc": ("none", "none"),
    "Schependomlaan-kozijnen.ifczip": ("site", "doubtful"),
    "Tekla-MiniProject.ifc": ("none", "none"),
}
FILES = STRUCTURES | {
    "Borehole-1.ifc": ("none", "none"),
    "Boreholes-2.ifc": ("none", "none"),
    "Georef-Tin-12d-3.ifc": ("map_conversion", "high"),
    "INDOT-pavement.ifc": ("none", "none"),
    "Infra-Road.ifc": ("map_conversion", "high"),
    "KIT-Simple-Road.ifc": ("site", "doubtful"),
    "UT_GeoRef_1.ifc": ("map_conversion", "high"),
}
SURVEY_FOOT = 1200 / 3937


@pytest.fixture(scope="module")
def scene_of(real_data):
    return cache(lambda name: read_ifc(real_data / "ifc" / name))


@pytest.fixture(scope="module")
def expected(real_data):
    with (real_data / "ifc/expected.tsv").open() as table:
        return {row["file"]: row for row in csv.DictReader(table, delimiter="\t")}


def test_no_file_is_left_untested(expected):
    assert expected.keys() == FILES.keys()


@pytest.mark.parametrize("name", FILES)
def test_both_formats_hold_every_element_whole_and_in_place(scene_of, expected, tmp_path, name):
    scene, row = scene_of(name), expected[name]
    # The table has this file in feet, since the kernel passes over a unit factor that has no type.
    unit = SURVEY_FOOT if name == "INDOT-pavement.ifc" else 1
    write_scene(scene, "3dtiles", tmp_path / "tiles")
    write_scene(scene, "multipatch", tmp_path / "out.shp")

    tiles = {shape.fields["globalId"]: shape for shape in read_tiles(tmp_path / "tiles")}
    shapes = read_multipatch(tmp_path / "out.shp")

    assert (scene.placement.position_source, scene.placement.position_trust) == FILES[name]
    assert len(tiles) == len(shapes) == int(row["elements"])
    size = [float(row[f"size_{axis}_m"]) * unit for axis in "xyz"]
    assert np.ptp(scene.bounds, axis=0) == pytest.approx(size, abs=0.01)
    for output in (tiles.values(), shapes):
        area = sum(shape.area for shape in output)
        assert area == pytest.approx(float(row["area_m2"]) * unit**2, rel=0.03)
    solids = [shape for shape in shapes if shape.fields["CLOSED"]]
    assert len(solids) >= int(row["closed"])
    assert all(solid.is_closed for solid in solids)
    volumes = [solid.fields["VOLUME_M3"] for solid in solids]
    assert [solid.volume for solid in solids] == pytest.approx(volumes, rel=0.003, abs=1e-7)
    for shape in shapes:
        drawn = tiles[shape.fields["GLOBALID"]].points
        if crs := scene.placement.export_crs:
            places = geodetic(drawn)
            to_map = transformer(crs)
            drawn = np.column_stack(to_map.transform(places[:, 0], places[:, 1]))
        for extreme in (np.min, np.max):
            wanted = extreme(shape.points, axis=0)[: drawn.shape[1]]
            assert np.abs(extreme(drawn, axis=0) - wanted).max() < 0.005


@cache
def transformer(crs):
    return pyproj.Transformer.from_crs(4326, crs, always_xy=True)


@pytest.mark.parametrize("name", FILES)
def test_every_element_has_the_volume_and_bounds_that_opencascade_gives(scene_of, real_data, name):
    found = differences(scene_of(name), references(real_data / "ifc" / name))

    # Of this drain's faces, the kernel loses all but 2% of the area.
    assert found == (["1WjPr6hi5Bhfx1Zo1l4uD2: bounds"] if name == "A99-bridge.ifc" else [])


def test_of_the_elements_of_buildings_and_bridges_99_percent_are_closed(scene_of):
    closed = [e.volume is not None for name in STRUCTURES for e in scene_of(name).elements]

    assert np.mean(closed) >= 0.99


@pytest.mark.parametrize("name", ["Georef-Tin-12d-3.ifc", "UT_GeoRef_1.ifc"])
def test_terrain_stays_a_surface(scene_of, name):
    assert [element.volume for element in scene_of(name).elements] == [None]


def test_a_pavement_in_feet_has_the_volumes_that_its_exporter_measured(scene_of):
    for element in scene_of("INDOT-pavement.ifc").elements:
        stated = next(each.value for each in element.properties if each.name.startswith("Volume"))

        assert element.volume == pytest.approx(stated, rel=0.01)


def test_hosts_that_their_openings_remove_are_listed(scene_of):
    skipped = scene_of("Schependomlaan-kozijnen.ifczip").skipped

    assert [each.reason.endswith("leave nothing of it.") for each in skipped] == [True] * 64


def test_a_window_keeps_its_frame_and_its_glass(scene_of):
    windows = [e for e in scene_of("DigitalHub-ARC.ifczip").elements if e.ifc_class == "IfcWindow"]

    assert {frozenset(p.colour.alpha < 1 for p in e.parts) for e in windows} == {frozenset([0, 1])}


def test_the_parts_of_a_draft_bridge_get_their_successors_class(scene_of):
    places = {branch.place.name: branch.place for branch in scene_of("HNTB-bridge.ifc").tree}

    assert places["HNTB_Superstructure"].ifc_class == "IfcBridgePart"


def test_a_tileset_is_valid_by_the_official_schema(scene_of, real_data, tmp_path):
    write_scene(scene_of("Tekla-MiniProject.ifc"), "3dtiles", tmp_path)
    schemas = {
        p.name: json.loads(p.read_text()) for p in real_data.glob("schemas/3d-tiles/**/*.json")
    }
    registry = Registry(retrieve=lambda uri: Resource.from_contents(schemas[uri.split("/")[-1]]))
    tileset = json.loads((tmp_path / "tileset.json").read_text())

    validator = Draft202012Validator(schemas["tileset.schema.json"], registry=registry)

    assert list(validator.iter_errors(tileset)) == []
    assert tileset["root"]["children"]


def test_gdal_opens_a_bridge_with_its_properties_in_both_kinds_of_file(scene_of, tmp_path):
    scene = scene_of("Infra-Bridge.ifc")
    for name in ("out.shp", "out.gdb"):
        write_scene(scene, "multipatch", tmp_path / name)
        command = [need_program("ogrinfo"), "-so", "-al", tmp_path / name]
        summary = subprocess.check_output(command, text=True)
        assert "Feature Count: 48\n" in summary
        assert "UTM zone 60S" in summary

    shapes = read_geodatabase(tmp_path / "out.gdb", "elements", tmp_path)

    assert [s.volume for s in shapes] == pytest.approx([e.volume for e in scene.elements], rel=1e-3)
    assert all(shape.is_closed for shape in shapes)
    assert len(read_table(tmp_path / "out_fields.dbf")) == len(
        {(p.group, p.name) for element in scene.elements for p in element.properties}
    )
