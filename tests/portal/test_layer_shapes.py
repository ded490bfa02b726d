import io

import numpy as np
import pytest
from PIL import Image

from portal.layers import shapes
from portal.layers.models import Layer
from tests.samples import FLAT_SITE, PLACED_IFC


@pytest.fixture
def layers(api, worker):
    worker.take({"site.csv": FLAT_SITE, "a.ifc": PLACED_IFC})
    return {row["kind"]: row for row in api.rows("layers/")}


@pytest.fixture
def box(api):
    def around_middle_hole(low, high):
        holes = sorted(api.rows("boreholes/"), key=lambda hole: hole["x"])
        longitude, latitude = holes[2]["location"]["coordinates"]
        place = {"longitude": longitude, "latitude": latitude, "height_m": holes[2]["height_m"]}
        return place | {"turn": 30, "low": low, "high": high}

    return around_middle_hole


def area(face):
    a, b, c = np.reshape(face["triangles"], (-1, 3, 3)).transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def test_a_box_gives_each_stratum_its_faces_in_its_colour(api, layers, box):
    asked = box([-10, -5, None], [10, 5, -3])

    faces = api.post(f"layers/{layers['strata']['id']}/cut/", asked).json()

    colours = {row["name"]: row["colour"] for row in api.rows("strata/")}
    front = {face["unit"]: area(face) for face in faces if face["normal"] == [0, -1, 0]}
    (top,) = (face for face in faces if face["normal"] == [0, 0, 1])
    assert (top["unit"], top["colour"], area(top)) == ("SAND", colours["SAND"], pytest.approx(200))
    assert front.keys() == {"SAND", "ROCK"}
    assert front["SAND"] == pytest.approx(20 * 2, rel=0.001)


def test_a_cut_borehole_says_which_interval_it_is(api, layers, box):
    asked = box([-9, -9, None], [9, 9, -1])

    (face,) = api.post(f"layers/{layers['boreholes']['id']}/cut/", asked).json()

    assert (face["unit"], face["top"]) == ("CLAY", 0)


@pytest.mark.parametrize(
    ("low", "high"), [([0, 0, 0], [1, 0, 1]), ([0, 0], [1, 1, 1]), (["NaN", 0, 0], [1, 1, 1])]
)
def test_what_is_no_box_is_refused(api, layers, box, low, high):
    assert api.post(f"layers/{layers['strata']['id']}/cut/", box(low, high)).status_code == 400


def test_a_layer_from_before_colours_were_kept_can_be_cut(api, layers, box):
    (shapes.folder_of(Layer.objects.get(kind="strata")) / "colours.json").unlink()

    faces = api.post(f"layers/{layers['strata']['id']}/cut/", box([None] * 3, [None, None, -1]))

    assert [face["unit"] for face in faces.json()] == ["CLAY"]


def test_the_bounds_of_a_stratum_are_its_own(api, layers):
    sand = next(row for row in api.rows("strata/") if row["name"] == "SAND")
    path = f"layers/{layers['strata']['id']}/bounds/"

    points = api.post(path, {"global_ids": [sand["masses"][0]["id"]]}).json()

    depths = {round(layers["strata"]["top_height_m"] - each["height_m"], 1) for each in points}
    assert depths == {2, 5}
    assert api.post(path, {"global_ids": ["unknown"]}).json() == []


def test_the_plan_of_the_strata_is_filled_by_the_one_on_top(api, layers):
    plan = Image.open(io.BytesIO(api.get(f"layers/{layers['strata']['id']}/plan/").getvalue()))

    clay = bytes.fromhex(api.rows("strata/")[0]["colour"][1:])
    assert plan.getpixel((plan.width // 2, plan.height // 2)) == pytest.approx((*clay, 255), abs=2)
    assert (np.array(plan)[..., 3] > 0).mean() > 0.97
