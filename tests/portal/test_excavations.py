"""Excavations in a project: 2 m of CLAY, 3 m of SAND and ROCK, under level 50."""

import io
import json
import zipfile

import ezdxf
import pytest
from python_calamine import CalamineWorkbook

from geomodel import read_excavation
from geomodel.excavation.files import as_toml
from tests.pits import METRO, PROPPED, described, small
from tests.portal.shapes import shape
from tests.samples import EASTING, FLAT_SITE, NORTHING, write

SHALLOW = {"depth": 4, "wall": {"kind": "diaphragm_wall", "toe_depth": 6}, "name": "Basement"}


@pytest.fixture
def pit(api, worker):
    worker.take({"site.csv": FLAT_SITE})
    response = api.post("excavations/", {"definition": described(**SHALLOW)})
    assert response.status_code == 201, response.json()
    assert {job["state"] for job in worker.drain()} == {"succeeded"}
    return api.rows("excavations/")[0]


def saved(response):
    return b"".join(response.streaming_content)


def members(api, pit):
    return {e["name"]: e["global_id"] for e in api.rows(f"assets/{pit['asset']}/elements/")}


def test_a_pit_is_published_as_members_and_dug_ground_with_their_steps(api, pit):
    layers = {layer["kind"]: layer for layer in api.rows("layers/")}
    survey = api.get(f"excavations/{pit['id']}/survey/").json()
    book = CalamineWorkbook.from_filelike(
        io.BytesIO(saved(api.get(f"excavations/{pit['id']}/quantities/")))
    )

    assert pit["steps"] == [
        "Wall in place",
        "Stage 1: dug to 3 m",
        "Stage 1: level 1 in place",
        "Stage 2: dug to 4 m",
    ]
    assert [pit["built"][members(api, pit)[name]] for name in ("Panel 1", "L1 strut 1")] == [0, 2]
    assert sorted(pit["dug"].values()) == [1, 1, 3]
    assert layers["dug"]["feature_count"] == layers["strata"]["feature_count"] + 3
    soil = [[1, 3, "CLAY", 576], [1, 3, "SAND", 288], [2, 4, "SAND", 288]]
    assert [[*each.values()] for each in survey["soil"]] == soil
    assert book.get_sheet_by_name("Soil").to_python()[1:] == soil


def test_a_sensor_stays_on_its_member_when_the_pit_is_changed_and_renamed(api, worker, pit):
    strut = members(api, pit)["L1 strut 2"]
    on_strut = {"code": "S1", "kind": "strain", "asset": pit["asset"], "element": strut}
    assert api.post("sensors/", on_strut).status_code == 201

    changed = pit["definition"] | {"name": "Car park", "levels": [PROPPED | {"depth": 1}]}
    api.patch(f"excavations/{pit['id']}/", {"definition": changed})
    worker.drain()

    (asset,) = api.rows("assets/")
    assert (asset["name"], asset["version"]["number"]) == ("Car park", 2)
    assert members(api, pit)["L1 strut 2"] == api.rows("sensors/")[0]["element"] == strut


def test_a_corridor_through_the_wall_is_a_clash_and_a_section_shows_the_supports(api, pit):
    line = shape("LineString", (10, 47), (90, 47))
    model = api.rows("ground-models/")[0]["id"]
    api.post("corridors/", {"name": "Sewer", "line": line, "depth_m": 4.5, "width_m": 1})

    (clash,) = api.get(f"excavations/{pit['id']}/survey/").json()["problems"]
    drawing = saved(api.post(f"ground-models/{model}/section/", {"line": line, "format": "dxf"}))

    assert (clash["where"], clash["message"]) == ("Panel 6, Panel 16", "Clashes with Sewer.")
    cut = ezdxf.read(io.StringIO(drawing.decode())).modelspace().query('*[layer=="Structures"]')
    assert len(cut) >= 2 + 2 + 3


