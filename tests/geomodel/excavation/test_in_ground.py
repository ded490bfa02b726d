"""A pit in level strata: 2 m of FILL, 6 m of CLAY and 12 m of ROCK under level 50."""

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.validate
import numpy as np
import pytest
import shapely
from python_calamine import CalamineWorkbook

from geomodel import (
    Pit,
    Scene,
    pit_scene,
    read_excavation,
    read_ifc,
    survey_pit,
    write_pit,
    write_quantities,
)
from geomodel.core.booleans import prism
from geomodel.core.colour import Colour
from geomodel.core.errors import WrongKindOfFile
from geomodel.core.placement import Placement
from geomodel.core.scene import Element, Part
from geomodel.excavation.digging import dig
from geomodel.excavation.parameters import InvalidParameter
from tests.ground_sites import varied_model
from tests.pits import ANCHORED, BOX, ELL, METRO, PROPPED, small
from tests.samples import EASTING, NORTHING, PLACED_IFC, write

HERE = {"x": EASTING + 30, "y": NORTHING + 30}


def block(name, x, y, levels):
    box = shapely.box(EASTING + x[0], NORTHING + y[0], EASTING + x[1], NORTHING + y[1])
    element = Element(name, "IfcWall", name, (Part(prism(box, *levels), Colour(0, 0, 0)),))
    return Scene(name, (element,), Placement("EPSG:27700"))


def test_a_pit_with_no_position_goes_to_the_centre_of_the_ground(flat):
    pit = Pit(small(), flat)

    assert pit.outline.centroid.coords[0] == (EASTING + 50, NORTHING + 50)
    assert pit.top_level == 50


def test_without_x_and_y_only_an_outline_in_map_coordinates_stays_where_it_is(flat):
    turned = Pit(small(position={"crs": "EPSG:27700", "level": 49.5, "turn": 90}), flat)
    mapped = Pit(small(outline=np.add(BOX, [EASTING + 9, NORTHING + 9]).tolist()), flat)

    assert np.subtract(turned.outline.bounds, [EASTING, NORTHING] * 2) == pytest.approx(
        [44, 38, 56, 62]
    )
    assert turned.top_level == 49.5
    assert mapped.outline.bounds[:2] == (EASTING + 9, NORTHING + 9)


def test_the_soil_is_counted_and_cut_out_by_stratum_and_stage(flat):
    pit = Pit(small(position=HERE | {"turn": 30}), flat)
    expected = {(1, "FILL"): 2 * 288, (1, "CLAY"): 288, (2, "CLAY"): 5 * 288, (2, "ROCK"): 288}

    left, (taken,) = dig(flat, [pit])

    assert {(d.stage, d.unit): d.volume_m3 for d in survey_pit(pit).soil} == pytest.approx(expected)
    cut = {(e.attributes["stage"], e.attributes["unit"]): e.volume for e in taken}
    assert cut == pytest.approx(expected)
    rest = {"FILL": 20_000 - 576, "CLAY": 60_000 - 1728, "ROCK": 120_000 - 288}
    assert {e.name: e.volume for e in left.elements} == pytest.approx(rest)
    assert {e.name: e.volume for e in pit_scene(pit).elements[-3:]} == pytest.approx(rest)


def test_toes_and_bonds_have_their_strata(flat, tmp_path):
    survey = survey_pit(Pit(small(levels=[ANCHORED]), flat))
    write_quantities(survey, tmp_path / "q.xlsx")

    assert {(t.level, t.embedment_m, t.unit) for t in survey.toes} == {(38, 3, "ROCK")}
    # At 30°, the bond runs from 7 to 11 m deep.
    assert [b.lengths_m for b in survey.bonds] == [{"CLAY": 2, "ROCK": 6}] * 12
    assert not survey.problems
    book = CalamineWorkbook.from_path(tmp_path / "q.xlsx")
    assert book.get_sheet_by_name("Soil").to_python()[1] == [1, 6, "FILL", 576]
    assert "no design check" in book.get_sheet_by_name("Notes").to_python()[1][1]


def test_members_that_run_into_a_structure_are_named_and_those_that_touch_it_are_not(flat):
    pit = Pit(small(position=HERE, levels=[ANCHORED]), flat)
    beside = [
        block("Cellar", (31, 35), (20, 24), (35, 50)),
        block("Party wall", (28, 29), (29, 31), (35, 50)),
        block("Pipe in a panel", (44, 44.2), (29.4, 29.6), (42, 43)),
    ]

    found = {p.message: p.where for p in survey_pit(pit, beside).problems}

    assert found == {
        "Clashes with Cellar.": "L1 anchor 1",
        "Clashes with Pipe in a panel.": "Panel 3",
    }


