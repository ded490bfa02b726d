import re

import numpy as np
import pytest

from geomodel import (
    Borehole,
    Box,
    Element,
    Inclusion,
    LithospanError,
    Measurement,
    Prism,
    Refinement,
    Scene,
    Sphere,
    ground_of,
    voxelise,
)
from geomodel.core.booleans import ball
from geomodel.core.colour import Colour
from geomodel.core.scene import Part
from geomodel.voxels.faces import faces_of
from geomodel.voxels.shades import by_value
from geomodel.voxels.storage import load_voxels, save_voxels
from tests.ground_sites import (
    SQUARE,
    dipping_model,
    flat_model,
    hole,
    logged,
    model_of,
    on_map,
    scattered,
    volumes_of,
)

EVERYWHERE = np.array([[-np.inf] * 3, [np.inf] * 3])


@pytest.fixture(scope="module")
def flat():
    """N rises downward and eastward in the clay, is 100 in the rock, and is not in the fill."""

    def tests(x, y):
        clay = [Measurement("spt_n", d, value=2 * d + x / 10) for d in (2.5, 4, 5.5, 7.5)]
        return [*clay, Measurement("spt_n", 9, value=100, is_refusal=True)]

    return flat_model(tests)


def at(voxels, values, *points):
    return values[voxels.locate(on_map(*points))].tolist()


def test_cells_that_fit_the_layers_have_their_very_volumes(flat):
    voxels = voxelise(flat, cell=(10, 1))

    assert len(voxels) == 2000
    assert voxels.volumes() == {"FILL": 20_000, "CLAY": 60_000, "ROCK": 120_000}
    assert at(voxels, voxels.depths, (5, 5, 49.9), (95, 5, 30.2)) == [0.5, 19.5]


def test_volumes_converge_on_those_of_the_solids():
    waves = ((x, y, 3 * np.sin(x / 20) * np.cos(y / 30)) for x, y in scattered(30))
    model = model_of(
        *(hole(x, y, 50 + w, SAND=4 + w, PEAT=max(w / 3, 0), ROCK=4) for x, y, w in waves),
        outline=SQUARE,
    )
    true = volumes_of(model)

    errors = [
        max(abs(v / true[unit] - 1) for unit, v in voxelise(model, cell=cell).volumes().items())
        for cell in ((16, 4), (4, 1), (2, 0.02))
    ]

    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < 0.005


def test_any_closed_mesh_can_be_voxelised():
    part = Part(ball(np.zeros(3), 10), Colour(1, 0, 0))
    ground = ground_of(Scene("Ore", (Element("1", "IfcBuildingElementProxy", "Ore", (part,)),)))

    assert voxelise(ground, cell=0.5).volumes() == {"Ore": pytest.approx(4188.8, rel=0.005)}


def test_one_unit_can_be_taken_alone_and_keeps_its_depths(flat):
    voxels = voxelise(flat, cell=(10, 1), only="CLAY")

    assert voxels.volumes() == {"FILL": 0, "CLAY": 60_000, "ROCK": 0}
    assert (voxels.depths.min(), voxels.depths.max()) == (2.5, 7.5)


def test_cells_of_several_sizes_share_out_the_block():
    box = Box(*on_map((20, 20, 32), (40, 40, 36)))
    voxels = voxelise(
        dipping_model(), cell=(10, 2), cells={"CLAY": (5, 0.25), "ROCK": (20, 4)},
        refinements=[Refinement(box, 1)],
    )  # fmt: skip

    places = on_map((90, 50, 49), (90, 50, 33), (30, 30, 33))
    sizes = [voxels.box_of(number)[1].tolist() for number in voxels.locate(places)]
    assert sizes == [[5, 5, 0.25], [20, 20, 4], [1, 1, 1]]
    assert voxels.volumes()["CLAY"] == pytest.approx(90_000, rel=0.002)
    middles = np.vstack([middles for _, middles, _ in voxels.boxes()])
    assert voxels.locate(middles).tolist() == [*range(len(voxels))]


