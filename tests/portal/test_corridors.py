"""Corridors and foundations in a project's ground, and that ground going out and coming in."""

import io
import json
import zipfile

import numpy as np
import pytest

from geomodel import write_scene
from geomodel.core.colour import Colour
from geomodel.core.placement import Placement
from geomodel.core.shapes import Sweep
from geomodel.ifc.authoring import IfcAuthor
from geomodel.ifc.solids import Material
from tests.ground_sites import varied_model
from tests.portal.shapes import shape
from tests.samples import EASTING, FLAT_SITE, NORTHING

BOX = {"name": "Subway", "shape": "rectangle", "width_m": 4, "height_m": 3}
LINE = shape("LineString", (10, 10), (40, 50), (90, 50))


@pytest.fixture
def site(worker):
    worker.take({"site.csv": FLAT_SITE})


def dug(api, corridor):
    found = api.get(f"corridors/{corridor['id']}/geology/").json()["volumes"]
    return {each["unit"]: round(each["volume_m3"]) for each in found}


def ask(api, what, **body):
    return api.post(f"ground-models/{api.rows('ground-models/')[0]['id']}/{what}/", body)


def ifc_of(tmp_path, bodies, placement):
    author = IfcAuthor("Model", "", placement)
    place = author.place("IfcSite", "Site", author.project)
    for (ifc_class, name), sweep in bodies.items():
        author.element(ifc_class, name, place, [(sweep, Material("Grey", Colour(0.5, 0.5, 0.5)))])
    author.write(tmp_path / "model.ifc")
    return {"model.ifc": (tmp_path / "model.ifc").read_bytes()}


def test_a_drawn_corridor_has_its_volumes_and_follows_its_edits(api, site):
    corridor = api.post("corridors/", {**BOX, "line": LINE, "depth_m": 6}).json()
    before = dug(api, corridor)

    edited = api.patch(f"corridors/{corridor['id']}/", {"levels": [47, 45]}).json()

    assert (corridor["levels"], edited["levels"]) == (
        [44] * 3,
        pytest.approx([47, 46, 45], abs=0.01),
    )
    assert before == {"SAND": 800, "ROCK": 400}
    assert dug(api, corridor) == {"CLAY": 400, "SAND": 800}
    assert [f["unit"] for f in api.get(f"corridors/{corridor['id']}/faces/").json()][:2] == [
        "CLAY",
        "SAND",
    ]
    for form, start in {"pdf": b"%PDF", "csv": b"\xef\xbb\xbfchainage"}.items():
        assert (
            api.post(f"corridors/{corridor['id']}/section/", {"format": form})
            .getvalue()
            .startswith(start)
        )


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "one for each point"),
        ({"levels": [0, 900]}, "steeper"),
        ({"levels": [1, 1], "height_m": None}, "a width and a height"),
    ],
)
def test_an_unusable_corridor_is_refused(api, values, words):
    assert words in api.post("corridors/", {**BOX, "line": LINE, **values}).json()["message"]


def test_an_alignment_is_imported_and_refines_the_voxels(api, site, worker):
    api.patch("voxel-settings/", {"is_wanted": True, "width_m": 10, "height_m": 1})
    table = "chainage,x,y,z\n500,400000,300050,45\n600,400100,300050,45\n"
    worker.take({"Main.csv": table}, kind="alignment")
    flat = worker.take({"plan.geojson": json.dumps(LINE)}, kind="alignment")

    (main, plan), (voxels,) = api.rows("corridors/"), api.rows("voxel-models/")

    assert (main["name"], main["start_chainage_m"], plan["levels"]) == ("Main", 500, [40] * 3)
    assert dug(api, main) == {"SAND": 1414, "ROCK": 1414}
    assert "no levels" in flat["problems"][0]["message"]
    assert voxels["smallest_cell"][0] < 1.2


