import json
import subprocess
import sys

import pytest

from tests.readback import read_multipatch, read_tiles
from tests.samples import EASTING, FLAT_SITE, NORTHING, READINGS, ifc, write


def test_convert_to_tiles(run, tmp_path):
    status, out, _ = run("convert a.ifc --to 3dtiles --out tiles --json")

    assert status == 0
    assert [json.loads(out)[key] for key in ("elements", "converted", "skipped", "warnings")] == [
        2,
        2,
        [],
        [],
    ]
    assert sorted(shape.fields["name"] for shape in read_tiles(tmp_path / "tiles")) == [
        "Beam 1",
        "Slab 1",
    ]


def test_convert_at_a_position_writes_in_its_utm_zone(run, tmp_path):
    run("convert a.ifc --to multipatch --out a.shp --at -3,0,7")

    assert read_multipatch(tmp_path / "a.shp")[0].points.min(axis=0) == pytest.approx(
        [500_000, 0, 7]
    )
    assert "UTM_Zone_30N" in (tmp_path / "a.prj").read_text()


def test_convert_turns_about_an_anchor_and_writes_a_layer_for_each_class(run, tmp_path):
    place = "--at -3,0,7 --anchor 10,0,0 --turn 180"

    _, out, _ = run(f"convert a.ifc --to multipatch --out a.shp {place} --by-class")

    assert out == "Wrote 2 elements to a_Ifc*.shp.\n"
    assert read_multipatch(tmp_path / "a_IfcBeam.shp")[0].points.max(axis=0) == pytest.approx(
        [500_009.996, 0, 9], abs=1e-3
    )


def test_convert_puts_properties_into_plain_tiles(run, tmp_path):
    _, out, _ = run("convert a.ifc --to 3dtiles --out tiles --plain --properties --json")

    assert json.loads(out)["position_trust"] == "high"
    assert read_tiles(tmp_path / "tiles")[0].fields["Pset_BeamCommon_Span"] == 10
    assert b"meshopt" not in (tmp_path / "tiles/content/0.glb").read_bytes()


def test_boreholes_are_written_as_records_and_as_logs(run, tmp_path):
    for to in ("xlsx", "pdf"):
        assert run(f"boreholes site.csv --crs 27700 --hole BH2 --to {to} --out a.{to}")[0] == 0

    assert [h["id"] for h in json.loads(run("boreholes a.xlsx --json")[1])["boreholes"]] == ["BH2"]
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_a_site_without_codes_is_modelled_by_the_starting_rules_and_says_so(run, tmp_path):
    write(tmp_path, "raw.csv", FLAT_SITE.replace(",unit,", ",other,"))

    _, out, errors = run("model raw.csv --crs 27700 --out a.lsgm --json")

    assert [unit["name"] for unit in json.loads(out)["units"]] == ["CLAY", "SAND", "ROCK"]
    assert "starting rules" in errors


def test_rules_from_a_file_code_the_logs_and_bad_ones_are_refused(run, tmp_path):
    write(tmp_path, "rules.json", '[{"unit": "SOIL", "logged": ["CLAY", "SAND"]}]')
    write(tmp_path, "bad.json", '[{"unit": "SOIL", "colour": 1}]')

    assert "SOIL, ROCK" in run("boreholes site.csv --rules rules.json")[1]
    assert run("boreholes site.csv --rules bad.json")[0] == 2


def test_convert_warns_on_standard_error_of_a_file_with_no_position(run, tmp_path):
    write(tmp_path, "local.ifc", ifc())

    status, out, errors = run("convert local.ifc --to multipatch --out a.shp --json")

    assert (status, len(json.loads(out)["warnings"])) == (0, 2)
    assert "warning: local.ifc: The file does not say where" in errors


def test_boreholes_are_listed_with_null_for_what_is_lacking(run, tmp_path):
    write(tmp_path, "few.csv", "id,x,y\nA,1,2\n")

    result = json.loads(run("boreholes few.csv --json")[1])

    assert result["boreholes"][0].items() >= {("id", "A"), ("x", 1), ("ground_level", None)}
    assert result["problems"] == [
        {"severity": "warning", "where": "few.csv, row 2", "message": "A has no ground level."}
    ]


def test_boreholes_to_cylinders(run, tmp_path):
    _, out, _ = run("boreholes site.csv --crs 27700 --to multipatch --out holes.shp")

    assert out.splitlines()[1].split() == [
        "BH1",
        "400000",
        "300000",
        "50",
        "9",
        "CLAY,",
        "SAND,",
        "ROCK",
    ]
    assert len(read_multipatch(tmp_path / "holes.shp")) == 15


