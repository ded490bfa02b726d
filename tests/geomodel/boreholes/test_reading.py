import numpy as np
import pytest

from geomodel import Borehole, Interval, Site, borehole_scene
from geomodel.boreholes.order import infer_order
from geomodel.boreholes.palette import unit_colours
from geomodel.core import errors
from tests.samples import FLAT_SITE, PLACED_IFC, READINGS

AGS4 = """"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_NATE","LOCA_NATN","LOCA_GL"
"UNIT","","m","m","m"
"TYPE","ID","2DP","2DP","2DP"
"DATA","BH1","400000.00","300000.00","12.50"

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC","GEOL_GEOL"
"UNIT","","m","m","",""
"TYPE","ID","2DP","2DP","X","PA"
"DATA","BH1","0.00","1.50","Soft, grey CLAY with 4"" cobbles","ALV"
"""
AGS3 = """"**HOLE"
"*HOLE_ID","*HOLE_NATE",
"*HOLE_NATN","*HOLE_GL"
"<UNITS>","m","m","m"
"BH1","400000.00","300000.00","12.50"

"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC","*GEOL_GEOL"
"<UNITS>","m","m","",""
"BH1","0.00","1.50","Soft, grey CL",""
"<CONT>","","","AY with 4" cobbles","ALV"
"""
CSV = 'Hole ID,Easting,Northing,GL,From,To,Description,Geology\nBH1,400000,300000,12.5,0,1.5,"Soft, grey CLAY with 4"" cobbles",ALV\n'  # noqa: E501
BH1 = Borehole("BH1", 4e5, 3e5, 12.5, (Interval(0, 1.5, "ALV", 'Soft, grey CLAY with 4" cobbles'),))


@pytest.mark.parametrize("text", [AGS4, AGS3, CSV, AGS4.replace("\n", "\r\n").encode("utf-16")])
def test_each_format_gives_the_same_hole(read, text):
    site = read(text)

    assert (site.boreholes, site.problems) == ((BH1,), ())


def test_collars_and_intervals_are_joined_in_any_order(read):
    site = read("id;top;base;unit\nA;0;1,5;CL\n007;0;2;CL\n", "id,x,y\nA,1,2\nB,3,4\n")

    assert site.boreholes == (
        Borehole("A", 1, 2, None, (Interval(0, 1.5, "CL"),)),
        Borehole("007", None, None, None, (Interval(0, 2, "CL"),)),
        Borehole("B", 3, 4),
    )


def test_stated_feet_become_metres(read):
    (hole,) = read("id,x,y,z (ft),top_ft,base [ft]\nA,1,2,100,0,10\n").boreholes

    assert (hole.ground_level, hole.intervals[0].base) == (30.48, 3.048)


def test_an_unknown_length_unit_is_refused(read):
    with pytest.raises(errors.UnusableData, match="'fathoms'"):
        read("id,top (fathoms),base\nA,0,1\n")


@pytest.mark.parametrize(
    ("row", "severity", "says"),
    [
        ("A,3,2,X", "error", "base is not below the top"),
        ("A,1,deep,X", "error", "'deep' in column 'base'"),
        ("A,2,3,X", "warning", "nothing is logged from 1 m"),
        ("A,0.5,3,X", "warning", "overlaps"),
        ("A,0,1,CL", "warning", "given twice"),
    ],
)
def test_a_faulty_interval_is_reported_with_its_row(read, row, severity, says):
    problems = read(f"id,top,base,unit\nA,0,1,CL\n{row}\n").problems

    assert [(p.severity, p.where) for p in problems if says in p.message] == [
        (severity, "0.txt, row 3")
    ]


@pytest.mark.parametrize(
    ("content", "error"),
    [
        ("", errors.EmptyFile),
        (AGS4[:-20], errors.TruncatedFile),
        (AGS3[:-9], errors.TruncatedFile),
        (FLAT_SITE[:-14], errors.TruncatedFile),
        (PLACED_IFC, errors.UnusableData),
        (READINGS, errors.WrongKindOfFile),
    ],
)
def test_a_bad_file_is_refused_by_name_and_cause(read, content, error):
    with pytest.raises(error, match=r"^0\.txt"):
        read(content)


def test_names_that_differ_only_in_typing_are_pointed_out(read):
    problems = read("id,top,base,unit\nBH1,0,1,CLAY\nbh 1,1,2,Clay.\n").problems

    assert [problem.message.split(" are ")[0] for problem in problems[-2:]] == [
        "'BH1', 'bh 1'",
        "'CLAY', 'Clay.'",
    ]


def test_the_order_of_units_follows_most_logs():
    def hole(*units):
        return Borehole("h", intervals=tuple(Interval(i, i + 1, u) for i, u in enumerate(units)))

    holes = [
        hole("A", "B"),
        hole("B", "C"),
        hole("B", "C"),
        hole("C", "B"),
        hole("A", "A", "A", "C"),
    ]

    assert infer_order(holes) == ["A", "B", "C"]


def test_an_interval_is_a_cylinder_between_its_levels_in_its_colour(read):
    scene = borehole_scene(read(FLAT_SITE, crs="27700"), colours={"SAND": "#ff0000"})
    sand = scene.elements[1]

    assert len(scene.elements) == 15
    assert (sand.name, sand.attributes) == ("BH1", {"unit": "SAND", "top": 2, "base": 5})
    assert sand.mesh.bounds[:, 2].tolist() == [45, 48]
    assert sand.parts[0].colour == (1, 0, 0, 1)


def test_an_inclined_hole_leans_to_its_azimuth():
    hole = Borehole("A", 0, 0, 0, (Interval(0, 10, "X"),), inclination_deg=60, azimuth_deg=90)

    middle = borehole_scene(Site((hole,))).elements[0].mesh.vertices.mean(axis=0)

    assert middle == pytest.approx([2.5, 0, -5 * np.sin(np.pi / 3)])


def test_a_mistyped_collar_is_left_out_of_the_scene_and_named(read):
    scene = borehole_scene(read(FLAT_SITE + "BH9,40050,300050,50,0,1,CLAY,\n", crs="27700"))

    assert "BH9" not in {element.name for element in scene.elements}
    assert [(p.severity, p.where) for p in scene.problems] == [("error", "BH9")]


def test_coordinates_that_do_not_suit_the_crs_are_refused(read):
    with pytest.raises(errors.OutsideCrs):
        borehole_scene(read(FLAT_SITE, crs="EPSG:25832"))


def test_degrees_are_not_taken_for_metres(read):
    with pytest.raises(errors.OutsideCrs, match="look like degrees"):
        borehole_scene(read("id,x,y,top,base\nA,-1.78,57.5,0,1\nB,-1.79,57.51,0,1\n", crs="27700"))


def test_a_level_without_a_unit_beside_depths_in_feet_is_pointed_out(read):
    (problem,) = read("id,x,y,Elevation,From (ft),To (ft)\nA,1,2,1000,0,10\n").problems

    assert "'Elevation' states no unit" in problem.message


def test_units_get_the_colours_that_their_names_suggest_and_no_two_alike():
    colours = unit_colours(["Fill", "Topsoil", "Upper clay", "Lower clay", "X"])

    assert colours["Topsoil"] == unit_colours(["TS"])["TS"] != colours["Fill"]
    assert len(set(colours.values())) == 5
