"""Questions to the ground model, its settings and its versions."""

import numpy as np
import pytest

from tests.portal.shapes import shape
from tests.samples import FLAT_SITE, PLACED_IFC, geotiff

DEEP_CLAY = "id,x,y,z,top,base,unit\nBH6,400020,300020,50,0,4,CLAY\nBH6,,,,4,9,ROCK\n"


TRIANGLE = shape("Polygon", (0, 0), (20, 0), (20, 10))


@pytest.fixture
def ask(api, worker):
    worker.take({"site.csv": FLAT_SITE})
    return lambda what, **body: api.post(
        f"ground-models/{api.rows('ground-models/')[0]['id']}/{what}/", body
    )


def volumes(api):
    return {stratum["name"]: stratum["volume_m3"] for stratum in api.rows("strata/")}


def test_the_model_answers_for_a_point_a_line_a_level_and_an_outline(ask):
    hole = ask("log", point=shape("Point", (30, 30))).json()
    fence = ask("fence", line=shape("LineString", (0, 9), (50, 9))).json()
    dug = ask("volumes", outline=TRIANGLE, above=47).json()

    assert [(i["unit"], i["top"], i["probability"]) for i in hole["intervals"]] == [
        ("CLAY", 0, 1), ("SAND", 2, 1), ("ROCK", 5, 1),
    ]  # fmt: skip
    assert [np.ptp(face["triangles"][2::3]) for face in fence] == pytest.approx([2, 3, 5], abs=0.01)
    assert max(fence[0]["triangles"][2::3]) == pytest.approx(hole["height_m"], abs=0.01)
    assert [face["unit"] for face in ask("slice", level=46).json()] == ["SAND"]
    assert [v["volume_m3"] for v in dug["volumes"]] == pytest.approx([200, 100, 0], abs=0.1)


def test_a_section_shows_the_structures_that_it_cuts(ask, worker):
    worker.take({"Footbridge.ifc": PLACED_IFC})

    def drawn(x):
        return ask("section", line=shape("LineString", (x, -4), (x, 50)), format="svg").getvalue()

    assert (b"Footbridge" in drawn(5), b"Footbridge" in drawn(15)) == (True, False)
    assert ask("map", of="top", unit="SAND", format="tif").getvalue().startswith(b"II*")


def test_a_question_that_misses_the_model_is_refused(ask):
    refusal = ask("section", line=shape("LineString", (900, 0), (999, 0)), format="pdf")

    assert (refusal.status_code, "does not cross" in refusal.json()["message"]) == (400, True)


def test_the_settings_rebuild_the_model(ask, api, worker):
    api.patch("ground-settings/", {"method": "kriging", "outline": TRIANGLE, "base_level": 44})
    worker.drain()

    (model,) = api.rows("ground-models/")
    trust = api.get(f"ground-models/{model['id']}/trust/").json()
    assert volumes(api) == pytest.approx({"CLAY": 200, "SAND": 300, "ROCK": 100}, abs=0.1)
    assert (trust["weights"], len(trust["validation"]["holes"])) == ({"kriging": 1}, 5)


def test_a_base_or_a_terrain_that_cannot_be_used_is_reported_and_left_out(
    ask, api, worker, tmp_path
):
    before = volumes(api)
    api.patch("ground-settings/", {"base_level": 99})

    worker.take({"dem.tif": geotiff(tmp_path, np.ones((2, 2)), corner=(1e5, 1e5)).read_bytes()})

    report = api.get(f"jobs/{api.rows('jobs/?kind=ground')[0]['id']}/").json()
    assert [p["message"][-15:] for p in report["problems"]] == [
        "ilt without it.",
        "xtent and base.",
    ]
    assert volumes(api) == before


def test_an_earlier_version_is_published_again_after_its_tiles_are_gone(ask, api, worker, project):
    before = volumes(api)
    worker.take({"more.csv": DEEP_CLAY})
    second, first = api.rows("ground-versions/")
    changes = {each["unit"]: each["change_m3"] for each in second["volumes"]}
    assert changes == pytest.approx({n: v - before[n] for n, v in volumes(api).items()}, abs=0.01)
    assert changes["CLAY"] > 1000
    project.layers.filter(is_current=False).update(expires_at="2000-01-01T00:00Z")
    worker.take({"more.csv": DEEP_CLAY.replace("BH6,400020", "BH6,400030")})

    api.post(f"ground-versions/{first['id']}/publish/")
    worker.drain()

    assert volumes(api) == before
    assert [(v["number"], v["repeats"]) for v in api.rows("ground-versions/")][:2] == [
        (4, 1),
        (3, None),
    ]
    assert sorted(layer["kind"] for layer in api.rows("layers/")) == [
        "boreholes",
        "contacts",
        "strata",
    ]
