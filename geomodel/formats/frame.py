"""The flat, local axes that tiles and glb files are drawn in."""

import math
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.globe import earth_centred, east_north_up
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.scene import Scene

_LONGEST_EDGE_M = 400


@dataclass(frozen=True, slots=True, eq=False)
class Frame:
    """`to_earth` takes its axes to Earth-centred ones, if the scene has a position."""

    placement: Placement
    to_earth: Floats

    @classmethod
    def of(cls, scene: Scene, *, along_model: bool) -> "Frame":
        """Return a level frame at the scene's middle. Its x points east, or `along_model`'s x."""
        if scene.placement.crs is None:
            return cls(scene.placement, np.eye(4))
        middle = scene.middle
        frame = cls(scene.placement, east_north_up(scene.placement.to_geodetic(middle[None])[0]))
        if along_model:
            east, north, _ = frame.points(middle[None] + (1, 0, 0))[0]
            cos, sin = np.array([east, north]) / math.hypot(east, north)
            frame.to_earth[:3, :2] = frame.to_earth[:3, :2] @ [[cos, -sin], [sin, cos]]
        return frame

    def bendable(self, mesh: Mesh) -> Mesh:
        """Return a mesh with vertices enough to follow the Earth's curve within 3 mm."""
        is_long = self.placement.crs and np.ptp(mesh.vertices, axis=0).max() > _LONGEST_EDGE_M / 2
        return mesh.divided(_LONGEST_EDGE_M) if is_long else mesh

    def points(self, points: Floats) -> Floats:
        """Each point goes through the projection, so long structures follow the Earth's curve."""
        if self.placement.crs is None:
            return self.placement.to_map(points)
        on_earth = earth_centred(self.placement.to_geodetic(points))
        return (on_earth - self.to_earth[:3, 3]) @ self.to_earth[:3, :3]
