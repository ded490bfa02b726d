import json

import ifcopenshell.api.alignment as author
import ifcopenshell.api.context
import ifcopenshell.api.georeference
import ifcopenshell.api.project
import ifcopenshell.api.root
import ifcopenshell.api.unit
import numpy as np
import pyproj
import pytest

from geomodel import LithospanError, read_alignments
from tests.samples import EASTING, NORTHING, write

GRID = "EPSG:27700"


def read(path, crs=GRID):
    (alignment,), problems = read_alignments(path, crs)
    assert [problem for problem in problems if problem.severity != "info"] == []
    return alignment


@pytest.mark.parametrize(
    "text",
    [
        "x,y,z,chainage\n400000,300000,10.5,1250\n400030,300040,12,1300\n",
        "Station;Northing;Easting;Level\n1+300;300040;400030;12\n1+250;300000;400000;10,5\n",
        "Chainage (km)\tE (m)\tN (m)\tElevation (mm)\n"
        "1.25\t400000\t300000\t10500\n1.3\t400030\t300040\t12000",
    ],
)
def test_a_table_is_read_however_it_is_written(tmp_path, text):
    alignment = read(write(tmp_path, "Route A.csv", text))

    assert (alignment.name, alignment.start) == ("Route A", 1250)
    assert alignment.points.tolist() == [[400_000, 300_000, 10.5], [400_030, 300_040, 12]]


def test_geojson_is_in_degrees_and_may_lack_levels(tmp_path):
    to_degrees = pyproj.Transformer.from_crs(GRID, 4326, always_xy=True).transform
    ends = [to_degrees(EASTING + step, NORTHING) for step in (0, 100)]
    shapes = {"Deep": [(*end, -5) for end in ends], "Plan": ends}
    features = [
        {
            "type": "Feature",
            "properties": {"Name": n},
            "geometry": {"type": "LineString", "coordinates": c},
        }
        for n, c in shapes.items()
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features})

    (deep, plan), _ = read_alignments(write(tmp_path, "ways.geojson", text), GRID)

    assert deep.points[1] == pytest.approx([EASTING + 100, NORTHING, -5], abs=0.01)
    assert (deep.name, plan.has_levels) == ("Deep", False)
    assert plan.graded(4, 2).at([50])[0, 2] == pytest.approx(3, abs=0.001)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,y,z\n0,0,1\n9,9,\n", "row 3: 'z' is empty"),
        ("x,y,z\n0,0,1\n9,nine,1\n", "row 3: 'y' has 'nine'"),
        ("x,y,z\n0,0,1\n0,1,50\n", "steeper than"),
        ("x,y,z\n400000,300000,1\n", "0.1 m to 500 km"),
        ("x,y,z,level\n0,0,1,2\n", "two columns could be its z"),
        ('{"type": "Point", "coordinates": [1, 2]}', "has no line"),
        ("a,b\n1,2\n", "this is no alignment"),
    ],
)
def test_what_is_no_alignment_is_refused_with_the_cause(tmp_path, text, words):
    with pytest.raises(LithospanError, match=words):
        read_alignments(write(tmp_path, "way.txt", text), GRID)


def new_file(prefix=None):
    api, file = ifcopenshell.api, ifcopenshell.api.project.create_file("IFC4X3")
    api.root.create_entity(file, "IfcProject")
    api.unit.assign_unit(file, [api.unit.add_si_unit(file, "LENGTHUNIT", prefix)])
    api.context.add_context(file, "Model")
    api.georeference.add_georeferencing(file)
    size = 1000.0 if prefix else 1.0
    place = {"Eastings": EASTING * size, "Northings": NORTHING * size, "OrthogonalHeight": 0.0}
    api.georeference.edit_georeferencing(file, place, {"Name": GRID})
    return file


def by_kernel(alignment, distances):
    curve = author.get_curve(alignment)
    points = [author.evaluate_representation(curve, each)[3, :3] for each in distances]
    return np.add(points, [EASTING, NORTHING, 0])


