"""Asks a published model about shapes in degrees."""

from collections.abc import Mapping
from dataclasses import asdict
from functools import lru_cache, partial
from typing import Any

import numpy as np
import shapely
from django.contrib.gis.geos import GEOSGeometry
from django.core.files.storage import default_storage

from geomodel.core.arrays import Floats
from geomodel.core.crs import WGS84, reproject
from geomodel.core.errors import InvalidOption
from geomodel.core.placement import Placement
from geomodel.drawings.maps import write_map
from geomodel.drawings.sections import write_section
from geomodel.ground import advice, fences, maps, virtual
from geomodel.ground.base import Ground
from geomodel.ground.foundations import Foundation, foundations_in
from geomodel.ground.sections import Section, cut_section
from geomodel.ground.storage import load_ground
from portal.api.files import content
from portal.failures import Conflict
from portal.ground.models import GroundModel
from portal.ground.services import current_model, file_of
from portal.layers.models import LayerKind
from portal.projects.models import Project
from portal.structures import shapes
from portal.structures.models import Asset

# A published file never changes.
_loaded = lru_cache(maxsize=4)(load_ground)


def ground_in(row: GroundModel) -> Ground:
    return _loaded(default_storage.path(file_of(row)))


class Questions:
    def __init__(self, row: GroundModel) -> None:
        self._project = row.project
        self.model = ground_in(row)
        self._placement = Placement(self.model.crs)

    @classmethod
    def of(cls, project: Project) -> "Questions":
        return cls(current_model(project))

    def trust(self) -> dict[str, Any]:
        model = self.model
        places = [asdict(s) | self._spot(s.x, s.y) for s in advice.suggest_boreholes(model)]
        found = {
            name: getattr(model, name) for name in ("crs", "weights", "validation", "problems")
        }
        return found | {"suggestions": places}

    def log(self, point: GEOSGeometry) -> dict[str, Any]:
        x, y = self.on_map(point).coords[0]
        return asdict(virtual.virtual_hole(self.model, x, y)) | self._spot(x, y)

    def section(self, asked: Mapping[str, Any]) -> bytes:
        line = self.on_map(asked["line"])
        layers = self._project.layers.filter(
            kind=LayerKind.STRUCTURE, is_current=True, extent__intersects=asked["line"]
        )
        structures = [
            scene for layer in layers for scene in shapes.along(layer, line, self.model.crs)
        ]
        cut = cut_section(
            self.model, line.coords, within=asked.get("within_m"), structures=structures
        )
        return self.sheet(cut, asked)

    def sheet(self, cut: Section, asked: Mapping[str, Any]) -> bytes:
        wishes = {"exaggeration": asked.get("exaggeration"), "bands": asked.get("bands", ())}
        return content(
            asked["format"], partial(write_section, cut, **wishes, project=self._project.name)
        )

    def map(self, asked: Mapping[str, Any]) -> bytes:
        found = maps.ground_map(self.model, asked["of"], asked.get("unit"))
        return content(asked["format"], partial(write_map, found, project=self._project.name))

    def foundations(self, asset: Asset) -> list[Foundation]:
        if not asset.version or asset.version.position_source == "none":
            raise Conflict(f"{asset} has no position yet. Place it first.")
        return foundations_in(self.model, shapes.foundations_of(asset.version))

    def fence(self, line: GEOSGeometry) -> list[dict[str, Any]]:
        return self.faces(
            fences.fence_of(cut_section(self.model, self.on_map(line).coords, within=0))
        )

    def slice(self, level: float) -> list[dict[str, Any]]:
        return self.faces(fences.slice_of(self.model, level))

    def volumes(self, outline: GEOSGeometry, above: float | None) -> dict[str, Any]:
        shape = self.on_map(outline)
        found = self.model.volumes(shape, above)
        return {
            "area_m2": shape.area,
            "covered_m2": (shape & self.model.outline()).area,
            "volumes": [{"unit": unit, "volume_m3": volume} for unit, volume in found.items()],
        }

    def on_map(self, shape: GEOSGeometry) -> shapely.Geometry:
        crs = self.model.crs
        moved = shapely.transform(
            shapely.from_wkb(bytes(shape.wkb)), lambda p: reproject(p, WGS84, crs)
        )
        if not np.isfinite(moved.bounds).all():
            raise InvalidOption(
                "That is nowhere near the ground model. Give longitude, then latitude."
            )
        return moved

    def _spot(self, x: float, y: float) -> dict[str, float]:
        point = np.array([[x, y, self.model.ground_levels([x, y])[0]]])
        position = self._placement.to_geodetic(point)[0].tolist()
        return dict(zip(("longitude", "latitude", "height_m"), position, strict=True))

    def faces(self, triangles: Mapping[str, Floats]) -> list[dict[str, Any]]:
        return [
            {"unit": unit, "colour": self.model.colours[unit], "triangles": self.placed(corners)}
            for unit, corners in triangles.items()
        ]

    def placed(self, corners: Floats) -> list[float]:
        return geodetic_triangles(self._placement, corners)


def geodetic_triangles(placement: Placement, corners: Floats) -> list[float]:
    placed = placement.to_geodetic(corners.reshape(-1, 3))
    return [*np.column_stack([placed[:, :2].round(8), placed[:, 2].round(3)]).ravel().tolist()]
