"""Asks a published model about shapes in degrees. It loads the library, so import it late."""

import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from django.contrib.gis.geos import GEOSGeometry
from django.core.files.storage import default_storage

from geomodel.core.arrays import Floats
from geomodel.core.colour import Colour
from geomodel.core.crs import WGS84, crs_code, metres_per_unit, reproject
from geomodel.core.errors import InvalidOption
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.scene import Element, Part, Scene
from geomodel.drawings.maps import write_map
from geomodel.drawings.sections import write_section
from geomodel.formats.multipatch import shapes_near
from geomodel.ground import advice, fences, maps, virtual
from geomodel.ground.model import GroundModel as Model
from geomodel.ground.sections import cut_section
from geomodel.ground.storage import load_ground_model
from portal.ground.models import GroundModel
from portal.ground.work import MODEL_FILE
from portal.layers.models import Layer, LayerKind

# A published file never changes.
_loaded = lru_cache(maxsize=4)(load_ground_model)


class Questions:
    def __init__(self, row: GroundModel) -> None:
        self._project = row.project
        self._model: Model = _loaded(default_storage.path(f"{row.layer.folder}/{MODEL_FILE}"))
        self._placement = Placement(self._model.crs)

    def trust(self) -> dict[str, Any]:
        model = self._model
        places = [asdict(s) | self._spot(s.x, s.y) for s in advice.suggest_boreholes(model)]
        found = {
            name: getattr(model, name) for name in ("crs", "weights", "validation", "problems")
        }
        return found | {"suggestions": places}

    def log(self, point: GEOSGeometry) -> dict[str, Any]:
        x, y = self._on_map(point).coords[0]
        return asdict(virtual.virtual_hole(self._model, x, y)) | self._spot(x, y)

    def section(self, asked: Mapping[str, Any]) -> bytes:
        line = self._on_map(asked["line"])
        layers = self._project.layers.filter(
            kind=LayerKind.STRUCTURE, is_current=True, extent__intersects=asked["line"]
        )
        structures = [scene for layer in layers for scene in self._near(layer, line)]
        cut = cut_section(
            self._model, line.coords, within=asked.get("within_m"), structures=structures
        )
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, f"section.{asked['format']}")
            write_section(
                cut,
                file,
                exaggeration=asked.get("exaggeration"),
                bands=asked.get("bands", ()),
                project=self._project.name,
            )
            return file.read_bytes()

    def map(self, asked: Mapping[str, Any]) -> bytes:
        found = maps.ground_map(self._model, asked["of"], asked.get("unit"))
        with tempfile.TemporaryDirectory() as folder:
            write_map(
                found, file := Path(folder, f"map.{asked['format']}"), project=self._project.name
            )
            return file.read_bytes()

    def fence(self, line: GEOSGeometry) -> list[dict[str, Any]]:
        return self._faces(
            fences.fence_of(cut_section(self._model, self._on_map(line).coords, within=0))
        )

    def slice(self, level: float) -> list[dict[str, Any]]:
        return self._faces(fences.slice_of(self._model, level))

    def volumes(self, outline: GEOSGeometry, above: float | None) -> dict[str, Any]:
        shape = self._on_map(outline)
        found = self._model.volumes(shape, above)
        return {
            "area_m2": shape.area,
            "covered_m2": (shape & self._model.outline()).area,
            "volumes": [{"unit": unit, "volume_m3": volume} for unit, volume in found.items()],
        }

    def _on_map(self, shape: GEOSGeometry) -> shapely.Geometry:
        crs = self._model.crs
        moved = shapely.transform(
            shapely.from_wkb(bytes(shape.wkb)), lambda p: reproject(p, WGS84, crs)
        )
        if not np.isfinite(moved.bounds).all():
            raise InvalidOption(
                "That is nowhere near the ground model. Give longitude, then latitude."
            )
        return moved

    def _spot(self, x: float, y: float) -> dict[str, float]:
        point = np.array([[x, y, self._model.ground_levels([x, y])[0]]])
        position = self._placement.to_geodetic(point)[0].tolist()
        return dict(zip(("longitude", "latitude", "height_m"), position, strict=True))

    def _faces(self, triangles: Mapping[str, Floats]) -> list[dict[str, Any]]:
        found = []
        for unit, corners in triangles.items():
            placed = self._placement.to_geodetic(corners.reshape(-1, 3))
            numbers = np.column_stack([placed[:, :2].round(8), placed[:, 2].round(3)]).ravel()
            found.append(
                {"unit": unit, "colour": self._model.colours[unit], "triangles": numbers.tolist()}
            )
        return found

    def _near(self, layer: Layer, line: shapely.LineString) -> Iterator[Scene]:
        """Yield what the layer's shapefile has of a structure along a line, if it has anything."""
        with zipfile.ZipFile(default_storage.path(f"{layer.folder}/multipatch.zip")) as archive:
            names = {Path(name).suffix: name for name in archive.namelist()}
            crs = crs_code(archive.read(names[".prj"]).decode())
            metres = metres_per_unit(crs)
            there = shapely.transform(line, lambda p: reproject(p, self._model.crs, crs) / metres)
            with archive.open(names[".shp"]) as file:
                parts = [
                    Part(Mesh(each * metres, np.arange(len(each)).reshape(-1, 3)), Colour(0, 0, 0))
                    for each in shapes_near(file, there)
                ]
        if parts:
            yield Scene(layer.name, (Element("", "", layer.name, tuple(parts)),), Placement(crs))
