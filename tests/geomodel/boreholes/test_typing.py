"""Headings, cells and layouts that mean more than they seem to."""

import pytest

from geomodel import Interval, Water
from geomodel.core import errors
from tests.samples import workbook

COLLAR = "id,x,y,z\nA,400000,300000,10\n"


def said(site):
    return " ".join(problem.message for problem in site.problems)


@pytest.mark.parametrize(
    "text",
    [
        "id,Depth (from),Depth (to),unit\nA,0,2,X\nA,2,5,Y\n",
        "id,Depth,Depth,unit\nA,0,2,X\nA,2,5,Y\n",
        "id,Depth (m),unit\nA,0.0-2.0,X\nA,2 - 5,Y\n",
        "id,Depth (m OD),unit\nA,8,X\nA,5,Y\n",
        "id,Depth (m),Level (m OD),Thickness (m),unit\nA,2,8,2,X\nA,5,5,3,Y\n",
        "id,Start depth,End depth,unit\nA,0,2,X\nA,2,5,Y\n",
        "id,From,Length,unit\nA,0,2,X\nA,2,3,Y\n",
        "id,From,To,Length,unit\nA,0,2,2,X\nA,2,5,3,Y\n",
        "id,top (m below ground level),base \uff08cm\uff09,soil\nA,0,200,X\nA,2,500,Y\n",
        "id,top,base,units,stratum\nA,0,200,cm,X\nA,200,500,cm,Y\n",
        "id,top,base,unit\nA,GL,2.0m,X\nditto,200 cm,5 m,Y\n",
        "id,Elevation (m),,Depth (m),,unit\n,Top,Base,Top,Base,\nA,10,8,0,2,X\nA,8,5,2,5,Y\n",
        "id,top,base,unit\nA,0,2,X\nA,2,5,Y\n\nNote: levels are to datum\nChecked by JS\n",
        "| id | top | base | unit |\n|---|---|---|---|\n| A | 0 | 2 | X |\n| A | 2 | 5 | Y |\n",
        "Hole ID  From (m)  To (m)  Soil type\nA             0.0     2.0  X\n"
        "              2.0     5.0  Y\n",
        "id,x,y,z\nA,400000,300000,10\n\nid,top,base,thickness,unit\nA,0,2,2,X\nA,2,5,3,Y\n",
        "Borehole:,A\n\nFrom,To,Unit\n0,2,X\n2,5,Y\n",
    ],
)
def test_a_log_is_the_same_however_it_is_laid_out(read, text):
    site = read(COLLAR, text)
    (hole,) = site.boreholes

    assert hole.intervals == (Interval(0, 2, "X"), Interval(2, 5, "Y"))
    assert (hole.ground_level, hole.depth) == (10, None)
    assert "error" not in {problem.severity for problem in site.problems}


def test_the_labels_over_a_sheets_log_give_its_collar(read):
    rows = [
        ["Borehole", "BH-1", "", "Client: Port"],
        ["Easting", 400000.5, "Northing", 300000],
        ["Ground level (m OD):", 12.5],
        ["From", "To", "Description"],
        [0, 2, "Stiff CLAY"],
    ]

    (hole,) = read(workbook(Sheet1=rows)).boreholes

    assert (hole.id, hole.x, hole.y, hole.ground_level) == ("BH-1", 400000.5, 300000, 12.5)
    assert (hole.client, len(hole.intervals)) == ("Port", 1)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("id,Latitude (°S),Longitude (°W)\nA,33.5,70.5\n", {"x": -70.5, "y": -33.5}),
        ("id,X (Northing),Y (Easting)\nA,1,2\n", {"x": 2, "y": 1}),
        ('id,Easting (OSGB36),"Northing (m, UTM 30N)"\nA,1,2\n', {"x": 1, "y": 2}),
        ("id,z (ft NAVD88)\nA,10\n", {"ground_level": 3.048}),
        ("id,z,total depth\nA,1,12'6\"\n", {"depth": 3.81}),
        ("ID,BH name,z\n1,A,3\n", {"id": "A"}),
        ("id,z,dip,azimuth\nA,1,60,S30W\n", {"azimuth_deg": 210}),
        ("id,z,dip,azimuth\nA,1,60,NW\n", {"azimuth_deg": 315}),
        ("id,z,Inclination (from vertical),azimuth\nA,1,30,0\n", {"inclination_deg": 60}),
        ("id,z,Water strike (m OD)\nA,10,7.5\n", {"water": (Water(2.5, "strike"),)}),
        ("id,z,Water depth\nA,10,Dry\n", {"water": (), "extras": {"Water depth": "Dry"}}),
        ("id,z,date\nA,1,45366\n", {"start_date": "2024-03-15"}),
        ("id,z,date\nA,1,15th March 2024\n", {"start_date": "2024-03-15"}),
        ("id,z,date\nA,1,15/03/65\n", {"start_date": "1965-03-15"}),
    ],
)
def test_a_collar_is_read_as_it_was_meant(read, text, values):
    site = read(text)

    assert {name: getattr(site.boreholes[0], name) for name in values} == values
    assert "error" not in {problem.severity for problem in site.problems}