def test_a_drawn_outline_gives_a_pit_in_that_place_and_a_refusal_names_the_field(api, worker):
    worker.take({"site.csv": FLAT_SITE})
    api.patch("ground-settings/", {"base_level": 30})
    worker.drain()
    outline = shape("Polygon", (20, 20), (44, 38), (35, 50), (11, 32))

    definition = api.post("excavations/draft/", {"outline": outline}).json()["definition"]
    preview = api.post("excavations/preview/", {"definition": definition}).json()
    refusal = api.post("excavations/", {"definition": definition | {"depth": 12}})

    assert definition["outline"] == [[0, 0], [30, 0], [30, 15], [0, 15]]
    assert definition["position"]["x"] == pytest.approx(EASTING + 20, abs=0.02)
    assert definition["position"]["y"] == pytest.approx(NORTHING + 20, abs=0.02)
    assert (len(preview["faces"]), "L1 strut 1" in preview["members"]) == (2, True)
    assert [*refusal.json()["invalid"]] == ["definition.wall.toe_depth"]
    assert api.rows("excavations/") == []


def test_it_goes_out_in_each_format_and_its_ifc_comes_back_as_itself(api, worker, pit):
    files = {}
    for form in ("toml", "ifc", "multipatch", "inp"):
        api.post(f"excavations/{pit['id']}/exports/", {"format": form, "ground": True, "size_m": 4})
        files[form] = saved(api.get(worker.drain()[0]["made"]["download"]))

    again = worker.take({"out.ifc": files["ifc"]})
    other = worker.take({"other.toml": as_toml(small(**SHALLOW | {"name": "Shaft"}))})

    assert sorted(zipfile.ZipFile(io.BytesIO(files["inp"])).namelist()) == [
        "Basement.inp",
        "Basement_materials.csv",
    ]
    assert b"IFCGEOTECHNICALSTRATUM" in files["ifc"]
    assert (again["message"], other["message"]) == (
        "Changed the excavation Basement.",
        "Added the excavation Shaft.",
    )
    assert api.rows("excavations/")[0]["definition"] == pit["definition"]
    assert len(api.rows(f"exports/?subject={pit['revision']}")) == 4


def test_the_cut_follows_the_ground_and_goes_with_the_pit(api, worker, pit):
    def dug():
        return [layer["id"] for layer in api.rows("layers/") if layer["kind"] == "dug"]

    first = dug()
    api.patch("ground-settings/", {"base_level": 30})
    worker.drain()
    second = dug()
    api.delete(f"excavations/{pit['id']}/")
    worker.drain()

    assert len(second) == 1
    assert second != first
    assert (dug(), api.rows("assets/")) == ([], [])


def test_the_command_line_measures_converts_and_meshes_the_example(run, tmp_path):
    run("model site.csv --crs 27700 --base 25 --out m.lsgm")
    write(tmp_path, "metro.toml", METRO.read_text())
    write(tmp_path, "bad.toml", METRO.read_text().replace("toe_depth = 19", "toe_dept = 19"))

    def result(line):
        status, out, errors = run(f"{line} --json")
        assert status == 0, errors
        return json.loads(out)

    survey = result("excavation metro.toml --ground m.lsgm --out q.xlsx")
    tiles = result("convert metro.toml --ground m.lsgm --to 3dtiles --out tiles")
    result("convert metro.toml --at -1.5,52,80 --turn 30 --to ifc --out m.ifc")
    result("convert m.ifc --to toml --out back.toml")
    mesh = result("convert metro.toml --ground m.lsgm --to fe-mesh --out m.vtu --size 4")
    status, _, errors = run("convert bad.toml --to glb --out a.glb")

    assert sum(each["volume_m3"] for each in survey["soil"]) == pytest.approx(60 * 20 * 14)
    assert tiles["converted"] == mesh["converted"] + 3
    back = read_excavation(tmp_path / "back.toml")
    assert (back.position.crs, back.position.level) == ("EPSG:32630", 80)
    assert back.model_copy(update={"position": None}) == read_excavation(METRO)
    assert all(u["volume_m3"] == pytest.approx(u["model_volume_m3"]) for u in mesh["units"])
    assert "no design check" in run("excavation metro.toml")[1]
    assert status == 2
    assert "bad.toml: wall.toe_dept: There is no such key. Did you mean 'toe_depth'?" in errors