def test_a_unit_is_least_certain_at_a_contact_between_holes():
    spots = scattered(12)
    model = model_of(
        *(hole(x, y, CLAY=6 + 2 * np.sin(x + y), ROCK=12) for x, y in spots), outline=SQUARE
    )
    voxels = voxelise(model, cell=(10, 0.5))
    middles = np.vstack([middles for _, middles, _ in voxels.boxes()])

    chances = np.array([*model.probabilities(middles).values()])
    assert voxels.probabilities == pytest.approx(
        chances[voxels.units, range(len(voxels))], abs=1e-6
    )
    assert voxels.probabilities[np.abs(voxels.depths - 6) < 1].mean() < 0.75
    assert voxels.probabilities[voxels.depths > 15].min() > 0.95


def test_a_property_follows_its_own_unit_and_is_missing_where_nothing_was_tested(flat):
    voxels = voxelise(flat, cell=(5, 1))
    points = [(37.5, 62.5, level) for level in (49.5, 46.5, 42.5, 41.5, 30.5)]

    found = at(voxels, voxels.values("spt_n"), *points)

    assert found == pytest.approx([np.nan, 10.75, 18.75, 100, np.nan], abs=0.8, nan_ok=True)


def test_nine_in_ten_true_values_lie_within_their_interval():
    random = np.random.default_rng(1)

    def truth(x, y, depth):
        return (
            30
            + 8 * np.sin(x / 25) * np.cos(y / 30)
            + 4 * np.sin(depth)
            + random.normal(0, 2, np.shape(x))
        )

    def tests(x, y):
        return [
            Measurement("Lead", d, value=truth(x, y, d), unit="ppm") for d in np.arange(8.5, 18)
        ]

    voxels = voxelise(flat_model(tests), cell=(5, 1))
    points = random.uniform([0, 0, 33], [100, 100, 41], (500, 3))
    numbers = voxels.locate(on_map(*points))
    errors = voxels.values("Lead")[numbers] - truth(*points[:, :2].T, 50 - points[:, 2])

    assert errors.std() < 3.2
    assert np.mean(np.abs(errors) < 1.645 * voxels.deviations("Lead")[numbers]) == pytest.approx(
        0.9, abs=0.07
    )


def test_anisotropy_carries_a_soft_seam_sideways_and_not_down():
    def tests(x, y):
        return [
            Measurement("rqd", d, value=10 if d == 12.5 else 80, unit="%")
            for d in np.arange(8.5, 18)
        ]

    def contrast(anisotropy):
        voxels = voxelise(flat_model(tests), cell=(5, 1), anisotropy=anisotropy)
        return np.subtract(
            *at(voxels, voxels.values("rqd"), (37.5, 37.5, 35.5), (37.5, 37.5, 37.5))
        )

    assert contrast(1) < 15 < 50 < min(contrast(100), contrast(None))


def test_values_end_at_their_reach_and_a_cone_without_a_log_counts():
    cone = Borehole(
        "CPT", *on_map((10, 10))[0], 50, measurements=(Measurement("cpt_qc", 3, value=4),)
    )
    model = model_of(hole(0, 0, CLAY=9), hole(100, 100, CLAY=9), cone, outline=SQUARE)

    voxels = voxelise(model, cell=(4, 1), reach=20)

    found = at(voxels, voxels.values("cpt_qc"), (20, 20, 47), (40, 10, 47))
    assert found == pytest.approx([4, np.nan], nan_ok=True)


def test_permeability_is_interpolated_by_its_logarithm():
    holes = (
        logged(
            x,
            50,
            [("SAND", 9)],
            measurements=(Measurement("permeability", 4.5, value=k, unit="m/s"),),
        )
        for x, k in ((35, 1e-8), (55, 1e-4))
    )
    voxels = voxelise(model_of(*holes, outline=SQUARE), cell=(10, 1))

    assert at(voxels, voxels.values("permeability"), (45, 55, 45.5)) == [
        pytest.approx(1e-6, rel=0.01)
    ]