def test_a_model_converts_to_closed_solids_of_the_volumes_it_reports(run, tmp_path):
    built = json.loads(run("model site.csv --crs EPSG:27700 --out m.lsgm --json")[1])

    run("convert m.lsgm --to multipatch --out ground.shp")
    solids = read_multipatch(tmp_path / "ground.shp")

    assert all(s.is_closed and s.fields["IFC_CLASS"] == "IfcGeotechnicalStratum" for s in solids)
    assert [(s.fields["UNIT"], s.volume) for s in solids] == [
        (unit["name"], pytest.approx(unit["volume_m3"])) for unit in built["units"]
    ]
    assert len(read_multipatch(tmp_path / "ground_contacts.shp")) == 3


def test_a_model_gives_sections_maps_and_volumes(run, tmp_path):
    corners = [(EASTING + x, NORTHING + y) for x, y in ((0, 0), (20, 0), (20, 10))]
    shape = ";".join(f"{x},{y}" for x, y in corners)
    built = json.loads(
        run("model site.csv --crs 27700 --out m.lsgm --margin 1 --base 40 --json")[1]
    )

    dug = json.loads(run(f"volumes m.lsgm --outline {shape} --above 47 --json")[1])
    run(f"section m.lsgm --line {shape} --out a.svg --structure a.ifc --band SAND")
    run("map m.lsgm --unit SAND --of depth --out b.svg")

    assert built["units"][2]["volume_m3"] == pytest.approx(5 * 102**2)
    assert [unit["volume_m3"] for unit in dug["units"]] == pytest.approx([200, 100, 0])
    assert "90% interval" in (tmp_path / "a.svg").read_text()
    assert "Depth to SAND" in (tmp_path / "b.svg").read_text()


def test_probe_prints_csv_in_which_a_name_is_no_formula(run, tmp_path):
    write(tmp_path, "points.csv", f"id,x,y,depth\n=A1,{EASTING + 9},{NORTHING + 9},3\n")
    run("model site.csv --crs EPSG:27700 --out m.lsgm")

    assert (
        run("probe m.lsgm points.csv")[1]
        == "id,top,base,unit\n'=A1,0.0,2.0,CLAY\n'=A1,2.0,3.0,SAND\n"
    )


def test_readings_are_summarised(run):
    channels = json.loads(run("readings log.csv --timezone +01:00 --json")[1])["channels"]

    assert channels[1] == {
        "name": "Temp",
        "unit": "°C",
        "count": 2,
        "start": "2026-03-14T07:00:00+00:00",
        "end": "2026-03-14T07:00:02+00:00",
        "min": 4,
        "max": 4.25,
    }


def test_text_from_a_file_cannot_steer_the_terminal(run, tmp_path):
    write(tmp_path, "odd.csv", "id,x,y,note" + "s" * 200 + "\n[red]\x1b[2J,1,2\n")

    _, out, errors = run("boreholes odd.csv")

    assert "[red] [2J" in out
    assert "\x1b" not in out + errors


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("convert absent.ifc --to 3dtiles --out out", "no such file"),
        ("convert site.csv --to 3dtiles --out out", "not an IFC file"),
        ("convert a.ifc --to obj --out out", "not a format"),
        ("convert a.ifc --to 3dtiles --out a.ifc/out", "cannot be written"),
        ("convert a.ifc --to 3dtiles --out out --at 1,2", "not a position"),
        ("boreholes a.ifc", "no IfcBorehole"),
        ("boreholes site.csv --out out", "go together"),
        ("model site.csv --out out", "--crs"),
        ("model site.csv --crs 27700 --out site.csv", "would replace"),
        ("probe a.ifc site.csv", "not a ground model"),
        ("readings a.ifc", "not readings"),
        ("readings . ", "cannot be opened"),
        ("upload a.ifc --project nowhere", "not a project's address"),
        ("convert a.ifc", "Missing option"),
    ],
)
def test_what_cannot_be_used_ends_with_status_2_and_its_cause(run, tmp_path, line, says):
    status, out, errors = run(line)

    assert (status, out, says in errors) == (2, "", True)
    assert not (tmp_path / "out").exists()


def test_an_error_is_json_too_when_that_is_asked_for(run):
    assert json.loads(run("readings a.ifc --json")[1])["error"]["code"] == "wrong_kind_of_file"


def test_a_file_command_starts_without_django_or_the_ifc_kernel(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "portal.cli", "readings"]

    done = subprocess.run(
        [*command, write(tmp_path, "l", READINGS)], capture_output=True, text=True
    )

    assert [name in done.stderr for name in ("monitoring", "django", "ifcopenshell")] == [
        True,
        False,
        False,
    ]
