"""The commands on voxels, zones, corridors and exchange, from one model."""

import json

import ifcopenshell
import pytest

from tests.samples import write

ROUTE = "x,y,z\n400000,300050,45\n400100,300050,45\n"


@pytest.fixture
def result(run):
    """Runs a command with --json, beside a model of the square from level 50 to 40."""
    square = "400000,300000;400100,300000;400100,300100;400000,300100"
    run(f"model site.csv --crs 27700 --base 40 --outline {square} --out m.lsgm")

    def result(line):
        status, out, errors = run(f"{line} --json")
        assert status == 0, errors
        return json.loads(out)

    return result


def volumes(rows):
    return {row["name"]: round(row["volume_m3"]) for row in rows if row["volume_m3"]}


def test_geology_goes_out_as_ifc_and_from_there_to_citygml_and_voxels(result, run, tmp_path):
    result("convert m.lsgm --to ifc --out g.ifc --schema ifc4")
    result("convert g.ifc --to citygml --out g.gml")
    write(tmp_path, "points.csv", "id,x,y\nP,400010,300010\n")

    voxels = result("convert g.ifc --to vtk --out g.vti --cell 10,1")

    assert ifcopenshell.open(tmp_path / "g.ifc").schema == "IFC4"
    assert (tmp_path / "g.gml").read_text().count("<geo:Stratum ") == 3
    assert volumes(voxels["units"]) == {"CLAY": 20_000, "SAND": 30_000, "ROCK": 50_000}
    assert run("probe g.ifc points.csv")[1].split()[1:] == [
        "P,0.0,2.0,CLAY",
        "P,2.0,5.0,SAND",
        "P,5.0,10.0,ROCK",
    ]


def test_zones_come_as_a_table_a_plan_and_voxels(result, tmp_path):
    tank = {
        "name": "Tank",
        "kind": "void",
        "shape": {"low": [400_000, 300_000, 46], "high": [400_010, 300_010, 48]},
    }
    recipe = {"cell": [10, 1], "inclusions": [tank], "zones": [{"name": "Sand", "units": ["SAND"]}]}
    write(tmp_path, "rules.json", json.dumps(recipe))

    zones = result("zones m.lsgm rules.json --depth 3 --out plan.pdf --out zones.vtu")["zones"]

    assert (zones[0]["area_m2"], zones[0]["volume_m3"]) == pytest.approx((9900, 29_800))
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")
    assert b'Name="zone Sand"' in (tmp_path / "zones.vtu").read_bytes()


def test_a_corridor_is_listed_and_written(result, tmp_path):
    write(tmp_path, "route.csv", ROUTE)

    found = result(
        "corridor m.lsgm route.csv --section rectangle:4x3 --depth 6 --out faces.csv --out way.vtu"
    )

    assert volumes(found["units"]) == {"SAND": 800, "ROCK": 400}
    assert [each["shares"] for each in found["stretches"]] == [{"SAND": 0.667, "ROCK": 0.333}]
    assert (tmp_path / "faces.csv").read_text().splitlines()[1].endswith(",44.0,3.0,8.0,4.0")


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("convert m.lsgm --to vtk --out a.vtk", "must end in .vti or .vtu"),
        ("convert m.lsgm --to vtk --out a.vti --cell 0.01", "would fit"),
        ("convert m.lsgm --to dxf --out a.dxf --split 5", "Only IFC"),
        ("convert a.ifc --to ifc --out a.ifc", "would replace its input"),
        ("corridor m.lsgm route.csv --section oval:3", "'oval' is no section"),
        ("corridor m.lsgm route.csv --section horseshoe:3", "a width and a height"),
        (
            "volumes m.lsgm --outline 500000,300000;500009,300000;500009,300009",
            "not over the model",
        ),
        ("foundations a.ifc a.ifc", "this is a structure"),
    ],
)
def test_what_cannot_be_used_is_refused_with_its_cause(result, run, tmp_path, line, says):
    write(tmp_path, "route.csv", ROUTE)

    status, out, errors = run(line)

    assert (status, out, says in errors) == (2, "", True)
