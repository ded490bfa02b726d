import io

import numpy as np
import pytest
from PIL import Image

from geomodel import Box
from geomodel.core.caps import caps_of
from geomodel.core.mesh import Mesh
from geomodel.drawings.picture import oblique_png, plan_png

OPEN = np.full(3, np.inf)
CUBE = Box((0, 0, 0), (10, 10, 10)).mesh


def areas(solids, low=-OPEN, high=OPEN):
    owners = np.repeat(range(len(solids)), [len(each.faces) for each in solids])
    return {
        (cap.owner, *cap.normal): Mesh(
            cap.triangles.reshape(-1, 3), np.arange(cap.triangles.size // 3).reshape(-1, 3)
        ).area
        for cap in caps_of(Mesh.joined(solids), owners, np.array(low), np.array(high))
    }


def test_a_box_closes_a_solid_on_each_side_that_cuts_it_and_only_within_itself():
    assert areas([CUBE], (2, -5, -5), (20, 4, 7)) == pytest.approx(
        {(0, -1, 0, 0): 4 * 7, (0, 0, 1, 0): 8 * 7, (0, 0, 0, 1): 8 * 4}
    )


def test_a_cavity_stays_open_and_what_fills_it_has_a_face_of_its_own():
    boulder = Box((4, 4, 4), (6, 6, 6)).mesh

    found = areas([Mesh.joined([CUBE, boulder.flipped()]), boulder], high=(np.inf, np.inf, 5))

    assert found == pytest.approx({(0, 0, 0, 1): 96, (1, 0, 0, 1): 4})


def test_the_gap_in_a_frame_of_bars_stays_open_and_their_overlaps_count_once():
    bars = [((0, 0), (9, 1)), ((0, 8), (9, 9)), ((0, 0), (1, 9)), ((8, 0), (9, 9))]
    frame = Mesh.joined([Box((*low, 0), (*high, 2)).mesh for low, high in bars])

    assert areas([frame], high=(np.inf, np.inf, 1)) == pytest.approx({(0, 0, 0, 1): 81 - 49})


def test_a_surface_and_a_solid_beside_the_plane_have_no_face():
    sheet = Mesh(np.array([[0, 0, 0], [9, 0, 30], [0, 9, 30.0]]), np.array([[0, 1, 2]]))

    assert areas([sheet, CUBE], high=(np.inf, np.inf, 20)) == {}


def test_pictures_show_the_nearer_face_where_it_is():
    mesh = Mesh.joined([Box((0, 5, 10), (5, 10, 11)).mesh, CUBE])
    colours = np.repeat([[1.0, 0, 0], [0, 0, 1]], 12, axis=0)

    plan = np.array(Image.open(io.BytesIO(plan_png(mesh, colours, np.array([0, 0, 20, 10]), 40))))
    oblique = np.array(Image.open(io.BytesIO(oblique_png(mesh, colours, (90, 50)))))

    assert plan.shape == (20, 40, 4)
    assert np.argwhere(plan[..., 0])[[0, -1]].tolist() == [[0, 0], [9, 9]]
    assert [np.count_nonzero(plan[..., band]) for band in range(4)] == [100, 0, 300, 400]
    assert np.nonzero(oblique[..., 0])[0].mean() < np.nonzero(oblique[..., 2])[0].mean()
    assert not oblique[:, :10, 3].any()


def test_a_pit_in_a_terrain_gets_no_lid():
    corners = np.array([[0, 0, 0], [9, 0, 0], [0, 9, 0], [3, 3, -2.0]])
    pit = Mesh(corners, np.array([[0, 1, 3], [1, 2, 3], [2, 0, 3]]))

    assert areas([pit], high=(np.inf, np.inf, -1)) == {}
