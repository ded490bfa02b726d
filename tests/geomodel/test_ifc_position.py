"""Where models land, held against pyproj, and how far that is trusted."""

import json
import os
import struct
import subprocess
import sys

import numpy as np
import pyproj
import pytest

from geomodel import write_scene
from geomodel.core.errors import InvalidOption
from geomodel.core.geoid import geoid_height
from tests.ifc_text import PROJECT, at, box, guid, listed, model, product, relation
from tests.readback import geodetic, read_multipatch, read_tiles
from tests.samples import PLACED_IFC, ifc, map_conversion, write

BEAM_END = np.array([[10.0, 0, 0]])
SURVEY_FOOT = 1200 / 3937


def conversion(crs, east, north, level=0.0, axis="1.,0.", scale="$", unit="$"):
    target = f"@PROJECTEDCRS('{crs}',$,$,$,$,$,{unit})"
    return f"@MAPCONVERSION(#4,{target},{east:f},{north:f},{level:f},{axis},{scale})"


def worst_miss(drawn, crs, on_map):
    """Return how far the worst of some points on a map is from the nearest drawn vertex."""
    longitude, latitude = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(
        *on_map[:, :2].T
    )
    height = on_map[:, 2] + geoid_height(longitude, latitude)
    to_earth = pyproj.Transformer.from_crs(4979, 4978, always_xy=True)
    wanted = np.column_stack(to_earth.transform(longitude, latitude, height))
    return np.linalg.norm(wanted[:, None] - drawn, axis=2).min(axis=1).max()


@pytest.mark.parametrize(
    ("crs", "east", "north"),
    [("EPSG:25832", 280_000, 6_600_000), ("EPSG:32760", 812_000, 8_140_000)],
    ids=["far from the meridian", "over the antimeridian"],
)
def test_along_a_road_of_20_km_every_vertex_is_within_a_centimetre(
    read, tmp_path, crs, east, north
):
    starts = range(0, 20_001, 2000)
    slabs = (
        product(10 + n, "SLAB", f"s{n}", box(high=(100, 8, 1)), placement=at(start))
        for n, start in enumerate(starts)
    )
    scene = read(model(*slabs, conversion(crs, east, north, 30, "0.8,0.6", "0.9997")))
    x, y, z = np.array(
        [(s + x, y, z) for s in starts for x in (0, 100) for y, z in ((0, 0), (8, 1))]
    ).T
    on_map = np.column_stack([0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y, z]) * (0.9997, 0.9997, 1)

    write_scene(scene, "3dtiles", tmp_path / "tiles")
    drawn = np.concatenate([shape.points for shape in read_tiles(tmp_path / "tiles")])

    assert worst_miss(drawn, crs, on_map + np.array([east, north, 30])) < 0.01
    assert (np.ptp(geodetic(drawn)[:, 0]) > 359) == (crs == "EPSG:32760")


def test_true_north_is_not_taken_for_grid_north(read, tmp_path):
    scene = read(ifc(site="(70,0,1),(11,54,0),0."))

    write_scene(scene, "multipatch", tmp_path / "out.shp", crs="EPSG:25832")
    beam = read_multipatch(tmp_path / "out.shp")[0].points
    west, east = beam[beam[:, 1].argmin()], beam[beam[:, 0].argmax()]

    convergence = pyproj.Proj(25832).get_factors(11.9, 70).meridian_convergence
    assert convergence > 2.7
    assert np.degrees(np.arctan2(*(east - west)[1::-1])) == pytest.approx(convergence, abs=0.01)


def test_the_property_sets_of_ifc2x3_place_a_model(read):
    def defined(name, **values):
        members = listed(f"@PROPERTYSINGLEVALUE('{k}',$,{v},$)" for k, v in values.items())
        group = f"@PROPERTYSET('{guid(name)}',$,'{name}',$,{members})"
        return relation("DEFINESBYPROPERTIES", f"({PROJECT})", group)

    numbers = {"Eastings": 4e5, "Northings": 3e5, "OrthogonalHeight": 9.0}
    numbers |= {"XAxisAbscissa": 0.0, "XAxisOrdinate": 1.0}
    text = model(
        product(10, "BEAM", "a", box(), rest="$"),
        defined("ePSet_MapConversion", **{k: f"IFCREAL({v})" for k, v in numbers.items()}),
        defined("ePSet_ProjectedCRS", Name="IFCLABEL('EPSG:27700')"),
        schema="IFC2X3",
    )

    placement = read(text).placement

    assert placement.crs == "EPSG:27700"
    assert placement.to_map(BEAM_END)[0] == pytest.approx([400_000, 300_010, 9])


