import pyproj
import pytest

from tests.samples import PLACED_IFC, ifc, map_conversion


def stance(api, by="middle"):
    (asset,) = api.rows("assets/")
    return api.get(f"assets/{asset['id']}/position/").json()[by]


def version(api):
    return api.rows("assets/")[0]["version"]


def test_a_doubtful_position_is_marked_until_an_editor_confirms_it(api, worker):
    job = worker.take({"a.ifc": ifc(site="(48,8,0),(11,35,0),500.")})
    before, trust = stance(api), version(api)["position_trust"]
    at = f"{before['longitude']},{before['latitude']},{before['level']}"
    anchor = ",".join(map(str, before["anchor"]))

    api.post(f"jobs/{job['id']}/retry/", {"at": at, "anchor": anchor, "turn": before["turn"]})
    worker.drain()

    assert (trust, version(api)["position_trust"]) == ("doubtful", "high")
    origin = stance(api, "origin")
    assert [origin[name] for name in ("longitude", "latitude", "level")] == pytest.approx(
        [11 + 35 / 60, 48 + 8 / 60, 500], abs=1e-8
    )


def test_the_turn_of_a_model_on_a_grid_is_given_from_true_east(api, worker):
    worker.take({"a.ifc": ifc(extra=map_conversion(650_000, 300_000, axis="0.,1."))})
    origin = stance(api, "origin")
    factors = pyproj.Proj(27700).get_factors(origin["longitude"], origin["latitude"])

    assert origin["turn"] == pytest.approx(90 - factors.meridian_convergence, abs=0.01)


def test_a_given_position_can_be_dropped_for_the_files_own(api, worker):
    job = worker.take({"a.ifc": PLACED_IFC}, at="10,50,0", turn=30)
    turned = stance(api, "origin")["turn"]

    api.post(f"jobs/{job['id']}/retry/", {"own_position": True})
    worker.drain()

    assert turned == pytest.approx(30)
    assert (version(api)["number"], version(api)["position_source"]) == (2, "map_conversion")


@pytest.mark.parametrize("options", [{"turn": 5}, {"at": "1,2,3", "anchor": "1,2"}])
def test_half_a_position_is_refused(api, options):
    assert api.upload({"a.ifc": PLACED_IFC}, **options).status_code == 400


def test_a_model_over_the_antimeridian_has_small_outlines_that_are_found_from_both_sides(
    api, worker
):
    asset = worker.take({"a.ifc": PLACED_IFC}, at="179.99995,-17,0")["made"]["asset"]
    worker.take({"b.ifc": ifc()}, at="-179.999,-17,0")

    def found(west, east):
        return [e["name"] for e in api.rows(f"assets/{asset}/elements/?bbox={west},-18,{east},-16")]

    assert (found(179, 180), found(0, 170)) == (["Beam 1"], [])
    assert found(-180, -179) == found(179, -179) == ["Beam 1", "Slab 1"]
    assert [x for x, _ in api.get("").json()["outline"]["coordinates"][0]] == pytest.approx(
        [180] * len(api.get("").json()["outline"]["coordinates"][0]), abs=0.002
    )


def test_a_point_is_given_in_degrees_and_in_a_grids_own_unit(api):
    def point(query):
        return api.get(f"/api/v1/coordinates/?crs=EPSG:2263&{query}")

    on_grid = point("longitude=-74&latitude=40.1666666667").json()
    in_degrees = point("x=984250&y=0").json()

    # That system's origin, which is 300,000 m east.
    assert [on_grid["x"], on_grid["y"]] == pytest.approx([984_250, 0], abs=7)
    assert [in_degrees["longitude"], in_degrees["grid_turn"]] == pytest.approx([-74, 0], abs=1e-3)
    assert in_degrees["geoid_m"] == pytest.approx(-33, abs=1)
    assert point("longitude=8&latitude=50").json()["x"] is None
    assert [point(query).status_code for query in ("x=9e7&y=0", "x=1&latitude=2")] == [400, 400]
