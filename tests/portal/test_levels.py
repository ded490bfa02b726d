import json
import zipfile

import pytest

from tests.houses import house
from tests.ifc_text import guid
from tests.readback import read_multipatch
from tests.samples import write


@pytest.fixture
def asset(api, worker):
    worker.take({"house.ifc": house()}, at="-2,52.6,50")
    return f"assets/{api.rows('assets/')[0]['id']}/"


def content(response):
    return b"".join(response.streaming_content)


def verdict_on(api, name):
    (levels,) = api.rows("levels/")
    (found,) = api.get(f"levels/{levels['id']}/verdicts/", {"global_id": guid(name)}).json()
    return found["is_external"], found["decided_by"]


def test_an_upload_is_followed_by_its_levels_and_its_check(api, asset):
    (levels,) = api.rows("levels/")

    findings = {each["code"]: each for each in api.get(f"levels/{levels['id']}/findings/").json()}
    block, shell, *_, whole = levels["levels"][1:]
    assert [each["elements"] for each in levels["levels"]] == [1, 1, 6, 9, 16]
    assert block["saved_of_whole"] == 1 - block["shp_bytes"] / whole["shp_bytes"]
    assert block["saved_of_next"] == 1 - block["shp_bytes"] / shell["shp_bytes"]
    assert json.loads(content(api.get(levels["tileset_url"])))["root"]["refine"] == "REPLACE"
    assert {api.get(each["tileset_url"]).status_code for each in levels["levels"]} == {200}
    assert findings["slab_type_wrong"]["global_ids"] == [guid("roof")]
    assert "position" not in findings


def test_an_editors_verdict_outlasts_a_new_version_and_can_be_taken_back(api, worker, asset):
    api.post(f"{asset}simplify/", {"external": {guid("partition"): True}})
    worker.drain()
    legend = api.post("elements/colours/", {"field": "property:Verdict"}).json()["entries"]
    assert {each["text"]: each["count"] for each in legend} == {"External": 14, "Internal": 2}

    worker.take({"house.ifc": house()})
    assert verdict_on(api, "partition") == (True, "editor")

    api.post(f"{asset}simplify/", {"external": {guid("partition"): None}})
    worker.drain()
    assert verdict_on(api, "partition") == (False, "geometry")


def test_a_verdict_on_an_element_that_it_lacks_is_refused(api, asset):
    answer = api.post(f"{asset}simplify/", {"external": {"nobody": True}})

    assert answer.json()["invalid"] == {"external": "It has no element nobody."}


def test_a_level_is_exported(api, worker, asset, tmp_path):
    api.post(f"{asset}exports/", {"format": "shapefile", "lod": 1})
    api.post(f"{asset}exports/", {"format": "cityjson", "lod": 2, "out_crs": "27700"})

    shapes, city = (content(api.get(job["made"]["download"])) for job in worker.drain())

    zipfile.ZipFile(write(tmp_path, "a.zip", shapes)).extractall(tmp_path)
    assert read_multipatch(tmp_path / "house-lod1.shp")[0].volume == pytest.approx(372, rel=2e-3)
    assert json.loads(city)["CityObjects"][guid("house")]["geometry"][0]["lod"] == "2"


@pytest.mark.parametrize(
    "target",
    [
        "3dtiles tiles",
        "glb a.glb",
        "multipatch a.gdb",
        "citygml a.gml",
        "citygml2 a.gml",
        "cityjson a.json",
        "ifc b.ifc",
        "dxf a.dxf",
    ],
)
@pytest.mark.parametrize(("level", "count"), [(0, 1), (2, 6)])
def test_the_command_writes_a_level_in_every_format(run, tmp_path, target, level, count):
    write(tmp_path, "house.ifc", house())
    to, out = target.split()

    status, printed, _ = run(f"convert house.ifc --to {to} --out {out} --lod {level} --json")

    assert (status, json.loads(printed)["converted"]) == (0, count)
    assert (tmp_path / out).exists()


def test_the_command_measures_the_levels(run, tmp_path):
    write(tmp_path, "house.ifc", house())

    found = json.loads(run("levels house.ifc --json")[1])

    assert {"role": "wall", "external": 8, "count": 9} in found["roles"]
    assert "No slab type on 1 element" in run("levels house.ifc")[1]
    assert run("convert house.ifc --to glb --out a.glb --far")[0] == 2
