"""Plain closed solids that stand for detailed shapes."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from geomodel.core import booleans
from geomodel.core.arrays import Floats, lengths
from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.core.polygons import plane_axes
from geomodel.core.scene import Element, Part
from geomodel.core.shells import shells_of

_TIDY_M, _THINNEST_M = 5e-4, 0.005
_UPRIGHT = 1e-3


@dataclass(frozen=True, slots=True, eq=False)
class Plate:
    """A shape as it looks along the last of three axes, and how far it reaches along that."""

    axes: Floats
    profile: shapely.Geometry
    near: float
    far: float

    @classmethod
    def of(cls, mesh: Mesh, axes: Floats) -> "Plate":
        points = mesh.vertices @ axes.T
        profile = tidy(booleans.silhouette(points[mesh.faces][:, :, :2]))
        return cls(axes, profile, float(points[:, 2].min()), float(points[:, 2].max()))

    @classmethod
    def in_plan(cls, mesh: Mesh) -> "Plate":
        return cls.of(mesh, np.eye(3))

    @property
    def thickness(self) -> float:
        return self.far - self.near

    def with_profile(self, profile: shapely.Geometry) -> "Plate":
        return replace(self, profile=tidy(profile))

    def solid(self, more: float = 0) -> Mesh:
        """Return the profile swept through its thickness, and so much `more` each way."""
        local = booleans.prism(
            self.profile, self.near - more, max(self.far, self.near + _THINNEST_M) + more
        )
        return Mesh(local.vertices @ self.axes, local.faces)


def tidy(area: shapely.Geometry) -> shapely.Geometry:
    """Return only the polygons, without hairlines and without corners on straight edges."""
    whole = rounded_off(area.buffer(0), _TIDY_M)
    return rounded_off(whole, -_TIDY_M).simplify(_TIDY_M)


def rounded_off(area: shapely.Geometry, reach: float) -> shapely.Geometry:
    """Close the gaps under twice `reach` wide. A negative one takes off the spurs instead."""
    return area.buffer(reach, join_style="mitre").buffer(-reach, join_style="mitre")


def without_holes(area: shapely.Geometry) -> shapely.Geometry:
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(area))))


def facing(mesh: Mesh, *, upright: bool = False) -> Floats:
    """Return axes whose last is square to most of a surface. If it is level, the second is up."""
    normals = mesh.face_normals * ([1, 1, 0] if upright else 1)
    units = normals / lengths(normals).clip(1e-30)[:, None]
    largest = units[np.argsort(-lengths(normals))[:24]]
    normal = largest[
        (np.abs(normals @ largest.T) * (np.abs(units @ largest.T) > 0.999)).sum(axis=0).argmax()
    ]
    if not normal.any():
        return np.eye(3)
    if abs(normal[2]) > _UPRIGHT:
        return np.vstack([plane_axes(normal), normal])
    x, y = normal[:2] / lengths(normal[:2])
    return np.array([[-y, x, 0], [0, 0, 1], [x, y, 0]])


def wrapped(mesh: Mesh) -> Mesh:
    """Return the convex hull. That of something flat gets a little thickness."""
    hull = booleans.hull(mesh.vertices)
    if len(hull.faces) and hull.volume > 1e-9:
        return hull
    corners = _THINNEST_M * np.vstack([np.zeros(3), np.eye(3)])
    return booleans.hull((mesh.vertices[:, None] + corners).reshape(-1, 3))


def closed_parts(element: Element) -> tuple[Part, ...]:
    """Return its closed parts as they are, and each piece of the others as its convex hull."""
    parts = [part for part in element.parts if part.shape.is_closed]
    if loose := [part for part in element.parts if not part.shape.is_closed]:
        whole, colour = Mesh.joined([part.mesh for part in loose]).welded(), main_colour(element)
        pieces = shells_of(whole) if len(whole.faces) else []
        parts += [
            Part(each if each.is_closed and each.volume > 0 else wrapped(each), colour)
            for each in pieces
        ]
    return tuple(parts)


def main_colour(*elements: Element) -> Colour:
    return max(
        (part for each in elements for part in each.parts), key=lambda part: part.shape.area
    ).colour
