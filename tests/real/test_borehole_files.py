"""Public borehole files. The counts are those of their own rows."""

from dataclasses import replace

import pytest

from geomodel import build_ground_model, read_boreholes, write_boreholes
from geomodel.boreholes.coding import coded_if_need_be
from tests.programs import ags_faults

# Holes, intervals, and something that the report must say.
FILES = {
    "sites/forth.ags": (212, 1366, "'TOPSOIL', 'Topsoil'"),
    "sites/kaitak.ags": (80, 1603, "not read: CDIA"),
    "sites/kelvinside.ags": (25, 220, "not read"),
    "sites/m621.ags": (31, 348, "overlaps"),
    "sites/peterhead.ags": (45, 176, "not read"),
    "sites/wigan.ags": (105, 287, "lies 44 km from the rest"),
    "untidy/babbitt_*.csv": (399, 0, ""),
    "untidy/big_1064_v3.ags": (1064, 1980, "not UTF-8"),
    "untidy/bom_irishgrid.ags": (27, 210, "no ground level"),
    "untidy/bore.gef": (1, 102, ""),
    "untidy/bro_bhrgt.xml": (1, 9, ""),
    "untidy/cpt.gef": (1, 0, "not UTF-8"),
    "untidy/dlr_100_uncoded.ags": (100, 775, "not read"),
    "untidy/incl_9090_v3.ags": (8, 35, "BE06 repeats HOLE_INCL 90"),
    "untidy/incl_holds_azimuth.ags": (53, 124, "impossible inclination 256"),
    "untidy/inclined_55_v3.ags": (18, 73, "no position"),
    "untidy/latin1_v3.ags": (9, 19, "not UTF-8"),
    "untidy/latin1_v4.ags": (35, 127, "not UTF-8"),
    "untidy/linebreak_nolevels.ags": (38, 160, "no ground level"),
    "untidy/missing_base_v3.ags": (65, 400, "kept as a note"),
    "untidy/nolevels.ags": (5, 45, "no ground level"),
    "untidy/one_hole_v3.ags": (1, 4, "not read"),
    "untidy/orphan_geol.ags": (42, 849, "is not among the holes"),
    "tidy/forth/*.csv": (206, 688, "nothing is logged"),
    "../ifc/Boreholes-2.ifc": (94, 597, "told apart"),
    "../ifc/Borehole-1.ifc": (1, 5, ""),
}


@pytest.fixture
def site_of(real_data):
    def site_of(pattern, **options):
        path = real_data / "boreholes" / pattern
        return read_boreholes(sorted(path.parent.glob(path.name)), **options)

    return site_of


def test_no_file_is_left_untested(real_data):
    folder = real_data / "boreholes"
    tested = {path for pattern in FILES for path in folder.glob(pattern)}

    assert {*folder.glob("sites/*"), *folder.glob("untidy/*")} <= tested


@pytest.mark.parametrize("pattern", FILES)
def test_a_file_imports_with_its_problems_and_comes_back_from_ags(site_of, tmp_path, pattern):
    site, (holes, intervals, says) = site_of(pattern), FILES[pattern]

    write_boreholes(site, "ags", tmp_path / "out.ags")

    assert (len(site.boreholes), sum(len(h.intervals) for h in site.boreholes)) == (
        holes,
        intervals,
    )
    assert says in "".join(problem.message for problem in site.problems)
    assert replace(read_boreholes(tmp_path / "out.ags"), problems=()) == replace(site, problems=())


@pytest.mark.parametrize("to", ["ags", "csv", "xlsx", "gpkg"])
def test_a_site_with_many_tests_comes_back_from_each_format(site_of, tmp_path, to):
    site = site_of("untidy/bom_irishgrid.ags", crs="29903")

    write_boreholes(site, to, tmp_path / f"out.{to}")

    assert read_boreholes(sorted(tmp_path.iterdir())).boreholes == site.boreholes
    assert to != "ags" or ags_faults(tmp_path / "out.ags") == []


def test_kai_tak_has_all_its_spts(site_of):
    holes = site_of("sites/kaitak.ags").boreholes

    assert sum(each.name == "spt_n" for hole in holes for each in hole.measurements) == 1273


def test_the_starting_rules_give_an_uncoded_site_a_first_model(site_of):
    site = coded_if_need_be(site_of("untidy/dlr_100_uncoded.ags", crs="27700"))

    assert {"MADE GROUND", "PEAT", "GRAVEL", "CHALK"} <= set(build_ground_model(site).units)
