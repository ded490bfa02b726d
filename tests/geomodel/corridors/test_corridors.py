import ezdxf
import numpy as np
import pypdfium2
import pytest

from geomodel import (
    Alignment,
    Corridor,
    Element,
    LithospanError,
    Profile,
    Scene,
    corridor_geology,
    foundations_in,
    long_section,
    voxelise,
    write_section,
)
from geomodel.core.colour import Colour
from geomodel.core.placement import Placement
from geomodel.core.scene import Part
from geomodel.core.shapes import cylinder
from geomodel.voxels.faces import voxels_within
from geomodel.voxels.regions import Box
from tests.ground_sites import dipping_model, flat_model, on_map
from tests.samples import EASTING, NORTHING


@pytest.fixture(scope="module")
def flat():
    return flat_model()


def corridor(profile, *points, **more):
    return Corridor(Alignment(on_map(*points), **more), profile)


@pytest.mark.parametrize(
    ("profile", "level", "areas"),
    [
        (Profile("circle", 6), 42, {"CLAY": 14.137, "ROCK": 14.137}),
        # The segment of a circle that a chord half a radius off its centre cuts away.
        (Profile("circle", 6), 43.5, {"CLAY": 22.747, "ROCK": 5.528}),
        (Profile("circle", 6, rise=2), 40, {"CLAY": 14.137, "ROCK": 14.137}),
        (Profile("rectangle", 10, 7), 41.5, {"FILL": 5, "CLAY": 60, "ROCK": 5}),
        (Profile("horseshoe", 8, 7), 39, {"CLAY": 25.133, "ROCK": 24}),
        (Profile("cutting", 10, side_slope=2), 45, {"FILL": 52, "CLAY": 48}),
        (Profile("cutting", 10), 45, {"FILL": 20, "CLAY": 30}),
    ],
)
def test_each_section_cuts_its_known_areas_from_flat_layers(flat, profile, level, areas):
    way = corridor(profile, (20, 20, level), (68, 56, level))

    passage = corridor_geology(flat, way)

    assert passage.volumes == pytest.approx({u: 60 * a for u, a in areas.items()}, rel=0.003)
    assert way.mesh(50).is_closed
    assert way.mesh(50).volume == pytest.approx(60 * sum(areas.values()), rel=0.015)


def test_the_face_changes_where_a_dipping_contact_passes_through_it():
    way = corridor(Profile("rectangle", 5, 2), (0, 50, 40), (100, 50, 40), start=1000)

    first, *mixed, last = corridor_geology(dipping_model(), way).stretches

    assert (first.start, first.end, last.start, last.end) == pytest.approx(
        (1000, 1040, 1060, 1100), abs=0.6
    )
    assert [first.shares["ROCK"], last.shares["CLAY"]] == pytest.approx([1, 1], abs=0.002)
    assert [each.shares["CLAY"] for each in mixed] == pytest.approx(
        [0.15, 0.4, 0.67, 0.9], abs=0.05
    )
    assert first.least_cover_m == 8


def test_a_climbing_curved_tunnel_has_its_area_times_its_length(flat):
    angles = np.linspace(0, np.pi, 90)
    helix = zip(50 + 30 * np.cos(angles), 40 + 30 * np.sin(angles), 33 + 4 * angles, strict=True)

    volumes = corridor_geology(flat, corridor(Profile("circle", 4), *helix)).volumes

    assert sum(volumes.values()) == pytest.approx(4 * np.pi * np.pi * np.hypot(30, 4), rel=0.001)


def test_what_lies_beyond_the_model_is_counted_apart(flat):
    passage = corridor_geology(
        flat, corridor(Profile("rectangle", 2, 2), (60, 50, 35), (160, 50, 35))
    )

    assert (passage.outside_m, passage.volumes) == (60, {"ROCK": pytest.approx(160)})
    assert [(s.end, s.shares) for s in passage.stretches] == [(40, {"ROCK": 1}), (100, {})]
    with pytest.raises(LithospanError, match="does not cross"):
        corridor_geology(flat, corridor(Profile("circle", 2), (600, 50, 35), (700, 50, 35)))


def test_the_voxels_of_a_corridor_are_fine_enough_to_have_its_volume(flat):
    way = corridor(Profile("circle", 6), (20, 20, 42), (68, 56, 42))
    voxels = voxelise(flat, cell=(10, 2), corridors=[way])

    volumes = voxels.only(voxels_within(voxels, way)).volumes()

    assert volumes == pytest.approx({"FILL": 0, "CLAY": 848, "ROCK": 848}, rel=0.04)


def test_a_long_section_has_the_corridor_at_its_own_chainages(flat, tmp_path):
    way = corridor(Profile("circle", 6), (0, 50, 44), (100, 50, 36), name="Sewer", start=2500)
    section = long_section(flat, corridor_geology(flat, way))

    for name in ("long.pdf", "long.dxf"):
        write_section(section, tmp_path / name)

    text = pypdfium2.PdfDocument(tmp_path / "long.pdf")[0].get_textpage().get_text_range()
    (outline,) = ezdxf.readfile(tmp_path / "long.dxf").query('LWPOLYLINE[layer=="Corridor"]')
    assert all(words in text for words in ("Long section of Sewer", "2,550", "Share of"))
    assert np.ptp(outline.get_points("xy"), axis=0) == pytest.approx([100, 14.02], abs=0.01)


def test_piles_and_footings_know_their_strata():
    shapes = {
        ("IfcPile", "Upright"): cylinder(np.array([20, 50, 49.0]), np.array([20, 50, 40.0]), 0.4),
        ("IfcColumn", "Raked pile"): cylinder(
            np.array([70, 50, 50.0]), np.array([76, 50, 42.0]), 0.3
        ),
        ("IfcFooting", "Pad"): Box((25.5, 0, 43), (37.5, 5, 44)).mesh,
        ("IfcFooting", "Aloft"): Box((0, 0, 60), (5, 5, 61)).mesh,
        ("IfcColumn", "Compiled column"): Box((0, 0, 45), (1, 1, 60)).mesh,
    }
    elements = (Element(n, c, n, (Part(mesh, Colour(0, 0, 0)),)) for (c, n), mesh in shapes.items())
    scene = Scene("Bridge", tuple(elements), Placement("EPSG:27700", (EASTING, NORTHING, 0)))

    upright, raked, pad, aloft = foundations_in(dipping_model(), scene)

    assert [(p.unit, p.length_m) for p in upright.passes] == [("CLAY", 5), ("ROCK", 4)]
    assert (upright.bears_on, upright.left_below_m) == ({"ROCK": 1}, 10)
    assert [(p.unit, p.length_m) for p in raked.passes] == [("CLAY", pytest.approx(10, abs=0.01))]
    assert (raked.bears_on, raked.left_below_m) == ({"CLAY": 1}, 3.6)
    assert pad.bears_on == {"CLAY": 0.583, "ROCK": 0.417}
    assert (aloft.passes, aloft.bears_on) == ((), {})
