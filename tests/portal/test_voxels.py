"""Voxels, their regions and their zones."""

import base64
import csv
import io
import zipfile

import numpy as np
import pyproj
import pytest

from geomodel.core.geoid import geoid_height
from tests.portal.shapes import CAVE, shape
from tests.samples import EASTING, FLAT_SITE, NORTHING

TESTS = "id,test depth,SPT N\n" + "".join(
    f"BH{n},{d},{8 * d}\n" for n in range(1, 6) for d in (2.5, 3.5, 4.5)
)
DENSE = [{"name": "Dense", "conditions": [{"property": "spt_n", "least": 30}], "units": ["SAND"]}]


@pytest.fixture
def ask(api, worker):
    """The site's square from level 50 to 40, in cells of 10 by 1 m."""
    worker.take({"site.csv": FLAT_SITE, "tests.csv": TESTS})
    api.patch("ground-settings/", {"margin_m": 1, "base_level": 40})
    api.patch("voxel-settings/", {"is_wanted": True, "width_m": 10, "height_m": 1})
    worker.drain()
    return lambda what, **body: api.post(
        f"voxel-models/{api.rows('voxel-models/')[0]['id']}/{what}/", body
    )


def volumes(api):
    return {each["unit"]: each["volume_m3"] for each in api.rows("voxel-models/")[0]["units"]}


def faces(view):
    return np.frombuffer(base64.b64decode(view["faces"]), "<u2").reshape(-1, 6)


def test_a_voxel_has_its_unit_and_its_values(api, ask):
    voxel = ask("voxel", point=shape("Point", (33, 47)), level=46.4).json()

    assert volumes(api) == {"CLAY": 20_000, "SAND": 30_000, "ROCK": 50_000}
    assert (voxel["unit"], voxel["depth"], voxel["probability"]) == ("SAND", 3.5, 1)
    assert voxel["middle"] == [EASTING + 35, NORTHING + 45, 46.5]
    assert [(p["name"], round(p["value"])) for p in voxel["properties"]] == [("spt_n", 28)]
    assert ask("voxel", number=voxel["number"]).json() == voxel
    assert ask("voxel", number=1000).status_code == 400


def test_a_view_is_sliced_filtered_and_placed_on_the_globe(ask):
    box = {"low": [EASTING, NORTHING, 0], "high": [EASTING + 20, NORTHING + 10, 99]}

    view = ask("view", colour_by="value", property="spt_n", least=25, **box).json()

    west = faces(view)[faces(view)[:, 4] == 0]
    x, y, z = view["grids"][0]["origin"] + west[0, 1:4] * view["grids"][0]["cell"]
    corner = np.array([1, x, y, z, x * x, x * y, y * y, x * z, y * z]) @ view["bend"]
    *degrees, height = pyproj.Transformer.from_crs(4978, 4979, always_xy=True).transform(*corner)
    assert np.bincount(faces(view)[:, 4]).tolist() == [2, 2, 4, 4, 2, 2]
    assert degrees == pytest.approx(shape("Point", (0, 0))["coordinates"], abs=1e-7)
    assert height - geoid_height(*degrees) == pytest.approx(45, abs=0.001)
    assert not faces(
        ask("view", colour_by="unit", hidden_units=["CLAY", "SAND", "ROCK"]).json()
    ).size


def test_a_marked_void_survives_a_rebuild_and_goes_when_deleted(api, ask, worker):
    cave = api.post("regions/", CAVE | {"properties": {"SPT N": 0}}).json()
    worker.drain()
    before = api.rows("voxel-models/")[0]["id"]
    api.patch(f"boreholes/{api.rows('boreholes/')[0]['id']}/", {"remarks": "Checked"})
    api.patch("ground-settings/", {"method": "idw"})
    worker.drain()

    voxel = ask("voxel", point=CAVE["centre"], level=47).json()
    assert api.rows("voxel-models/")[0]["id"] != before
    assert volumes(api)["Cave"] == pytest.approx(33.5, rel=0.1)
    assert (voxel["unit"], voxel["properties"][0]["value"]) == ("Cave", 0)
    api.delete(f"regions/{cave['id']}/")
    worker.drain()
    assert "Cave" not in volumes(api)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"shape": "prism"}, "A prism needs this"),
        ({"kind": "refinement"}, "A refinement needs this"),
        ({"top_level": 10}, "above the base"),
        ({"properties": {"Cohesion (psf)": 3}}, "Cohesion is in 'kPa'"),
    ],
)
def test_an_unusable_region_is_refused(api, change, words):
    assert words in api.post("regions/", CAVE | change).json()["message"]


def test_zones_are_saved_without_a_rebuild_and_can_be_tried_first(api, ask, worker):
    tried = ask("zoning", depth_m=1, zones=[{"name": "Top", "to_depth": 2}]).json()["zones"]
    api.patch("voxel-settings/", {"zones": DENSE})

    saved = ask("zoning", depth_m=4.2).json()["zones"]

    assert worker.drain() == []
    assert (tried[0]["area_m2"], tried[0]["volume_m3"]) == (10_000, 20_000)
    assert [(z["name"], z["area_m2"], z["volume_m3"]) for z in saved] == [
        ("Dense", 10_000, 10_000), ("Not enough data", 0, 0), ("In no zone", 0, 90_000),
    ]  # fmt: skip
    assert b"10,000 m" in ask("plan", depth_m=4.2, format="svg").getvalue()
    assert api.patch("voxel-settings/", {"zones": [{"units": []}]}).status_code == 400


def test_too_fine_a_grid_is_refused_at_once_and_changes_nothing(api, ask, worker):
    refusal = api.patch("voxel-settings/", {"width_m": 0.05, "height_m": 0.05})

    assert (refusal.status_code, "would fit" in refusal.json()["message"]) == (413, True)
    assert (api.get("voxel-settings/").json()["width_m"], worker.drain()) == (10, [])


def test_a_setting_for_a_unit_that_has_gone_is_reported(api, ask, worker):
    api.patch("voxel-settings/", {"only": "SAND"})
    api.post("coding-rules/", {"rules": [{"unit": "GRIT", "logged": ["SAND"]}]})

    last = worker.drain()[-1]

    assert "no 'SAND' any more" in last["problems"][0]["message"]
    assert volumes(api)["GRIT"] == 30_000


def test_an_export_has_the_zones_and_the_files_go_with_the_voxels(
    api, ask, worker, settings, django_capture_on_commit_callbacks
):
    api.patch("voxel-settings/", {"zones": DENSE})
    ask("exports", format="csv")
    (job,) = worker.drain()
    api.patch("voxel-settings/", {"is_wanted": False})
    with django_capture_on_commit_callbacks(execute=True):
        worker.drain()

    text = zipfile.ZipFile(io.BytesIO(api.get(job["made"]["download"]).getvalue())).read(
        "voxels.csv"
    )

    zones = [row["zone"] for row in csv.DictReader(text.decode("utf-8-sig").splitlines())]
    assert (len(zones), zones.count("Dense")) == (1000, 100)
    assert (api.rows("voxel-models/"), [*settings.MEDIA_ROOT.rglob("*.npy")]) == ([], [])
