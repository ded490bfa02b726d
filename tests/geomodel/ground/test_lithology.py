"""Ground that is no plain stack."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from geomodel import Site, Unit, build_ground_model
from tests.ground_sites import (
    CORNERS,
    SQUARE,
    assert_fills_its_block,
    hole,
    log_at,
    logged,
    missed_length,
    model_of,
    on_map,
    runs_at,
    scattered,
    volumes_of,
)

GRID = [(x, y) for x in range(0, 101, 25) for y in range(0, 101, 25)]


def masses(model, kind):
    return [mass for stratum in model.strata for mass in stratum.masses if mass.kind == kind]


def test_interbedded_units_are_joined_bed_by_bed():
    beds = [("CLAY", 2), ("SAND", 1), ("CLAY", 3), ("SAND", 2), ("CLAY", 4)]

    model = model_of(*(logged(x, y, beds) for x, y in scattered(12)), outline=SQUARE, base=38)

    assert sorted((m.name, round(m.volume_m3)) for m in masses(model, "bed")) == [
        ("CLAY", 20_000), ("CLAY (2)", 30_000), ("CLAY (3)", 40_000),
        ("SAND", 10_000), ("SAND (2)", 20_000),
    ]  # fmt: skip
    assert model.validation.accuracy == 1


def test_short_holes_do_not_outvote_the_deep_ones_on_the_beds_under_their_ends():
    beds = [("SAND", 3), ("CLAY", 3)] * 3
    holes = (logged(x, y, beds[: 4 if n % 3 else 6]) for n, (x, y) in enumerate(scattered(15)))

    model = model_of(*holes, outline=SQUARE, base=32)

    assert [round(mass.volume_m3, -2) for mass in masses(model, "bed")] == [30_000] * 6


def test_inclined_holes_through_repeated_units_give_level_beds():
    # At 30 degrees, each length along the hole is twice a thickness.
    runs = [("FILL", 4), ("CLAY", 12), ("SAND", 4), ("CLAY", 10), ("ROCK", 6)]
    holes = (logged(x, 50, runs, inclination_deg=30, azimuth_deg=90) for x in (0, 50, 100))

    assert runs_at(model_of(*holes, base=30), 40, 50) == [
        ("FILL", 0, 2), ("CLAY", 2, 8), ("SAND", 8, 10), ("CLAY", 10, 15), ("ROCK", 15, 20),
    ]  # fmt: skip


def test_an_inclined_hole_against_the_order_is_reported_with_the_whole_run():
    runs = [("CLAY", 8), ("SAND", 2), ("CLAY", 10), ("ROCK", 4)]
    slanted = logged(20, 50, runs, inclination_deg=30, azimuth_deg=90)

    model = model_of(*(hole(x, y, SAND=1, CLAY=9, ROCK=2) for x, y in CORNERS), slanted)

    assert [(p.where, p.message.split(": ")[1]) for p in model.problems] == [
        ("20/50", "SAND 4 to 5 m.")
    ]


def test_a_bed_goes_on_through_a_gap_in_a_log():
    beds = [("CLAY", 2), ("SAND", 1), ("CLAY", 3), ("ROCK", 2)]
    lost = logged(50, 50, [(None, 3), *beds[2:]])

    model = model_of(*(logged(x, y, beds) for x, y in CORNERS), lost)

    assert log_at(model, 50, 50)["SAND"] == (2, 3)


def test_a_bed_that_parts_a_unit_pinches_out_at_its_own_depth():
    holes = (
        logged(x, y, [("CLAY", 4), ("SAND", x < 60), ("CLAY", 5), ("ROCK", 2)]) for x, y in GRID
    )

    top, base = log_at(model_of(*holes), 58, 50)["SAND"]

    assert 3.9 < top < base < 5.1


@pytest.fixture(scope="module", params=["auto", "lithology"])
def side_by_side(request):
    spots = [(x, y) for x in range(5, 100, 10) for y in range(0, 101, 20)]
    holes = (hole(x, y, SOIL=1, **{"GRANITE" if x < 50 else "SHALE": 19}) for x, y in spots)
    return model_of(*holes, outline=SQUARE, base=20, method=request.param)


def test_units_side_by_side_share_the_block_down_to_its_base(side_by_side):
    volumes = volumes_of(side_by_side)

    assert [volumes["GRANITE"], volumes["SHALE"]] == pytest.approx([145_000] * 2, rel=0.08)
    assert [runs_at(side_by_side, x, 50)[1:] for x in (20, 80)] == [
        [("GRANITE", pytest.approx(1, abs=0.05), 30)],
        [("SHALE", pytest.approx(1, abs=0.05), 30)],
    ]


def test_probabilities_add_up_and_fall_across_a_boundary(side_by_side):
    found = side_by_side.probabilities(on_map((10, 50, 40), (50, 50, 40), (90, 50, 40), (9, 9, 51)))

    assert sum(found.values()) == pytest.approx([1, 1, 1, 0])
    assert found["GRANITE"] == pytest.approx([1, 0.5, 0, 0], abs=0.35)


def test_a_thin_bed_that_every_hole_meets_is_not_voted_away():
    depths = np.random.default_rng(3).uniform(10, 20, len(GRID))
    holes = (hole(*p, MUD=d, COAL=0.3, STONE=9) for p, d in zip(GRID, depths, strict=True))

    assert "COAL" in log_at(model_of(*holes, method="lithology"), 37, 62)


@pytest.mark.parametrize(
    ("unit", "kind", "reach"), [("Boulder", "boulder", 2), ("VOID", "cavity", 5)]
)
def test_a_boulder_or_a_cavity_is_cut_out_of_its_host_and_stays_small(unit, kind, reach):
    odd = logged(50, 50, [("TILL", 3), (unit, 1), ("TILL", 6), ("ROCK", 2)])

    model = model_of(*(hole(x, y, TILL=10, ROCK=2) for x, y in CORNERS), odd, outline=SQUARE)

    (mass,) = masses(model, kind)
    assert (mass.host, mass.holes, mass.top_level, mass.base_level) == (
        "TILL", ("50/50",), pytest.approx(47), pytest.approx(46),
    )  # fmt: skip
    assert volumes_of(model)["TILL"] == pytest.approx(100_000 - mass.volume_m3, abs=1e-3)
    assert unit not in log_at(model, 50 + reach, 50)
    assert model.probabilities(on_map((50, 50, 46.5)))[unit] == pytest.approx(1)
    assert model.problems == ()


def test_boulder_clay_is_a_bed():
    holes = [logged(x, y, [("Boulder Clay", x == 0), ("ROCK", 2)]) for x, y in CORNERS]

    assert [mass.name for mass in masses(model_of(*holes), "bed")] == ["Boulder Clay", "ROCK"]


def test_a_lens_joins_the_neighbours_that_meet_it_and_ends_before_the_next():
    met = [(25, 50), (50, 50)]
    holes = (logged(*p, [("CLAY", 4), ("SAND", p in met), ("CLAY", 9), ("ROCK", 2)]) for p in GRID)

    model = model_of(*holes)

    assert [(m.unit, m.holes) for m in masses(model, "lens")] == [("SAND", ("25/50", "50/50"))]
    assert ["SAND" in log_at(model, x, 50) for x in (5, 37.5, 70)] == [False, True, False]


def test_the_tree_has_layers_within_their_parents():
    site = Site((hole(0, 0, CLAY=1, ROCK=1),), "EPSG:27700", units=(Unit("CLAY", parent="Drift"),))

    clay, rock = build_ground_model(site).scene().elements

    assert [[place.name for place in each.path] for each in (clay, rock)] == [
        ["Ground model", "Drift", "CLAY"],
        ["Ground model", "ROCK"],
    ]


RUNS = st.tuples(st.sampled_from(["A", "B", "C", "VOID"]), st.sampled_from([0.1, 0.5, 2, 7]))
LOGS = st.tuples(st.integers(40, 60), st.lists(RUNS, min_size=1, max_size=6))
SPOTS = st.tuples(*[st.sampled_from([0, 0.3, 20, 40, 60, 200])] * 2)


@settings(max_examples=40)
@example(
    {(0, 0): (40, [("A", 0.1)]), (0, 0.3): (40, [("VOID", 0.2)]), (0, 20): (40, [("B", 0.1)])},
    "auto",
)
@example(
    {
        (0, 0): (40, [("A", 0.5), ("B", 0.1)]),
        (0, 20): (40, [("VOID", 0.5)]),
        (0.3, 0): (40, [("B", 0.1)]),
    },
    "auto",
)
@given(
    st.dictionaries(SPOTS, LOGS, min_size=1, max_size=10),
    st.sampled_from(["auto", "tin", "idw", "kriging", "lithology"]),
)
def test_any_logs_give_closed_solids_that_fill_the_block_and_honour_them(spots, method):
    holes = [logged(x, y, runs, level) for (x, y), (level, runs) in spots.items()]

    model = model_of(*holes, method=method)

    assert_fills_its_block(model)
    for each, log in zip(holes, model.probe([(h.x, h.y) for h in holes]), strict=True):
        assert missed_length(each, log) < 0.02
