"""OGC API Features as GDAL reads it, and tilesets that are published by a link."""

import json
import subprocess

import pytest
from rest_framework.test import APIClient

from tests import mishaps
from tests.programs import need_program
from tests.samples import FLAT_SITE, PLACED_IFC
from tests.server import environment, running


@pytest.mark.own_server
def test_gdals_driver_lists_pages_and_filters_the_features(tmp_path):
    with running(
        tmp_path / "home", LITHOSPAN_METRICS_TOKEN="watcher", LITHOSPAN_JSON_LOGS=1
    ) as server:
        project = mishaps.populated(server.add_users(), tmp_path)

        def read(layer, *options, token=server.token):
            command = [need_program("ogr2ogr"), "-f", "GeoJSON", "/vsistdout/", *map(str, options)]
            source = [
                f"OAPIF:{server.url}/ogc/",
                layer,
                "-oo",
                "PAGE_SIZE=2",
                "-oo",
                f"USERPWD=any:{token}",
            ]
            done = subprocess.run([*command, *source], env=environment(), capture_output=True)
            return done.returncode or json.loads(done.stdout)["features"]

        def names(features):
            return sorted(each["properties"]["name"] for each in features)

        holes = read("boreholes")
        x, y = next(h for h in holes if h["properties"]["name"] == "BH5")["geometry"]["coordinates"]
        assert names(holes) == ["BH1", "BH2", "BH3", "BH4", "BH5"]
        assert (x, y) == pytest.approx((-2.0007, 52.5983), abs=1e-4)
        assert names(read("boreholes", "-spat", x - 1e-4, y - 1e-4, x + 1e-4, y + 1e-4)) == ["BH5"]
        assert names(strata := read("strata")) == ["CLAY", "ROCK", "SAND"]
        assert strata[0]["geometry"]["type"] == "MultiPolygon"
        assert (names(read("projects")), names(read("assets"))) == (["Grün & <Co>"], ["a"])
        assert read("sensors")[0]["properties"]["latest_measured"] == 0.1
        assert read("boreholes", token=server.guest_token) == []
        assert read("boreholes", token="wrong") == 1
        assert '"path": "/ogc/collections/boreholes/items"' in server.log

        layer = server.call("GET", f"{project}layers/")["results"][0]["id"]
        url = server.call("POST", f"{project}tileset-links/", {"layer": layer})["url"]
        assert server.status(url.removeprefix(server.url), Authorization="") == 200
        assert server.status("/metrics") == 401
        with server.open("/metrics", Authorization="Bearer watcher") as response:
            metrics = response.read().decode()
        assert 'lithospan_requests_total{area="shared",status="200"} 1.0' in metrics
        assert "lithospan_readings 1.0" in metrics
    assert "/shared/" in server.log
    assert url.split("/")[-2] not in server.log
    assert server.token not in server.log


@pytest.mark.parametrize(
    "query", ["limit=0", "bbox=1,2,3", "colour=red", "datetime=soon", "project=1"]
)
def test_a_faulty_parameter_is_refused(api, query):
    assert api.get(f"/ogc/collections/boreholes/items?{query}").status_code == 400


def test_pages_follow_each_other_and_keep_their_filter(api, worker, project):
    worker.take({"site.csv": FLAT_SITE})
    address, pages = (
        f"/ogc/collections/boreholes/items?limit=2&project={project.id}&datetime=2020-01-01/..",
        [],
    )

    while address:
        pages.append(page := json.loads(api.get(address).content))
        following = [link["href"] for link in page["links"] if link["rel"] == "next"]
        address = following and following[0].removeprefix("http://testserver")

    assert [(each["numberMatched"], each["numberReturned"]) for each in pages] == [
        (5, 2),
        (5, 2),
        (5, 1),
    ]
    assert len({feature["id"] for each in pages for feature in each["features"]}) == 5


def test_a_link_gives_anybody_the_current_tiles_and_no_more_until_it_is_revoked(api, worker):
    worker.take({"a.ifc": PLACED_IFC, "other.ifc": PLACED_IFC.replace("400000", "400500")})
    made = api.post("tileset-links/", {"layer": api.rows("layers/")[0]["id"]}).json()
    folder = made["url"].removesuffix("tileset.json")

    def fetched(name):
        response = APIClient().get(folder + name)
        assert response["Access-Control-Allow-Origin"] == "*"
        return (
            response.status_code
            if response.status_code > 200
            else b"".join(response.streaming_content)
        )

    first = fetched("tileset.json")
    worker.take({"a.ifc": PLACED_IFC}, at="-2,52.6,80")

    assert json.loads(fetched("tileset.json"))["root"] != json.loads(first)["root"]
    assert fetched("../multipatch.zip") == fetched("%2e%2e/multipatch.zip") == 404
    api.delete(f"tileset-links/{made['link']['id']}/")
    assert fetched("tileset.json") == 404