def test_a_map_unit_of_feet_is_converted(read):
    metre = "@SIUNIT(*,.LENGTHUNIT.,$,.METRE.)"
    foot = (
        "@CONVERSIONBASEDUNIT(@DIMENSIONALEXPONENTS(1,0,0,0,0,0,0),.LENGTHUNIT.,'US survey foot',"
        f"@MEASUREWITHUNIT(IFCLENGTHMEASURE({SURVEY_FOOT}),{metre}))"
    )
    placed = conversion("EPSG:2263", 1e6, 2e5, 100, scale=1 / SURVEY_FOOT, unit=foot)

    placement = read(model(product(10, "BEAM", "a", box()), placed)).placement

    assert placement.to_map(BEAM_END)[0] == pytest.approx(
        np.array([1e6, 2e5, 100]) * SURVEY_FOOT + (10, 0, 0), abs=1e-4
    )


def test_map_coordinates_in_the_placements_are_used_once_their_system_is_named(read):
    text = model(product(10, "BEAM", "a", box(), placement=at(400_000, 300_000, 5)))

    unnamed, named = read(text), read(text, crs="EPSG:27700")

    assert unnamed.placement.position_trust == "none"
    assert "Name its coordinate system" in unnamed.problems[-1].message
    assert (named.placement.position_source, named.placement.trust) == ("map_coordinates", "high")


@pytest.mark.parametrize(
    ("site", "trust", "remark"),
    [
        ("(49,6,1,566000),(8,26,11,540400),110.", "approximate", "tens of metres out"),
        ("(42,21,31,181945),(-71,-3,-24,-263305),0.", "none", "Boston"),
        ("(48,8,0),(11,35,0),0.", "doubtful", "Munich"),
        ("(52,9,0),(5,23,0),0.", "doubtful", "whole minutes"),
        ("(95,0,0),(8,0,0),0.", "none", "cannot be right"),
        ("(49,99,1),(8,26,11),0.", "none", "cannot be right"),
    ],
)
def test_a_sites_position_is_trusted_as_far_as_it_deserves(read, site, trust, remark):
    scene = read(ifc(site=site))

    assert scene.placement.position_trust == trust
    assert any(remark in problem.message for problem in scene.problems)


CUBE = product(10, "BEAM", "a", box())
MILLIMETRE = "@SIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)"
FOOT = (
    "@CONVERSIONBASEDUNIT(@DIMENSIONALEXPONENTS(1,0,0,0,0,0,0),.LENGTHUNIT.,'foot',"
    "@MEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),@SIUNIT(*,.LENGTHUNIT.,$,.METRE.)))"
)


@pytest.mark.parametrize(
    ("text", "easting", "trust"),
    [
        (model(CUBE, conversion("EPSG:2263", 301_000, 65_000)), 301_000, "high"),
        (model(CUBE, conversion("28992", 155_000, 463_000, unit=MILLIMETRE)), 155_000, "doubtful"),
        (model(CUBE, conversion("2229", 6.48e6, 1.84e6, unit=FOOT)), 6.48e6 * SURVEY_FOOT, "high"),
        (model(CUBE, conversion("EPSG:25832 [UTM 32N]", 545_000, 5.8e6)), 545_000, "high"),
        (model(CUBE, conversion("ETRS_1989_UTM_Zone_32N", 545_000, 5.8e6)), 545_000, "high"),
        (model(CUBE, conversion("def/crs/EPSG/0/25832", 545_000, 5.8e6)), 545_000, "high"),
    ],
    ids=["metres on a grid in feet", "not millimetres", "survey feet", "named", "Esri", "OGC"],
)
def test_a_map_conversion_is_read_in_the_unit_and_the_system_that_fit(read, text, easting, trust):
    placement = read(text).placement

    assert (placement.origin[0], placement.position_trust) == (
        pytest.approx(easting, abs=0.001),
        trust,
    )


def test_the_site_places_a_model_whose_map_conversion_names_no_known_system(read):
    text = ifc(site="(52,12,30),(0,7,10),0.", extra=map_conversion(crs="Site grid"))

    assert read(text).placement.position_source == "site"


def test_an_element_left_at_the_origin_costs_the_rest_neither_place_nor_precision(read, tmp_path):
    corners = np.array([(545_000.123, 5_800_000, 0), (545_005.456, 5_800_000, 0)])
    beams = (
        product(11 + n, "BEAM", f"b{n}", box(), placement=at(*c)) for n, c in enumerate(corners)
    )

    scene = read(model(CUBE, *beams), crs="EPSG:25832")
    write_scene(scene, "3dtiles", tmp_path / "tiles")
    drawn = np.concatenate([shape.points for shape in read_tiles(tmp_path / "tiles")])

    assert "km from the rest" in scene.problems[0].message
    assert worst_miss(drawn, "EPSG:25832", corners) < 0.002