def test_a_wall_through_a_cavity_and_anchors_that_go_astray_are_reported():
    long = {"depth": 1, "anchor": {"spacing": 6, "inclination": 0, "free_length": 25}}
    outline = [[0, 0], [30, 0], [30, 20], [20, 20], [20, 8], [10, 8], [10, 20], [0, 20]]
    position = {"x": EASTING + 40, "y": NORTHING + 50.5}
    pit = Pit(small(outline=outline, position=position, levels=[long]), varied_model())

    words = " ".join(problem.message for problem in survey_pit(pit).problems)

    assert "Crosses the cavity 'VOID cavity at 50/50'" in words
    assert "Runs back into the pit" in words
    assert "outside the ground model" in words


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"position": {"x": EASTING + 90, "y": NORTHING}}, "position"),
        ({"outline": [[0, 0], [120, 0], [120, 9], [0, 9]]}, "outline"),
        ({"position": HERE | {"level": 70}}, "position.level"),
        ({"depth": 21, "wall": {"toe_depth": 25}}, "depth"),
    ],
)
def test_a_pit_outside_the_model_is_refused(flat, changes, field):
    with pytest.raises(InvalidParameter) as refusal:
        Pit(small(**changes), flat)

    assert refusal.value.field == field


@pytest.mark.parametrize("has_ground", [False, True])
def test_ifc_is_valid_in_its_place_and_reads_back_as_the_same_excavation(
    flat, tmp_path, has_ground
):
    h_strut = {"depth": 7, "waler": {}, "bracket": {}, "strut": {"kind": "h_section"}}
    own = small(
        name="Gr\xfcn's \\ pit",
        outline=ELL,
        position=HERE | {"turn": 20},
        crown_beam={},
        levels=[PROPPED, ANCHORED, h_strut],
    )
    pit, log = Pit(own, flat), ifcopenshell.validate.json_logger()

    write_pit(pit, file := tmp_path / "pit.ifc", ground=has_ground)

    ifcopenshell.validate.validate(ifcopenshell.open(file), log, express_rules=has_ground)
    assert log.statements == []
    assert read_excavation(file) == pit.excavation
    read, made = read_ifc(file), pit_scene(pit, ground=has_ground)
    boxes = {e.id: read.placement.to_map(e.mesh.vertices) for e in read.elements}
    assert boxes.keys() == {e.id for e in made.elements}
    for each in made.elements:
        expected = made.placement.to_map(each.mesh.vertices)
        for end in (np.min, np.max):
            assert end(boxes[each.id], axis=0) == pytest.approx(end(expected, axis=0), abs=0.01)


def test_ifc_has_the_papers_kinds_in_standard_classes(tmp_path):
    write_pit(Pit(read_excavation(METRO)), tmp_path / "metro.ifc")
    model = ifcopenshell.open(tmp_path / "metro.ifc")
    by_name = {each.Name: each for each in model.by_type("IfcElement")}
    strut, (system,) = by_name["L2 strut 1"], model.by_type("IfcBuiltSystem")

    assert {
        (by_name[n].is_a(), by_name[n].ObjectType)
        for n in ("Pile 1", "Crown beam 1", "L1 strut 1", "L2 strut 1")
    } == {
        ("IfcPile", "CAST-IN-PLACE"),
        ("IfcBeam", "FIXED_SECTION"),
        ("IfcMember", "STRAIGHT_LINE"),
        ("IfcMember", "STEEL_TUBE"),
    }
    assert strut.Representation.Representations[0].Items[0].SweptArea.WallThickness == 0.016
    assert len(strut.IsTypedBy[0].RelatedObjects) == 30
    assert strut.ContainedInStructure[0].RelatingStructure.Name == "Support level 2"
    assert {link.RelatingElement.Name for link in strut.ConnectedFrom} == {
        "L2 waler 1",
        "L2 waler 3",
    }
    assert ifcopenshell.util.element.get_pset(strut, "Lithospan_Parameters", "diameter") == 0.609
    assert (system.ObjectType, len(system.IsGroupedBy[0].RelatedObjects)) == ("ROW_PILE", 142)


def test_another_ifc_file_is_no_excavation(tmp_path):
    with pytest.raises(WrongKindOfFile, match="holds no excavation"):
        read_excavation(write(tmp_path, "a.ifc", PLACED_IFC))