@pytest.mark.parametrize(
    ("text", "results"),
    [
        ("id,top,base,unit,SPT depth,SPT\nA,0,5,X,1.5,9\n", [("spt_n", 1.5, 9, False)]),
        ("id,level,SPT\nA,8,5\nA,6,9\n", [("spt_n", 2, 5, False), ("spt_n", 4, 9, False)]),
        ("id,depth,SPT,Refusal\nA,1,50,Y\n", [("spt_n", 1, 50, True)]),
        ("id,depth,SPT\nA,1,12/300mm\n", [("spt_n", 1, 12, False)]),
        ("id,depth,unit,SPT\nA,10,ft,5\n", [("spt_n", 3.048, 5, False)]),
        ("id,depth,PL (MPa)\nA,1,2.5\n", [("PL (MPa)", 1, 2.5, False)]),
        ("id,depth,Moisture (ratio)\nA,1,0.3\n", [("moisture_content", 1, 30, False)]),
        ("id,depth,phi\nA,1,30°\n", [("friction_angle", 1, 30, False)]),
        ("id,depth,cu\nA,1,0.2 MPa\n", [("shear_strength", 1, 200, False)]),
    ],
)
def test_a_result_is_read_as_it_was_meant(read, text, results):
    found = read(COLLAR, text).boreholes[0].measurements

    assert [(m.name, m.top, m.value, m.is_refusal) for m in found] == results


def test_the_number_of_a_layer_is_not_its_unit_nor_a_specimens_diameter_the_holes(read):
    log, tests = "id,layer,top,base,lithology\nA,1,0,2,Clay\n", "id,at,diameter,UCS\nA,1,50,30\n"

    (hole,) = read(log, tests).boreholes

    assert (hole.intervals[0].unit, hole.diameter_mm) == ("Clay", None)


def test_a_slip_in_one_number_is_not_taken_for_a_shifted_row(read):
    (hole,) = read("id,x,y,z,depth,dip,diameter,a,b\nA,1,2,(1.25),,,,,\n").boreholes

    assert (hole.x, hole.y, hole.ground_level) == (1, 2, None)


def test_a_depth_of_one_and_a_half_or_fifteen_hundred_is_asked_about(read):
    with pytest.raises(errors.AmbiguousNumbers):
        read('id,top,base\nA,0,"1,500"\n')


@pytest.mark.parametrize(
    ("texts", "says"),
    [
        (["Depths in feet\nid,top,base\nA,0,10\n"], "speaks of feet"),
        (["id,z (ft)\nA,300\n", "id,top,base\nA,0,10\n"], "although others are not"),
        (["id,z,Water level\nA,10,7.5\n"], "taken for a depth below ground"),
        (["id,top,base,id,top,base\nA,0,1,B,0,2\n"], "'id' is there twice"),
        (['id,top,base,description\nA,0,1,"Firm\nA,1,2,6" cobbles\n'], "seems to be left open"),
        (["id,z,dip,azimuth\nA,1,-60,0\nB,1,60,0\n"], "both signs"),
        (["id,at,dip,azimuth\nA,0,2,10\nA,9,0,10\nA,20,3,10\n"], "A level station of A"),
        (["id,z,diameter\nA,1,6\n"], "only 6 mm wide"),
        (["id,z,date\nA,1,spring\n"], "kept as text"),
    ],
)
def test_what_may_be_misread_is_pointed_out(read, texts, says):
    assert says in said(read(*texts))