def test_one_long_element_follows_the_earths_curve(read, tmp_path):
    scene = read(model(product(10, "BEAM", "rail", box(high=(4000, 1, 1)))), at=(0.1, 52, 0))

    write_scene(scene, "3dtiles", tmp_path / "tiles")
    (rail,) = read_tiles(tmp_path / "tiles")
    longitude, latitude, height = geodetic(rail.triangles.mean(axis=1)).T

    assert rail.is_closed
    assert (height - geoid_height(longitude, latitude)).min() > -0.004


def test_a_position_for_the_origin_of_a_model_in_map_coordinates_asks_for_an_anchor(read):
    text = model(product(10, "BEAM", "a", box(), placement=at(545_000, 5_800_000)))

    with pytest.raises(InvalidOption, match="--anchor"):
        read(text, at=(9, 52, 0))


def test_an_impossible_scale_is_not_applied(read):
    scene = read(ifc(extra=map_conversion(scale="25.")))

    assert scene.placement.scale == 1
    assert "scale of 25 was not applied" in scene.problems[0].message


def test_the_report_names_the_source_the_datum_shift_and_the_geoid(read):
    (account,) = read(PLACED_IFC).problems

    for fact in ("its map conversion in EPSG:27700", "good to 2 m", "EGM96, which adds 50."):
        assert fact in account.message


def test_a_given_anchor_lands_on_the_position_and_the_model_turns_about_it(read):
    placement = read(PLACED_IFC, at=(8, 0, 400), turn=90, anchor=(10, 0, 2)).placement

    anchor, origin = placement.to_map(np.array([[10.0, 0, 2], [0, 0, 0]]), "EPSG:4326")

    assert anchor == pytest.approx([8, 0, 400])
    assert origin == pytest.approx([8, -10 / 110_574, 398], abs=1e-8)
    with pytest.raises(InvalidOption, match="needs a position"):
        read(PLACED_IFC, turn=90)


def ntv2(north_seconds, west_seconds):
    """Return a grid that shifts all of Great Britain by so many seconds of arc."""

    def records(**values):
        packed = {int: "<i4x", float: "<d", bytes: "8s"}
        return b"".join(
            name.encode().ljust(8) + struct.pack(packed[type(value)], value)
            for name, value in values.items()
        )

    axes = dict.fromkeys(["MAJOR_F", "MINOR_F", "MAJOR_T", "MINOR_T"], 6.4e6)
    labels = dict.fromkeys(["VERSION", "SYSTEM_F", "SYSTEM_T"], b" " * 8)
    names = dict.fromkeys(["SUB_NAME", "PARENT", "CREATED", "UPDATED"], b"NONE    ")
    degrees = {"S_LAT": 49, "N_LAT": 62, "E_LONG": -3, "W_LONG": 10, "LAT_INC": 1, "LONG_INC": 1}
    return (
        records(NUM_OREC=11, NUM_SREC=11, NUM_FILE=1, GS_TYPE=b"SECONDS ", **labels, **axes)
        + records(**names, **{k: 3600.0 * v for k, v in degrees.items()}, GS_COUNT=14 * 14)
        + struct.pack("<4f", north_seconds, west_seconds, 0, 0) * 14 * 14
        + records(END=0)
    )


def test_national_grids_are_used_and_named_where_an_administrator_supplies_them(tmp_path):
    (tmp_path / "geoid").mkdir()
    write(tmp_path, "OSTN15_NTv2_OSGBtoETRS.gsb", ntv2(1, 0))
    geoid = struct.pack(">4d2i4f", 50, -5, 5, 5, 2, 2, *[60] * 4)
    write(tmp_path / "geoid", "national.gtx", geoid)
    command = [sys.executable, "-m", "portal.cli", "convert", write(tmp_path, "a.ifc", PLACED_IFC)]
    command += ["--to", "3dtiles", "--out", tmp_path / "tiles", "--json"]

    # In a process of its own, since PROJ keeps what it has found.
    printed = subprocess.check_output(command, env=os.environ | {"LITHOSPAN_GRIDS": str(tmp_path)})
    corner = geodetic(read_tiles(tmp_path / "tiles")[0].points).min(axis=0)

    unshifted = pyproj.Transformer.from_crs(27700, 4277, always_xy=True).transform(4e5, 3e5)
    assert corner[:2] == pytest.approx(np.add(unshifted, (0, 1 / 3600)), abs=1e-7)
    assert corner[2] == pytest.approx(50 + 60, abs=0.002)
    (account,) = json.loads(printed)["problems"]
    assert "good to 1 m" in account["message"]
    assert "national.gtx, which adds 60.00 m" in account["message"]
