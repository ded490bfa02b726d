import io
import zipfile

import ifcopenshell
import ifcopenshell.validate
import numpy as np
import pytest

from geomodel import read_ifc
from geomodel.core import errors
from geomodel.core.colour import Colour
from geomodel.core.placement import Placement
from geomodel.core.scene import Property
from geomodel.core.shapes import Sweep
from geomodel.ifc.authoring import IfcAuthor
from geomodel.ifc.solids import Material
from tests.samples import BEAM_ID, FLAT_SITE, PLACED_IFC, SLAB_ID, ifc, map_conversion

BEAM_END = np.array([[10.0, 0, 0]])


def zipped(text):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("model.ifc", text)
    return buffer.getvalue()


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X1", "IFC4X3_RC2", "IFC4X3_ADD2"])
@pytest.mark.parametrize("millimetres", [False, True])
def test_elements_come_with_their_shape_colour_place_and_properties(read, schema, millimetres):
    beam, slab = read(ifc(schema, millimetres=millimetres)).elements

    assert (beam.id, beam.ifc_class, beam.name, slab.id) == (BEAM_ID, "IfcBeam", "Beam 1", SLAB_ID)
    assert (beam.volume, slab.volume) == pytest.approx((20, 8))
    assert beam.parts[0].colour == (1, 0, 0, 1)
    assert [place.name for place in beam.path] == ["Site"]
    assert beam.properties == (
        Property("Pset_BeamCommon", "Span", *((10_000, "mm") if millimetres else (10, "m"))),
        Property("Pset_BeamCommon", "LoadBearing", True),
    )


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (ifc(name="Tr\\X2\\00E4\\X0\\ger"), "Träger"),
        (ifc(name="Träger 梁 𠮷"), "Träger 梁 𠮷"),
        (ifc(name="Träger").encode("cp1252"), "Träger"),
    ],
    ids=["escaped", "UTF-8", "Windows"],
)
def test_names_keep_their_letters(read, content, name):
    assert read(content).elements[0].name == name


@pytest.mark.parametrize(
    "content", [zipped(PLACED_IFC), PLACED_IFC.replace("HEADER;", "HEADER;" * 2)]
)
def test_a_zipped_file_or_a_faulty_header_is_no_obstacle(read, content):
    assert len(read(content).elements) == 2


@pytest.mark.parametrize(("millimetres", "scale"), [(False, "$"), (True, "$"), (True, "0.001")])
def test_a_map_conversion_shifts_and_turns(read, millimetres, scale):
    text = ifc(extra=map_conversion(axis="0.,1.", scale=scale), millimetres=millimetres)

    placement = read(text).placement

    assert (placement.crs, placement.source) == ("EPSG:27700", "map_conversion")
    assert placement.to_map(BEAM_END)[0] == pytest.approx([400_000, 300_010, 50])


def test_a_site_places_the_origin_and_true_north_turns_it(read):
    north_is_x = "#93=IFCDIRECTION((1.,0.));"
    text = ifc(site="(-33,-30,0),(151,15,0),20.", true_north="#93", extra=north_is_x)

    placement = read(text).placement

    assert placement.export_crs == "EPSG:32756"
    assert placement.to_map(BEAM_END, "EPSG:4326")[0] == pytest.approx(
        [151.25, -33.5 + 10 / 110_910, 20], abs=1e-7
    )


@pytest.mark.parametrize(
    "text", [ifc(), ifc(site="(0,0,0),(0,0,0),0."), ifc(extra=map_conversion(0, 0))]
)
def test_zeros_are_not_a_position(read, text):
    scene = read(text)

    assert scene.placement.crs is None
    assert "does not say where" in scene.problems[-1].message


def test_a_given_position_overrules_the_file(read):
    placement = read(PLACED_IFC, at=(8, 47, 400)).placement

    assert placement.to_map(np.zeros((1, 3)), "EPSG:4326")[0] == pytest.approx([8, 47, 400])


def test_an_unnamed_crs_can_be_given_but_must_fit(read):
    text = ifc(extra=map_conversion(crs="Site grid"))

    assert read(text).placement.crs is None
    assert read(text, crs="27700").placement.crs == "EPSG:27700"
    with pytest.raises(errors.OutsideCrs):
        read(text, crs="25832")


def test_a_crs_that_cannot_be_used_is_said_to_be_unused(read):
    assert "EPSG:27700 (OSGB36 / British National Grid) was not used" in str(
        read(ifc(), crs="27700").problems
    )


def test_an_element_of_an_unknown_class_is_listed(read):
    scene = read(PLACED_IFC.replace("IFCSLAB", "IFCHOVERBOARD"))

    assert [element.id for element in scene.elements] == [BEAM_ID]
    assert [(s.id, "IFCHOVERBOARD" in s.reason) for s in scene.skipped] == [(SLAB_ID, True)]


def test_a_global_id_used_twice_is_made_unique(read):
    scene = read(PLACED_IFC.replace(SLAB_ID, BEAM_ID))

    assert len({element.id for element in scene.elements}) == 2
    assert "used twice" in scene.problems[0].message


@pytest.mark.parametrize(
    ("content", "error"),
    [
        ("", errors.EmptyFile),
        (PLACED_IFC[:900], errors.TruncatedFile),
        (zipped(PLACED_IFC)[:900], errors.TruncatedFile),
        (FLAT_SITE, errors.WrongKindOfFile),
        (b"%PDF-1.7\n" + bytes(range(256)), errors.WrongKindOfFile),
        (ifc("AUTOMOTIVE_DESIGN"), errors.WrongKindOfFile),
        (PLACED_IFC.replace("'Body'", "'Axis'"), errors.UnusableData),
    ],
    ids=["empty", "cut", "cut zip", "table", "pdf", "step", "no bodies"],
)
def test_a_bad_file_is_refused_by_name_and_cause(read, content, error):
    with pytest.raises(error, match=r"^model\.ifc"):
        read(content)


def test_an_authored_file_is_valid_and_has_its_opening_cut(tmp_path):
    author = IfcAuthor("Test", "", Placement("EPSG:27700", (4e5, 3e5, 0), 30))
    site = author.place("IfcSite", "Site", author.project)
    body = [(Sweep.box((0, 4), (0, 1), (0, 3)), Material("Brick", Colour(1, 0, 0)))]
    wall = author.element("IfcWall", "Wall", site, body, {"Design": {"Courses": 40}})
    author.opening(wall, Sweep.box((1, 2), (-1, 2), (0, 2)))
    author.write(tmp_path / "wall.ifc")
    faults = ifcopenshell.validate.json_logger()

    ifcopenshell.validate.validate(ifcopenshell.open(tmp_path / "wall.ifc"), faults)
    scene = read_ifc(tmp_path / "wall.ifc")

    assert faults.statements == []
    assert [(e.volume, e.attributes["material"]) for e in scene.elements] == [
        (pytest.approx(10), "Brick")
    ]
    assert scene.placement.rotation_deg == pytest.approx(30)
