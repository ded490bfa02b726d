import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from geomodel.core.booleans import ball, prism
from geomodel.core.mesh import Mesh
from geomodel.core.rays import Rays
from geomodel.core.shells import solids_of


def cube(low, high):
    return prism(shapely.box(low, low, high, high), low, high)


def levels_at(mesh, *points):
    spans = Rays([mesh]).spans(np.array(points, dtype=float))
    return [*zip(spans.points.tolist(), spans.tops.tolist(), spans.bases.tolist(), strict=True)]


def test_a_line_through_an_edge_or_a_corner_of_two_faces_counts_once():
    mesh = cube(0, 4).divided(1.5)

    inner = [(x, y) for x in (1, 2, 3) for y in (1, 2, 3)]
    assert levels_at(mesh, *inner) == [(number, 4, 0) for number in range(9)]


def test_a_hollow_parts_a_span_and_crossing_shells_are_one():
    hollow = Mesh.joined([cube(0, 4), cube(1, 3).flipped()])
    crossing = Mesh.joined([cube(0, 4), cube(1, 6)])

    assert levels_at(hollow, (2, 2), (9, 9)) == [(0, 4, 3), (0, 1, 0)]
    assert levels_at(crossing, (2, 2)) == [(0, 6, 0)]


@given(st.lists(st.tuples(st.floats(-12, 12), st.floats(-12, 12)), min_size=1, max_size=40))
def test_the_chords_of_a_ball_have_their_true_lengths(points):
    centre = np.array([400_000, 300_000, 20])
    spans = Rays([ball(centre, 10)]).spans(centre[:2] + np.array(points))

    found = np.bincount(spans.points, spans.tops - spans.bases, len(points))
    squares = (100 - (np.array(points) ** 2).sum(axis=1)).clip(0)
    assert (found / 2) ** 2 == pytest.approx(squares, abs=1)


def test_each_hollow_goes_to_the_solid_around_it():
    pieces = [cube(11, 12).flipped(), cube(0, 5), cube(10, 13), cube(1, 3).flipped()]

    solids = solids_of(Mesh.joined(pieces))

    assert [[round(shell.volume) for shell in solid] for solid in solids] == [[125, -8], [27, -1]]
