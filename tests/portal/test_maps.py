import io
import json
import math

import numpy as np
import pyogrio.raw
import pytest
import rasterio.shutil
import shapely
from PIL import Image
from pyproj import Transformer

from geomodel import read_boreholes, write_boreholes
from tests.map_files import PIPE, geojson, orthophoto, with_control_points, write_pipe, zipped_pipe
from tests.samples import EASTING, FLAT_SITE, NORTHING, geotiff, write

IN_DEGREES = Transformer.from_crs(27700, 4326, always_xy=True).transform
ENDS = np.transpose(IN_DEGREES(*PIPE.xy))
LINE = {"type": "LineString", "coordinates": ENDS.tolist()}
ON_GRID = shapely.geometry.mapping(PIPE)
VALUES = {"name": "Süd <b>", "bore": 0.3}
PIPES = {
    "pipes.geojson": lambda _: geojson(LINE, **VALUES),
    "grid.json": lambda _: geojson(ON_GRID, crs="urn:ogc:def:crs:EPSG::27700", **VALUES),
    "utf-16.json": lambda _: geojson(LINE, **VALUES).encode("utf-16"),
    "pipes.gpkg": lambda folder: write_pipe(folder / "a.gpkg").read_bytes(),
    "pipes.zip": zipped_pipe,
    "latin.zip": lambda folder: zipped_pipe(folder, encoding="cp1252"),
}


def features(api):
    return [
        json.loads(api.get(row["features_url"]).getvalue())["features"]
        for row in api.rows("overlays/")
    ]


@pytest.mark.parametrize("name", PIPES)
def test_an_overlay_keeps_its_place_and_its_attributes(api, worker, tmp_path, name):
    worker.take({name: PIPES[name](tmp_path)})

    ((feature,),) = features(api)

    assert feature["geometry"]["coordinates"] == pytest.approx(ENDS, abs=1e-7)
    assert feature["properties"] == VALUES


def test_each_layer_is_an_overlay_and_replaces_the_one_of_its_name(api, worker, tmp_path):
    write_pipe(path := tmp_path / "site.gpkg", layer="Pipes")
    write_pipe(path, shape=PIPE.centroid, layer="Wells")
    worker.take({"site.gpkg": path.read_bytes()})
    api.patch(f"overlays/{api.rows('overlays/')[0]['id']}/", {"colour": "#123456"})

    worker.take({"again.gpkg": path.read_bytes()})

    pipes, wells = api.rows("overlays/")
    assert (pipes["name"], pipes["colour"], wells["name"]) == ("Pipes", "#123456", "Wells")


def test_eastings_without_a_system_are_taken_as_the_projects_with_a_warning(api, worker, tmp_path):
    job = worker.take({"pipes.zip": zipped_pipe(tmp_path, without=[".prj"])})

    assert "was read as EPSG:27700" in job["problems"][0]["message"]
    assert features(api)[0][0]["geometry"]["coordinates"] == pytest.approx(ENDS, abs=1e-7)


