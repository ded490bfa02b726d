"""The options of tiles, glb and multipatch, each read back from the files."""

import json
from dataclasses import replace

import numpy as np
import pyogrio.raw
import pytest

from geomodel import Element, Scene, write_scene
from geomodel.core.colour import Colour
from geomodel.core.errors import InvalidOption, UnwritableOutput
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.scene import Part, Property
from geomodel.core.shapes import cylinder
from geomodel.formats import tiles3d
from tests.readback import Gltf, read_geodatabase, read_multipatch, read_table, read_tiles

PLACED = Placement("EPSG:32631", (500_000, 5_000_000, 100), source="map_conversion")
RED, GLASS = Colour(1, 0, 0), Colour(0, 0, 1, 0.5)
POST = cylinder(np.zeros(3), np.array([0, 0, 3.0]), 0.5, sides=32)
PROPERTIES = (
    Property("Pset_ColumnCommon", "ThermalTransmittance", 0.25, "W/(m²·K)"),
    Property("Pset_ColumnCommon", "ThermalTransmittanceAged", "gut für 柱"),
    Property("Notes", "Order", True),
)


def post(number, ifc_class="IfcColumn", colour=RED, **more):
    """Each is turned a little further, and they stand 2 m apart."""
    cos, sin = np.cos(number / 10), np.sin(number / 10)
    matrix = np.array([[1, 0, 0, 2 * number], [0, cos, -sin, 0], [0, sin, cos, 0], [0, 0, 0, 1]])
    return Element(f"id {number}", ifc_class, f"{number}", (Part(POST, colour, matrix),), **more)


def posts(count, placement=PLACED):
    return Scene("Posts", tuple(map(post, range(count))), placement)


def document_of(folder):
    return Gltf(folder / "content/0.glb").document


def test_a_repeated_shape_is_sent_once_and_each_copy_keeps_its_id_and_place(tmp_path):
    scene = posts(30, Placement())

    write_scene(scene, "3dtiles", tmp_path)
    shapes = read_tiles(tmp_path)

    assert len(document_of(tmp_path)["meshes"]) == 1
    assert all(shape.is_instanced for shape in shapes)
    for shape, element in zip(shapes, scene.elements, strict=True):
        assert shape.fields["globalId"] == element.id
        assert shape.points.min(axis=0) == pytest.approx(element.mesh.bounds[0], abs=0.001)


def test_many_colours_take_one_draw_call_and_glass_one_more(tmp_path):
    colours = [RED, Colour(0, 1, 0), Colour(1, 1, 0), GLASS]
    scene = Scene("Posts", tuple(post(n, colour=each) for n, each in enumerate(colours)), PLACED)

    write_scene(scene, "3dtiles", tmp_path)

    assert [len(mesh["primitives"]) for mesh in document_of(tmp_path)["meshes"]] == [2]
    assert [shape.colours for shape in read_tiles(tmp_path)] == [{each} for each in colours]


def test_plain_tiles_need_no_extension_and_are_many_times_larger(tmp_path):
    write_scene(posts(30), "3dtiles", tmp_path / "packed")
    write_scene(posts(30), "3dtiles", tmp_path / "plain", plain=True)
    packed, plain = (read_tiles(tmp_path / name) for name in ("packed", "plain"))
    sizes = [(tmp_path / name / "content/0.glb").stat().st_size for name in ("packed", "plain")]

    assert "extensionsRequired" not in document_of(tmp_path / "plain")
    assert "EXT_meshopt_compression" in document_of(tmp_path / "packed")["extensionsRequired"]
    assert [s.volume for s in plain] == pytest.approx([s.volume for s in packed], rel=1e-3)
    assert sizes[1] > 10 * sizes[0]


