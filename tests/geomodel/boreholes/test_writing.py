"""Export, and then import, gives the same records."""

import tempfile
import zipfile
from dataclasses import replace
from pathlib import Path

import pyogrio
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from geomodel import (
    Borehole,
    Interval,
    Measurement,
    Sample,
    Site,
    Station,
    Unit,
    Water,
    read_boreholes,
    write_boreholes,
)
from geomodel.boreholes.checks import rechecked
from geomodel.boreholes.quantities import QUANTITIES
from geomodel.boreholes.records import DETAILS
from geomodel.core.report import Report
from tests.programs import ags_faults

FORMATS = ["ags", "csv", "xlsx", "gpkg"]
AWKWARD = [
    "=1+1",
    "+x",
    "-",
    "@a",
    "'=b",
    'a","b',
    '4"',
    "梁 𠮷",
    "one\ntwo",
    "\\u{41}",
    "007",
    "A+B",
    "nan",
]


def full_hole(text="Text", **more):
    tests = [
        Measurement(n, 1.25, None, q.usual[1] / 3, q.unit, sample="7")
        for n, q in QUANTITIES.items()
    ]
    tests += [
        Measurement("spt_n", 3, None, 50, text="50/75mm", is_refusal=True),
        Measurement("spt_n", 4, 4.45, 12),
        Measurement("rqd", 5, 6.5, 40, "%"),
        Measurement("cpt_qc", 0.02, None, 1.234, "MPa"),
        Measurement("moisture_content", 1.25, None, 21, "%", sample="7"),
        Measurement("plastic_limit", 2, None, None, "%", "NP"),
        Measurement("pH", 2, None, 7.5, text),
    ]
    tests = [replace(each, value=each.value and round(each.value, 6)) for each in tests]
    hole = Borehole(
        *("BH 1", 400000.123456, 300000.5, 12.25),
        intervals=(
            Interval(0, 1.005, text, text, text, "CL", text, text, text, {"Colour": text}),
            Interval(1.005, 8, None, "Second"),
            Interval(1.005, 8, "X", "Logged twice"),
        ),
        depth=8,
        survey=(Station(0, 80, 10.5), Station(8, 75.25, 20)),
        water=(Water(2, "strike", "2026-03-04", text), Water(2, "strike"), Water(1.5, "level")),
        samples=(Sample(1, 1.45, "7", "U", text), Sample(1, 2, "7", "U"), Sample(3)),
        measurements=tuple(tests),
        diameter_mm=150,
        extras={"depth": text, "Rig (t)": "12"},
        **dict.fromkeys(DETAILS, text) | {"start_date": "2026-03-04", "end_date": "2026-03-05"},
    )
    return rechecked(replace(hole, **more), Report())


def site_of(text="Text", crs="EPSG:27700", **more):
    units = (Unit("Age", "", "#112233"), Unit(text, text, "#a0522d", "rock", "Age"))
    return Site((full_hole(text, **more), Borehole("Bare", inclination_deg=70)), crs, units=units)


def again(site, to, folder):
    write_boreholes(site, to, folder / f"out.{to}")
    return replace(read_boreholes(sorted(folder.glob(f"out*.{to}"))), problems=())


@pytest.mark.parametrize("to", FORMATS)
@pytest.mark.parametrize("text", AWKWARD)
def test_every_part_of_a_record_comes_back(tmp_path, to, text):
    assert again(site_of(text), to, tmp_path) == site_of(text)


@pytest.mark.parametrize("to", FORMATS)
@pytest.mark.parametrize(
    ("crs", "x", "y"),
    [("EPSG:4326", -0.12345678, 51.5), ("EPSG:2263", round(1e6 * 1200 / 3937, 9), 60960.12192024)],
)
def test_degrees_and_feet_come_back(tmp_path, to, crs, x, y):
    site = again(site_of(crs=crs, x=x, y=y), to, tmp_path)

    assert (site.crs, site.boreholes[0].x, site.boreholes[0].y) == (
        crs,
        x,
        pytest.approx(y, abs=1e-7),
    )


@settings(max_examples=25)
@given(st.text(st.characters(categories=["L", "N", "P", "S"], max_codepoint=0x2FF), min_size=1))
def test_any_text_comes_back_from_ags_and_csv(text):
    for to in ("ags", "csv"):
        with tempfile.TemporaryDirectory() as folder:
            assert again(site_of(text), to, Path(folder)) == site_of(text)


@pytest.mark.parametrize("site", [site_of('梁 "A+B"\n='), site_of(crs="EPSG:4326", x=-0.1, y=51.5)])
def test_the_ags_passes_the_standards_checker(tmp_path, site):
    write_boreholes(site, "ags", tmp_path / "out.ags")

    assert ags_faults(tmp_path / "out.ags") == []
    for group in ("ISPT", "LLPL", "TRIT", "CORE", "SCPT"):
        assert f'"GROUP","{group}"' in (tmp_path / "out.ags").read_text()


def test_the_checker_does_find_a_fault(tmp_path):
    write_boreholes(site_of(), "ags", tmp_path / "out.ags")
    (tmp_path / "out.ags").write_bytes(
        (tmp_path / "out.ags").read_bytes().replace(b"12.25", b"12.2")
    )

    assert "Rule 8" in ags_faults(tmp_path / "out.ags")[0]


def test_a_spreadsheet_gets_no_formula(tmp_path):
    for to in ("csv", "xlsx"):
        write_boreholes(site_of("=1+1"), to, tmp_path / f"out.{to}")

    assert ",=1+1" not in (tmp_path / "out.csv").read_text()
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet2.xml")


def test_a_geopackage_has_collars_and_intervals_in_space(tmp_path):
    hole = Borehole("A", 4e5, 3e5, 10, (Interval(0, 10, "X"),), inclination_deg=30, azimuth_deg=0)

    write_boreholes(Site((hole,), "EPSG:27700"), "gpkg", tmp_path / "out.gpkg")
    about, _, (line,), _ = pyogrio.raw.read(tmp_path / "out.gpkg", layer="intervals")

    assert about["crs"] == "EPSG:27700"
    assert shapely.from_wkb(line).coords[1] == pytest.approx((4e5, 300_008.660254, 5))


def test_an_estimated_level_is_not_written_as_if_it_were_surveyed(tmp_path):
    site = Site((Borehole("A", 4e5, 3e5, 10, level_source="terrain"),), "EPSG:27700")

    assert again(site, "ags", tmp_path).boreholes[0].ground_level is None