def test_features_without_a_shape_are_listed_and_odd_values_stay_exact(api, worker):
    broken = {"type": "Polygon", "coordinates": [[[1, 2]]]}
    measured = {"type": "LineString", "coordinates": [[-2, 52, 7, 0], [-2, 53]]}

    job = worker.take(
        {"a.geojson": geojson(None, measured, broken, id=2**60 + 1, tags=["a"], x=math.nan)}
    )

    assert "2 features without a usable shape: number 1, 3" in job["problems"][0]["message"]
    assert features(api)[0][0]["properties"] == {"id": str(2**60 + 1), "tags": '["a"]', "x": None}


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda _: geojson(LINE)[:-9], "this is not GeoJSON"),
        (lambda _: '{"geometryType": "esriGeometryPoint", "features": []}', "Esri's JSON"),
        (lambda _: geojson(), "no point, line or area"),
        (lambda _: geojson(ON_GRID, crs="EPSG:4326"), "it lies outside"),
        (lambda folder: zipped_pipe(folder, without=[".shx"]), "lacks its .shx"),
        (lambda folder: write_pipe(folder / "a.shp").read_bytes(), "zip it with its"),
        (lambda folder: write_pipe(folder / "a.gpkg").read_bytes()[:9000], "cannot be read"),
        (lambda folder: orthophoto(folder).read_bytes()[:9000], "cut off or damaged"),
        (lambda folder: orthophoto(folder, crs="EPSG:2056").read_bytes(), "it lies outside"),
        (lambda folder: with_control_points(folder).read_bytes(), "only control points"),
        (lambda folder: orthophoto(folder, crs=None).read_bytes(), "names no coordinate system"),
    ],
)
def test_a_faulty_file_names_its_fault_and_adds_nothing(api, worker, tmp_path, make, words):
    job = worker.take({"file": make(tmp_path)})

    assert words in job["message"]
    assert api.rows("overlays/") == api.rows("base-maps/") == []


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"dtype": "uint16"},
        {"bigtiff": "yes", "nodata": 0},
        {"bigtiff": "yes", "endianness": "big"},
    ],
)
def test_an_orthophoto_shows_each_colour_in_its_place(api, worker, tmp_path, options):
    worker.take({"Flight.tif": orthophoto(tmp_path, **options).read_bytes()})
    (row,) = api.rows("base-maps/")

    def colour_at(east, zoom):
        longitude, latitude = np.radians(IN_DEGREES(EASTING + east, NORTHING + 50))
        x, y = (np.array([longitude, -np.arcsinh(np.tan(latitude))]) / (2 * np.pi) + 0.5) * 2**zoom
        tile = api.get(row["url"].format(z=zoom, x=int(x), y=int(y))).getvalue()
        return Image.open(io.BytesIO(tile)).convert("RGBA").getpixel((x % 1 * 256, y % 1 * 256))

    assert (row["name"], row["kind"], row["max_zoom"]) == ("Flight", "photo", 16)
    assert colour_at(45, 16) == pytest.approx((252, 0, 0, 255), abs=25)
    assert colour_at(0, 14) == pytest.approx((252, 0, 0, 255), abs=25)
    assert colour_at(55, 16) == pytest.approx((0, 0, 252, 255), abs=25)
    assert colour_at(200, 12)[3] == 0
    assert api.rows("terrains/") == []


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("javascript:alert(1)//{z}/{x}/{y}", "starts with https"),
        ("https://maps.example/{z}/{x}.png", "with {z}, {x} and {y}"),
        ("https://{s}.maps.example/{z}/{x}/{y}.png", "with {z}, {x} and {y}"),
        ("https://me:secret@maps.example/{z}/{x}/{y}.png", "Leave out the password"),
        ("https://[/{z}/{x}/{y}", "not a web address"),
    ],
)
def test_an_address_that_gives_no_tiles_is_refused(api, url, words):
    refusal = api.post("base-maps/", {"name": "A", "kind": "xyz", "url": url}).json()

    assert words in refusal["invalid"]["url"]


def test_offline_only_a_service_on_this_computer_is_offered(api):
    for host in ("https://maps.example", "http://127.0.0.1:9"):
        api.post("base-maps/", {"name": host, "kind": "wms", "url": f"{host}/?BBOX={{bbox}}"})

    offered = {row["name"]: row["is_offered"] for row in api.rows("base-maps/")}

    assert offered == {"https://maps.example": False, "http://127.0.0.1:9": True}


def test_the_relief_is_the_models_top_and_beyond_it_the_terrain(api, worker, tmp_path):
    assert api.get("relief/").status_code == 409
    worker.take({"site.csv": FLAT_SITE})
    levels = np.full((40, 40), 50.0)
    levels[:17] = 80
    worker.take(
        {"dem.tif": geotiff(tmp_path, levels, (EASTING - 400, NORTHING + 460), 20).read_bytes()}
    )

    relief = api.get("relief/").json()

    heights = np.reshape(relief["heights_m"], (relief["size"], -1))
    collar = api.rows("boreholes/")[0]["height_m"]
    assert heights[[0, 128, -1], 128] - collar == pytest.approx([30, 0, 0], abs=0.1)


