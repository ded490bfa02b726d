import gzip
import io
import zipfile

import pytest

from tests.readback import read_multipatch
from tests.samples import BEAM_ID, FLAT_SITE, PLACED_IFC, SLAB_ID, ifc

# Where 400000, 300000 is in WGS 84, to the 2 m that can be had without a datum grid.
ORIGIN = pytest.approx([-2.00143, 52.59779], abs=5e-5)


def test_a_model_becomes_an_asset_with_its_elements_and_their_properties(api, worker):
    job = worker.take({"Viaduct.ifc": PLACED_IFC})
    (asset,) = api.rows("assets/")

    beam = api.get(f"assets/{asset['id']}/elements/{BEAM_ID}/").json()

    assert (job["message"], job["made"]) == ("Imported 2 elements.", {"asset": asset["id"]})
    assert (asset["name"], asset["version"]["position_source"]) == ("Viaduct", "map_conversion")
    assert (beam["name"], beam["volume_m3"]) == ("Beam 1", pytest.approx(20))
    assert {"group": "Pset_BeamCommon", "name": "Span", "value": 10, "unit": "m"} in beam[
        "properties"
    ]
    assert beam["outline"]["coordinates"][0][0] == ORIGIN


def test_elements_filter_by_box_and_class(api, worker):
    elements = f"assets/{worker.take({'a.ifc': PLACED_IFC})['made']['asset']}/elements/"

    for query in ("bbox=-2.0012,52,0,53", "ifc_class=IfcSlab"):
        assert [row["global_id"] for row in api.rows(f"{elements}?{query}")] == [SLAB_ID]


def test_a_layer_has_cached_tiles_and_a_shapefile_in_the_projects_crs(api, worker, tmp_path):
    worker.take({"a.ifc": PLACED_IFC})
    (layer,) = api.rows("layers/")
    urls = {each["format"]: each["url"] for each in layer["downloads"]}

    tile = api.get(layer["tileset_url"].replace("tileset.json", "content/0.glb"))
    zipfile.ZipFile(io.BytesIO(api.get(urls["multipatch"]).getvalue())).extractall(tmp_path)

    assert tile.getvalue().startswith(b"glTF")
    assert tile["Cache-Control"] == "private, max-age=31536000, immutable"
    assert read_multipatch(tmp_path / "a.shp")[0].points.min(axis=0).tolist() == [
        4e5,
        3e5,
        50,
    ]


@pytest.mark.parametrize(
    ("accepted", "encoding"), [("br, gzip", "gzip"), ("gzip;q=0.5", "gzip"), ("gzip;q=0", None)]
)
def test_tiles_are_sent_compressed_to_a_client_that_takes_that(api, worker, accepted, encoding):
    worker.take({"a.ifc": PLACED_IFC})
    address = api.rows("layers/")[0]["tileset_url"].replace("tileset.json", "content/0.glb")

    tile = api.get(address, headers={"Accept-Encoding": accepted})
    sent = tile.getvalue()

    assert (tile.get("Content-Encoding"), tile["Content-Type"]) == (encoding, "model/gltf-binary")
    assert (gzip.decompress(sent) if encoding else sent) == api.get(address).getvalue()
    assert "Accept-Encoding" in tile["Vary"]


def test_the_same_file_again_is_a_new_version_and_another_of_that_name_is_not(api, worker):
    worker.take({"model.ifc": PLACED_IFC})
    worker.take({"model.ifc": PLACED_IFC.replace("Beam 1", "Beam one")})
    worker.take({"model.ifc": PLACED_IFC.replace("'1beam", "'2beam").replace("'1slab", "'2slab")})

    assert sorted(asset["version"]["number"] for asset in api.rows("assets/")) == [1, 2]
    assert len(api.rows("layers/")) == 2


def test_a_model_with_no_position_stands_on_the_ground_until_it_is_given_one(api, worker):
    worker.take({"holes.csv": FLAT_SITE})
    job = worker.take({"a.ifc": ifc()})
    layers = {layer["kind"]: layer for layer in api.rows("layers/")}

    assert api.rows("assets/")[0]["version"]["position_source"] == "none"
    assert "stand-in" in job["problems"][-1]["message"]
    assert layers["structure"]["bottom_height_m"] == pytest.approx(
        layers["strata"]["top_height_m"], abs=0.01
    )

    api.post(f"jobs/{job['id']}/retry/", {"at": "-3,55,10"})
    worker.drain()
    assert [
        a["version"]["position_source"] for a in api.rows("assets/?bbox=-3.1,54.9,-2.9,55.1")
    ] == ["given"]


def test_later_versions_keep_a_given_position_but_a_namesake_does_not_take_it(api, worker):
    worker.take({"a.ifc": PLACED_IFC}, at="10,50,0")
    for _ in range(2):
        worker.take({"a.ifc": PLACED_IFC})
    worker.take({"a.ifc": PLACED_IFC.replace("'1beam", "'2beam").replace("'1slab", "'2slab")})

    assert [asset["version"]["number"] for asset in api.rows("assets/?bbox=9,49,11,51")] == [3]


def test_a_model_far_from_the_rest_is_pointed_out(worker):
    worker.take({"holes.csv": FLAT_SITE})

    _, problem = worker.take({"a.ifc": PLACED_IFC}, at="-2,53.5,0")["problems"]

    assert "over 100 km from the rest" in problem["message"]


def test_deleting_an_asset_takes_its_layer_and_the_projects_outline_with_it(api, worker):
    asset = worker.take({"a.ifc": PLACED_IFC})["made"]["asset"]
    assert api.get("").json()["outline"] is not None

    api.delete(f"assets/{asset}/")

    assert (api.rows("assets/"), api.rows("layers/"), api.get("").json()["outline"]) == (
        [],
        [],
        None,
    )