def test_the_piles_of_a_structure_know_what_they_bear_on(api, site, worker, tmp_path):
    bodies = {
        ("IfcBeam", "Deck"): Sweep.box((0, 30), (0, 5), (55, 56)),
        ("IfcPile", "P1"): Sweep(0.4, (5, 5, 44), (5, 5, 49.5)),
        ("IfcSlab", "Pad footing"): Sweep.box((20, 24), (0, 4), (47, 48.5)),
    }
    worker.take(ifc_of(tmp_path, bodies, Placement("EPSG:27700", (EASTING, NORTHING, 0))))

    pile, pad = ask(api, "foundations", asset=api.rows("assets/")[0]["id"]).json()

    assert [(p["unit"], p["length_m"]) for p in pile["passes"]] == [
        ("CLAY", 1.5),
        ("SAND", 3),
        ("ROCK", 1),
    ]
    assert (pile["name"], pile["bears_on"]) == ("P1", {"ROCK": 1})
    assert (pad["bears_on"], pad["left_below_m"]) == ({"SAND": 1}, 2)


@pytest.mark.parametrize(
    ("asked", "names"),
    [
        (
            {"format": "citygml"},
            {"ground.gml", "lithospan-geology.xsd", "lithospan-geology-codes.xml"},
        ),
        ({"format": "ifc4", "split_mb": 0.3}, {"ground_1.ifc", "ground_2.ifc"}),
    ],
)
def test_the_ground_is_exported_on_request(api, site, worker, asked, names):
    ask(api, "exports", **asked)

    (job,) = worker.drain()

    assert names <= {
        *zipfile.ZipFile(io.BytesIO(api.get(job["made"]["download"]).getvalue())).namelist()
    }


def test_dropped_geology_is_the_ground_until_the_boreholes_are_wanted_again(api, worker, tmp_path):
    write_scene(varied_model().whole_scene(), "ifc", tmp_path / "ground.ifc")
    job = worker.take({"ground.ifc": (tmp_path / "ground.ifc").read_bytes()})
    alone = [stratum["name"] for stratum in api.rows("strata/")]
    worker.take({"site.csv": FLAT_SITE})

    log = ask(api, "log", point=shape("Point", (50, 50))).json()["intervals"]
    section = ask(api, "section", line=LINE, format="svg").getvalue()

    assert (job["kind"], api.rows("assets/"), sorted(alone)) == (
        "geology",
        [],
        ["CLAY", "R&ß<", "VOID"],
    )
    assert [(each["base"], each["kind"]) for each in log] == [
        (5, "bed"),
        (8, "bed"),
        (9, "cavity"),
        (20, "bed"),
    ]
    assert (b"BH5" in section, b"Imported geology" in section) == (True, True)
    assert (
        api.get(f"ground-models/{api.rows('ground-models/')[0]['id']}/trust/").json()["weights"]
        == {}
    )
    api.patch("ground-settings/", {"imported_from": ""})
    worker.drain()
    assert [stratum["name"] for stratum in api.rows("strata/")] == ["CLAY", "SAND", "ROCK"]


def test_a_structure_that_was_placed_by_hand_becomes_the_ground_there(api, worker, tmp_path):
    bodies = {("IfcBuildingElementProxy", "Till"): Sweep.box((0, 40), (0, 40), (-8, 0))}
    longitude, latitude = shape("Point", (0, 0))["coordinates"]
    job = worker.take(ifc_of(tmp_path, bodies, Placement()), at=f"{longitude},{latitude},50")

    api.post(f"jobs/{job['id']}/retry/", {"kind": "geology"})
    worker.drain()

    (till,) = api.rows("strata/")
    assert (api.rows("assets/"), till["top_level"]) == ([], 50)
    assert till["volume_m3"] == pytest.approx(12_800, rel=0.002)
    assert np.min(till["outline"]["coordinates"][0][0], axis=0) == pytest.approx(
        [longitude, latitude]
    )
