import io
import zipfile

import pytest
from django.utils import timezone

from portal.jobs.models import Export
from tests.readback import Gltf, read_geodatabase, read_multipatch, read_tiles
from tests.samples import PLACED_IFC, ifc, write


@pytest.fixture
def exports(worker):
    return f"assets/{worker.take({'Old bridge.ifc': PLACED_IFC})['made']['asset']}/exports/"


@pytest.fixture
def fetch(api, worker, tmp_path):
    """Exports, and returns the folder that has what was downloaded, unpacked."""

    def fetch(exports, **options):
        assert api.post(exports, options).status_code == 202
        content = api.get(worker.drain()[0]["made"]["download"]).getvalue()
        if content.startswith(b"PK"):
            zipfile.ZipFile(io.BytesIO(content)).extractall(tmp_path)
        else:
            write(tmp_path, "download", content)
        return tmp_path

    return fetch


def test_a_geodatabase_comes_in_the_chosen_system_with_a_layer_for_each_class(exports, fetch):
    folder = fetch(exports, format="geodatabase", out_crs="32630", by_class=True)

    (beam,) = read_geodatabase(folder / "Old-bridge.gdb", "IfcBeam", folder)

    assert beam.points.min(axis=0) == pytest.approx([567_633, 5_828_000, 50], rel=1e-4)


def test_tiles_and_glb_can_have_the_properties_inside(exports, fetch):
    tiles = read_tiles(fetch(exports, format="3dtiles", properties=True, plain=True))
    nodes = Gltf(fetch(exports, format="glb", properties=True) / "download").nodes()

    assert tiles[0].fields["Pset_BeamCommon_Span"] == 10
    assert nodes[0].fields["Pset_BeamCommon.Span [m]"] == 10


@pytest.mark.parametrize(
    ("options", "corner"), [({"at": "-3,0,7"}, [500_000, 0, 7]), ({}, [0, 0, 0])]
)
def test_an_export_is_where_the_model_was_put_but_not_at_a_stand_in(worker, fetch, options, corner):
    asset = worker.take({"a.ifc": ifc()}, **options)["made"]["asset"]

    folder = fetch(f"assets/{asset}/exports/", format="shapefile")

    assert read_multipatch(folder / "a.shp")[0].points.min(axis=0) == pytest.approx(corner)


def test_the_same_export_is_made_once_and_again_after_it_has_expired(
    api, worker, exports, django_capture_on_commit_callbacks, settings
):
    waiting = [api.post(exports, {"format": "glb"}).json()["id"] for _ in range(2)]
    (job,) = worker.drain()
    again = api.post(exports, {"format": "glb"}).json()
    assert [*waiting, again["id"]] == [job["id"]] * 3
    assert [row["url"] for row in api.rows("exports/")] == [job["made"]["download"]]

    Export.objects.update(expires_at=timezone.now())
    with django_capture_on_commit_callbacks(execute=True):
        assert api.post(exports, {"format": "glb"}).json()["id"] != job["id"]

    assert api.get(job["made"]["download"]).status_code == 404
    assert list(settings.MEDIA_ROOT.rglob("Old-bridge.glb")) == []


def test_an_export_that_is_run_again_keeps_its_own_options(api, worker, exports):
    job = api.post(exports, {"format": "glb"}).json()
    api.post(f"jobs/{job['id']}/cancel/")

    api.post(f"jobs/{job['id']}/retry/", {"crs": "27700"})

    assert worker.drain()[0]["message"].startswith("Made Old-bridge.glb")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"format": "shapefile", "out_crs": "EPSG:2263"}, "outside the area"),
        ({"format": "shapefile", "out_crs": "EPSG:4326"}, "in degrees"),
        ({"format": "glb", "by_class": True}, "Only multipatch"),
    ],
)
def test_an_export_that_cannot_be_made_is_refused_at_once(api, exports, options, cause):
    assert cause in api.post(exports, options).json()["message"]
