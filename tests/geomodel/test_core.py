import numpy as np
import pytest

import geomodel
from geomodel.core.crs import crs_code, projected_crs_code, reproject, utm_zone
from geomodel.core.errors import InvalidOption
from geomodel.core.files import staged
from geomodel.core.geoid import geoid_height
from geomodel.core.mesh import Mesh
from geomodel.core.placement import parse_position
from geomodel.core.shapes import cylinder


def test_every_public_name_can_be_imported():
    assert all(getattr(geomodel, name).__name__ == name for name in geomodel.__all__)


@pytest.mark.parametrize("end", [(0, 0, 5), (0, 0, -5), (3, 4, 0), (1e-9, 0, 5), (-3, 0, -4)])
def test_a_cylinder_is_closed_and_faces_outward_in_any_direction(end):
    mesh = cylinder(np.zeros(3), np.array(end, dtype=float), radius=1, sides=4)

    assert mesh.is_closed
    assert mesh.volume == pytest.approx(2 * 5)


def test_a_mesh_that_lacks_a_face_is_not_closed():
    mesh = cylinder(np.zeros(3), np.ones(3), 1)

    assert not Mesh(mesh.vertices, mesh.faces[1:]).is_closed


def test_volume_keeps_its_digits_in_map_coordinates():
    start = np.array([6e5, 9e6, 100])

    assert cylinder(start, start + np.array([0, 0, 0.1]), 0.1, 4).volume == pytest.approx(0.002)


@pytest.mark.parametrize(
    ("longitude", "latitude", "metres"),
    [(0, 0, 17.16), (78.75, 4.75, -106.99), (147.25, -8.25, 85.39)],
)
def test_the_geoid_has_the_published_origin_lowest_and_highest_values(longitude, latitude, metres):
    assert geoid_height(longitude, latitude) == pytest.approx(metres, abs=0.05)


@pytest.mark.parametrize("text", ["27700", "epsg:27700", "EPSG:7405"])
def test_a_crs_has_one_spelling(text):
    assert crs_code(text) == "EPSG:27700"


@pytest.mark.parametrize("text", ["EPSG:4326", "EPSG:99999", "EPSG:4978", "somewhere?"])
def test_what_is_not_a_projected_crs_is_refused(text):
    with pytest.raises(InvalidOption):
        projected_crs_code(text)


def test_a_crs_in_feet_is_in_metres_inside():
    # The origin of New York Long Island is 300 km east of its false origin.
    origin = reproject(np.array([[-74, 40 + 1 / 6]]), "EPSG:4269", "EPSG:2263")

    assert origin[0] == pytest.approx([300_000, 0], abs=0.01)


def test_utm_zones():
    assert [utm_zone(11.6, 48), utm_zone(151, -34), utm_zone(180, 1)] == [
        "EPSG:32632",
        "EPSG:32756",
        "EPSG:32601",
    ]


@pytest.mark.parametrize("text", ["1,2", "1,95,0", "nan,1,1", "a,b,c", "1,2,inf"])
def test_a_false_position_is_refused(text):
    with pytest.raises(InvalidOption, match="not a position"):
        parse_position(text)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    target = tmp_path / "out.txt"
    target.write_text("old")

    def fail():
        with staged(target) as draft:
            draft.write_text("half")
            raise KeyError

    with pytest.raises(KeyError):
        fail()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.txt", "old")]