def test_the_largest_element_is_in_the_root_and_errors_shrink_towards_the_leaves(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(tiles3d, "TRIANGLES_PER_TILE", 600)
    deck = Part(cylinder(np.zeros(3), np.array([60.0, 0, 0]), 2, sides=8), RED)
    elements = (*posts(30).elements, Element("deck", "IfcSlab", "Deck", (deck,)))

    write_scene(Scene("Bridge", elements, PLACED), "3dtiles", tmp_path)
    tileset = json.loads((tmp_path / "tileset.json").read_text())

    def depth(tile, most_error):
        assert tile["geometricError"] <= most_error
        assert (tile["geometricError"] > 0) == ("children" in tile)
        below = (depth(child, tile["geometricError"]) for child in tile.get("children", ()))
        return 1 + max(below, default=0)

    root = Gltf(tmp_path / tileset["root"]["content"]["uri"])
    assert [shape.fields["name"] for shape in root.features()] == ["Deck"]
    assert depth(tileset["root"], tileset["geometricError"]) >= 3


def test_tiles_that_are_written_again_leave_none_of_the_old_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(tiles3d, "TRIANGLES_PER_TILE", 600)
    (tmp_path / "notes.txt").write_text("Mine")

    for count in (30, 1):
        write_scene(posts(count), "3dtiles", tmp_path)

    assert {path.name for path in tmp_path.rglob("*.*")} == {"0.glb", "tileset.json", "notes.txt"}


def test_properties_go_into_tiles_only_when_asked(tmp_path):
    scene = Scene("Posts", (post(0, properties=PROPERTIES), post(1)), PLACED)

    write_scene(scene, "3dtiles", tmp_path / "without")
    write_scene(scene, "3dtiles", tmp_path / "with", properties=True)

    assert read_tiles(tmp_path / "without")[0].fields.keys() == {"globalId", "ifcClass", "name"}
    assert read_tiles(tmp_path / "with")[0].fields.items() >= {
        ("Pset_ColumnCommon_ThermalTransmittance", 0.25),
        ("Pset_ColumnCommon_ThermalTransmittanceAged", "gut für 柱"),
        ("Notes_Order", "true"),
    }


def test_a_glb_has_a_node_for_each_element_and_says_where_it_is(tmp_path):
    scene = Scene("Posts", (post(0, properties=PROPERTIES), post(1, colour=GLASS)), PLACED)

    write_scene(scene, "glb", tmp_path / "out.glb", properties=True)
    glb = Gltf(tmp_path / "out.glb")
    first, second = glb.nodes()

    assert (first.fields["globalId"], first.fields["Notes.Order"]) == ("id 0", True)
    assert (first.volume, second.colours) == (pytest.approx(POST.volume, rel=0.001), {GLASS})
    assert glb.document["asset"]["extras"]["origin"]["longitude"] == pytest.approx(3, abs=1e-4)


def joined(table, lookup):
    """Return the properties of a table's first row under their full names."""
    found = {}
    for entry in lookup:
        key, value = (
            (entry["PSET"], entry["PROPERTY"], entry["UNIT"] or ""),
            table[0][entry["FIELD"]],
        )
        found[key] = found[key] + value if entry["PART"] > 1 else value
    return found


@pytest.mark.parametrize("name", ["out.shp", "out.gdb"])
def test_every_property_can_be_had_back_through_the_lookup(tmp_path, name):
    long_text = Property("Notes", "Text", "ä long note " * 60 + "ends")
    scene = Scene("Posts", (post(0, properties=(*PROPERTIES, long_text)),), PLACED)

    write_scene(scene, "multipatch", tmp_path / name)
    table, lookup = (
        read_table(tmp_path / f"out_{layer}.dbf")
        if name == "out.shp"
        else read_table(tmp_path / name, layer)
        for layer in ("properties", "fields")
    )

    assert table[0]["GLOBALID"] == "id 0"
    assert joined(table, lookup) == {
        (each.group, each.name, each.unit): "true" if each.value is True else each.value
        for each in scene.elements[0].properties
    }


def test_more_properties_than_a_shapefile_has_fields_go_on_in_further_tables(tmp_path):
    many = tuple(Property("Set", f"Measurement {n}", float(n)) for n in range(400))

    write_scene(Scene("a", (post(0, properties=many),), PLACED), "multipatch", tmp_path / "out.shp")
    lookup = read_table(tmp_path / "out_fields.dbf")
    tables = {
        name: read_table(tmp_path / f"out_{name}.dbf") for name in {e["TABLE_NAME"] for e in lookup}
    }

    assert len(tables) > 1
    assert {e["PROPERTY"]: tables[e["TABLE_NAME"]][0][e["FIELD"]] for e in lookup} == {
        each.name: each.value for each in many
    }


def test_a_geodatabase_has_solids_wound_as_esri_expects_and_flags_what_is_open(tmp_path):
    sheet = replace(post(1), parts=(Part(Mesh(POST.vertices, POST.faces[:2]), RED),))

    write_scene(Scene("a", (post(0), sheet), PLACED), "multipatch", tmp_path / "out.gdb")
    solid, surface = read_geodatabase(tmp_path / "out.gdb", "elements", tmp_path)

    assert solid.is_closed
    assert [solid.volume, float(solid.fields["VOLUME_M3"])] == pytest.approx(
        [POST.volume] * 2, rel=1e-5
    )
    assert (surface.fields["CLOSED"], surface.fields["VOLUME_M3"]) == ("0", "")


def test_each_class_can_have_a_layer_of_its_own(tmp_path):
    scene = Scene("a", (post(0), post(1, "IfcPile"), post(2, "IfcPile")), PLACED)

    for name in ("out.shp", "out.gdb"):
        write_scene(scene, "multipatch", tmp_path / name, by_class=True)

    assert [len(read_multipatch(tmp_path / f"out_Ifc{n}.shp")) for n in ("Column", "Pile")] == [
        1,
        2,
    ]
    assert len(read_geodatabase(tmp_path / "out.gdb", "IfcPile", tmp_path)) == 2
    with pytest.raises(InvalidOption, match="Only multipatch"):
        write_scene(scene, "glb", tmp_path / "out.glb", by_class=True)


def test_our_own_geodatabase_is_replaced_but_one_with_other_data_is_left_alone(tmp_path):
    target = tmp_path / "out.gdb"
    for count in (3, 1):
        write_scene(posts(count), "multipatch", target)
    pyogrio.raw.write(
        str(target), None, [np.array([7], "i4")], ["n"], layer="survey", driver="OpenFileGDB"
    )

    with pytest.raises(UnwritableOutput, match="other data"):
        write_scene(posts(2), "multipatch", target)
    assert len(read_geodatabase(target, "elements", tmp_path)) == 1
    assert read_table(target, "survey") == [{"n": 7}]
