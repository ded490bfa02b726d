"""Pictures of a project and of its layers. Each is drawn when it is first asked for."""

import hashlib
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from django.db.models import Q
from django.urls import reverse

from geomodel.core.arrays import Floats
from geomodel.core.mesh import Mesh
from geomodel.drawings.picture import oblique_png, plan_png
from portal.layers.models import Layer, LayerKind
from portal.layers.shapes import folder_of, shapes_of
from portal.projects.models import Project

PICTURED = Q(is_current=True, kind__in=[LayerKind.STRATA, LayerKind.BOREHOLES, LayerKind.STRUCTURE])

_SIZE, _PLAN_PIXELS = (900, 500), 1600
_RADIUS_M = 6_371_000
_NEAR_DEG = 0.1


def picture_url(project: Project, layers: Sequence[Layer]) -> str | None:
    """The address changes with the layers, so a browser may keep what it gets."""
    if not layers:
        return None
    return f"{reverse('project-picture', args=[project.id])}?of={_name(_at_one_site(layers))}"


def stored_picture(layers: Sequence[Layer]) -> tuple[str, str]:
    """Return its folder and its name. It lies with the newest layer, and goes when that does."""
    shown = _at_one_site(layers)

    def draw() -> bytes:
        shapes = [shapes_of(layer) for layer in shown]
        mesh = Mesh.joined([each.seen_from(shapes[0].geodetic[0]) for each in shapes])
        return oblique_png(mesh, np.vstack([each.face_colours() for each in shapes]), _SIZE)

    return _kept(shown[-1], f"picture-{_name(shown)}.png", draw)


def stored_plan(layer: Layer) -> tuple[str, str]:
    """The same of the layer from above, in Web Mercator, within the box of its extent."""

    def draw() -> bytes:
        shapes, corners = shapes_of(layer), np.reshape(layer.extent.extent, (2, 2))
        longitudes, latitudes, heights = shapes.geodetic.T
        longitudes = (longitudes - corners[0, 0] + 180) % 360 - 180 + corners[0, 0]
        ups = heights / _RADIUS_M / np.cos(np.radians(corners[0, 1]))
        mesh = Mesh(np.column_stack([_mercator(longitudes, latitudes), ups]), shapes.mesh.faces)
        return plan_png(mesh, shapes.face_colours(), _mercator(*corners.T).ravel(), _PLAN_PIXELS)

    return _kept(layer, "plan.png", draw)


def _mercator(longitudes: Floats, latitudes: Floats) -> Floats:
    return np.column_stack([np.radians(longitudes), np.arcsinh(np.tan(np.radians(latitudes)))])


def _kept(layer: Layer, name: str, draw: Callable[[], bytes]) -> tuple[str, str]:
    if not (path := folder_of(layer) / name).exists():
        picture = draw()
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
            file.write(picture)
        Path(file.name).replace(path)
    return layer.folder, name


def _at_one_site(layers: Sequence[Layer]) -> list[Layer]:
    """The ground if there is any, with what stands near it. Strata would hide the boreholes."""
    if any(layer.kind == LayerKind.STRATA for layer in layers):
        layers = [layer for layer in layers if layer.kind != LayerKind.BOREHOLES]
    main = min(layers, key=lambda layer: layer.kind == LayerKind.STRUCTURE)
    return [layer for layer in layers if layer.extent.distance(main.extent) < _NEAR_DEG]


def _name(layers: Sequence[Layer]) -> str:
    return hashlib.sha256(b"".join(layer.id.bytes for layer in layers)).hexdigest()[:16]