@pytest.mark.parametrize(("encoding", "warnings"), [("utf-8", 0), ("cp1252", 1)])
def test_text_is_kept_when_the_cpg_is_missing(api, worker, tmp_path, encoding, warnings):
    content = zipped_pipe(tmp_path, without=[".cpg"], name="Süd €5", encoding=encoding)

    job = worker.take({"pipes.zip": content})

    assert features(api)[0][0]["properties"]["name"] == "Süd €5"
    assert len(job["problems"]) == warnings


def test_whole_numbers_and_flags_stay_so_beside_an_empty_cell(api, worker, tmp_path):
    pyogrio.raw.write(
        path := tmp_path / "a.gpkg",
        np.array([PIPE.wkb] * 2, dtype=object),
        [np.array([0, 2**53 + 1]), np.array([0, 7]), np.array([False, True])],
        ["id", "lanes", "lit"],
        field_mask=[np.array([True, False])] * 3,
        geometry_type="LineString",
        crs="EPSG:27700",
    )

    worker.take({"a.gpkg": path.read_bytes()})

    empty, full = (json.dumps([*each["properties"].values()]) for each in features(api)[0])
    assert (empty, full) == ("[null, null, null]", '["9007199254740993", 7, true]')


def test_what_a_geopackage_holds_besides_shapes_is_named(worker, tmp_path):
    rasterio.shutil.copy(orthophoto(tmp_path), path := tmp_path / "Flight.gpkg", driver="GPKG")
    assert "only rasters" in worker.take({"a.gpkg": path.read_bytes()})["message"]
    write_pipe(path, layer="Pipes", append=True)
    nothing = np.array([], dtype=object)
    pyogrio.raw.write(path, nothing, [], [], layer="Wells", geometry_type="Point", crs="EPSG:27700")

    raster, empty = worker.take({"a.gpkg": path.read_bytes()})["problems"]

    assert "'Flight' is left out" in raster["message"]
    assert "It is empty" in empty["message"]


def test_only_geojson_is_taken_to_be_in_degrees_without_a_warning(worker, tmp_path):
    on_site_grid = zipped_pipe(tmp_path, without=[".prj"], shape=shapely.Point(20, 30))

    (problem,) = worker.take({"pipes.zip": on_site_grid})["problems"]

    assert "was read as EPSG:4326" in problem["message"]
    assert worker.take({"pipes.json": geojson(LINE)})["problems"] == []


@pytest.mark.parametrize(
    ("options", "colour"),
    [
        ({"dtype": "uint8", "nbits": 1}, (255, 255, 255)),
        ({"dtype": "uint8", "photometric": "miniswhite"}, (254, 254, 254)),
        ({"dtype": "uint8", "nbits": 4, "photometric": "palette"}, (200, 60, 0)),
        ({"dtype": "uint16", "photometric": "palette"}, (200, 60, 0)),
    ],
)
def test_a_scanned_map_keeps_its_colours_and_is_no_terrain(
    api, worker, tmp_path, settings, options, colour
):
    corner = rasterio.Affine(2, 0, EASTING, 0, -2, NORTHING)
    with rasterio.open(
        path := tmp_path / "a.tif", "w", "GTiff", 64, 64, 1, "EPSG:27700", corner, **options
    ) as file:
        if options.get("photometric") == "palette":
            file.write_colormap(1, {0: (0, 0, 0), 1: colour})
        file.write(np.ones((1, 64, 64), options["dtype"]))

    worker.take({"a.tif": path.read_bytes()})

    tiles = np.vstack([Image.open(each) for each in settings.MEDIA_ROOT.rglob("16/*/*.webp")])
    assert np.median(tiles[tiles[..., 3] > 0], axis=0)[:3] == pytest.approx(colour, abs=5)
    assert api.rows("terrains/") == []


def test_a_geopackage_of_boreholes_is_no_overlay(api, worker, tmp_path):
    site = read_boreholes(write(tmp_path, "site.csv", FLAT_SITE), crs="EPSG:27700")
    write_boreholes(site, "gpkg", tmp_path / "site.gpkg")

    worker.take({"site.gpkg": (tmp_path / "site.gpkg").read_bytes()})

    assert (len(api.rows("boreholes/")), api.rows("overlays/")) == (5, [])