def test_marked_inclusions_take_their_volume_and_their_properties(flat):
    triangle = tuple(on_map((0, 0), (30, 0), (0, 40)))
    marked = [
        Inclusion("Cave", "void", Sphere(*on_map((71, 72, 39.3)), 2)),
        Inclusion("Block", "boulder", Box(*on_map((50, 50, 44), (52, 53, 45))), {"SPT N": 300}),
        Inclusion("Spill", "contamination", Prism(triangle, 44, 47), {"Lead (mg/kg)": 900}),
    ]

    voxels = voxelise(flat, cell=(5, 1), inclusions=marked)

    volumes, points = (
        voxels.volumes(),
        [(71, 72, 39.3), (51, 51, 44.5), (12, 12, 45.5), (90, 9, 45)],
    )
    assert [volumes["Cave"], volumes["Block"]] == pytest.approx([33.5, 6], rel=0.06)
    assert sum(volumes.values()) == pytest.approx(200_000)
    assert voxels.volumes_by(voxels.marks + 1, 4)[3] == pytest.approx(1800, rel=0.06)
    assert [voxels.legend[n].code for n in at(voxels, voxels.units, *points)] == [
        "Cave",
        "Block",
        "CLAY",
        "CLAY",
    ]
    assert at(voxels, voxels.values("spt_n"), *points[:3]) == pytest.approx(
        [np.nan, 300, 10], abs=1, nan_ok=True
    )
    assert at(voxels, voxels.values("Lead"), *points[2:]) == pytest.approx(
        [900, np.nan], nan_ok=True
    )
    assert voxels.field("Lead").unit == "mg/kg"


def test_an_inclusion_outside_the_ground_is_reported(flat):
    astray = Inclusion("Cave", "void", Sphere((0, 0, 0), 2))

    (problem,) = voxelise(flat, cell=2, inclusions=[astray]).problems

    assert (problem.where, "holds no voxel" in problem.message) == ("Cave", True)


def test_too_many_cells_are_refused_with_a_size_that_fits(flat):
    with pytest.raises(LithospanError, match="1,600 million") as refusal:
        voxelise(flat, cell=0.05)

    side = float(re.search(r"Cells of ([\d.]+) m would fit", str(refusal.value))[1])
    assert 10e6 < 200_000 / side**3 <= 30e6


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"cell": 0}, "is no cell"),
        ({"cell": float("nan")}, "is no cell"),
        ({"cell": 5000}, "smaller cells"),
        ({"only": "PEAT"}, "no unit or mass 'PEAT'"),
        ({"cell": 1, "cells": {"ROCK": 0.05}}, "ROCK: Cells of 0.05 m would make"),
        ({"properties": ["rqd"]}, "They have spt_n"),
        ({"anisotropy": 0}, "anisotropy of 1 to"),
    ],
)
def test_unusable_options_are_named(flat, options, words):
    with pytest.raises(LithospanError, match=words):
        voxelise(flat, **options)


def test_only_the_outside_of_what_is_shown_has_faces(flat):
    voxels = voxelise(flat, cell=(10, 1))
    west = np.array([EVERYWHERE[0], [on_map((30, 0))[0][0], np.inf, np.inf]])

    whole, clay = faces_of(voxels, None, EVERYWHERE), faces_of(voxels, voxels.units == 1, west)

    assert np.bincount(whole.places[:, 4]).tolist() == [200, 200, 200, 200, 100, 100]
    assert np.bincount(clay.places[:, 4]).tolist() == [60, 60, 18, 18, 30, 30]
    assert set(clay.places[clay.places[:, 4] == 1, 1]) == {2}
    assert set(voxels.units[clay.numbers]) == {1}


def test_values_are_classed_between_round_limits():
    values = np.array([*np.linspace(0, 40, 401), np.nan], dtype=np.float32)

    shades = by_value(values, np.array([0, 50, 400, 401]), in_decades=False)

    assert [shades.labels[n] for n in shades.classes] == [
        "under 5",
        "5 to 10",
        "35 or more",
        "No data",
    ]


def test_stored_voxels_come_back(flat, tmp_path):
    voxels = voxelise(flat, cell=(10, 2), cells={"FILL": 1})

    save_voxels(voxels, tmp_path / "voxels")
    loaded = load_voxels(tmp_path / "voxels")

    points = on_map((3, 3, 49), (60, 20, 45))
    assert loaded.volumes() == voxels.volumes()
    assert loaded.locate(points).tolist() == voxels.locate(points).tolist()
    assert np.array_equal(loaded.values("spt_n"), voxels.values("spt_n"), equal_nan=True)