@pytest.mark.parametrize(("prefix", "size"), [(None, 1.0), ("MILLI", 1000.0)])
def test_arcs_and_parabolas_lie_where_their_tangents_put_them(tmp_path, prefix, size):
    file = new_file(prefix)
    plan, profile = (
        np.array([[0, 0], [300, 0], [300, 400]]),
        np.array([[0, 10], [200, 20], [600, 0]]),
    )
    scaled = [(size * np.array(each)).tolist() for each in (plan, [100], profile, [80])]
    author.create_by_pi_method(file, "Main", *scaled, start_station=1500 * size)
    file.write(tmp_path / "road.ifc")

    (alignment,), _ = read_alignments(tmp_path / "road.ifc", GRID)

    off = 100 - 100 / np.sqrt(2)
    found = alignment.at([200, 200 + 25 * np.pi]) - [EASTING, NORTHING, 0]
    assert (alignment.name, alignment.start) == ("Main", 1500)
    assert found.ravel() == pytest.approx([200, 0, 19, 300 - off, off, 16.073], abs=0.005)


@pytest.mark.parametrize(
    "kind", ["CLOTHOID", "BLOSSCURVE", "COSINECURVE", "SINECURVE", "HELMERTCURVE"]
)
def test_transitions_agree_with_ifcopenshell(tmp_path, kind):
    file = new_file()
    alignment = author.create(file, "Rail")
    start = file.create_entity("IfcCartesianPoint", (10.0, 20.0))
    values = (None, None, start, 0.5, 0.0, -300.0, 120.0, None, kind)
    segment = file.create_entity("IfcAlignmentHorizontalSegment", *values)
    author.create_layout_segment(file, author.get_horizontal_layout(alignment), segment)
    file.write(tmp_path / "rail.ifc")

    found = read(tmp_path / "rail.ifc")

    distances = [30.0, 75.0, 119.0]
    assert found.at(distances)[:, :2] == pytest.approx(
        by_kernel(alignment, distances)[:, :2], abs=0.003
    )
    assert not found.has_levels


@pytest.mark.parametrize(
    ("heading", "first", "last", "start"),
    [
        ("Chainage", "K1+250", "K1+300", 1250),
        ("Chainage (km)", "1+250.5", "1+300.5", 1250.5),
        ("Ch", "1+50", "1+100", 1050),
        ("Station", "STA 12+50", "STA 13+00", 1250),
        ("Station", "-0+020", "0+030", -20),
    ],
)
def test_a_chainage_may_count_from_a_post(tmp_path, heading, first, last, start):
    text = f"{heading},x,y,z\n{first},400000,300000,1\n{last},400030,300040,2\n"

    assert read(write(tmp_path, "way.csv", text)).start == start


def test_the_alignments_of_one_table_stay_apart(tmp_path):
    rows = "Up,0,0,1\nUp,300,400,2\nDown,10,0,1\nDown,610,800,2\n"

    named, _ = read_alignments(write(tmp_path, "a.csv", f"Track,x,y,z\n{rows}"), GRID)
    _, (doubt,) = read_alignments(write(tmp_path, "b.csv", f"Remark,x,y,z\n{rows}"), GRID)

    assert {each.name: each.length for each in named} == {"Up": 500, "Down": 1000}
    assert "doubles back 500.0 m along" in str(doubt)


def test_x_and_y_may_be_degrees_but_not_swapped(tmp_path):
    found = read(write(tmp_path, "way.csv", "X,Y,Z\n-2,53,\n-2,53.001,\n"))

    assert (found.length, found.has_levels) == (pytest.approx(111.24, abs=0.02), False)
    with pytest.raises(LithospanError, match="which is the longitude"):
        read(write(tmp_path, "way.csv", "lon,lat\n53,-2\n53.001,-2\n"))


def test_pieces_of_a_line_are_joined_and_others_can_be_told_apart(tmp_path):
    a, b, c = ([EASTING - 30 * n, NORTHING - 40 * n, 5 + n, 50 * n] for n in range(3))
    apart = [[0, 0, 0], [900, 0, 0]]
    lines = [
        {"type": "LineString", "coordinates": each} for each in ([a, b], [c, b], [a, a], apart)
    ]
    text = json.dumps({"type": "GeometryCollection", "geometries": lines})

    found, (doubt,) = read_alignments(write(tmp_path, "way.geojson", text), GRID)

    assert {each.name for each in found} == {"way (1)", "way (2)"}
    assert [a[:3], b[:3], c[:3]] in [each.points.tolist() for each in found]
    assert "levels are all 0" in str(doubt)
