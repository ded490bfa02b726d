"""Pictures of a project and of its layers. Each is drawn when it is first asked for."""

import hashlib
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from django.core.files.storage import default_storage
from django.db.models import Q
from django.urls import reverse

from geomodel.core.mesh import Mesh
from geomodel.drawings.picture import oblique_png
from portal.layers.models import Layer, LayerKind
from portal.layers.shapes import shapes_of
from portal.projects.models import Project

PICTURED = Q(is_current=True, kind__in=[LayerKind.STRATA, LayerKind.BOREHOLES, LayerKind.STRUCTURE])

_SIZE = 720, 400
_NEAR_DEG = 0.1


def picture_url(project: Project, layers: Sequence[Layer]) -> str | None:
    """The address changes with the layers, so a browser may keep what it gets."""
    if not layers:
        return None
    return f"{reverse('project-picture', args=[project.id])}?of={_name(_at_one_site(layers))}"


def stored_picture(layers: Sequence[Layer]) -> tuple[str, str]:
    """Return its folder and its name. It lies with the newest layer, and goes when that does."""
    shown = _at_one_site(layers)
    folder, name = shown[-1].folder, f"picture-{_name(shown)}.png"
    if not (path := Path(default_storage.path(f"{folder}/{name}"))).exists():
        shapes = [shapes_of(layer) for layer in shown]
        mesh = Mesh.joined([each.seen_from(shapes[0].geodetic[0]) for each in shapes])
        picture = oblique_png(mesh, np.vstack([each.face_colours() for each in shapes]), _SIZE)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
            file.write(picture)
        Path(file.name).replace(path)
    return folder, name


def _at_one_site(layers: Sequence[Layer]) -> list[Layer]:
    """The ground if there is any, with what stands near it. Strata would hide the boreholes."""
    if any(layer.kind == LayerKind.STRATA for layer in layers):
        layers = [layer for layer in layers if layer.kind != LayerKind.BOREHOLES]
    main = min(layers, key=lambda layer: layer.kind == LayerKind.STRUCTURE)
    return [layer for layer in layers if layer.extent.distance(main.extent) < _NEAR_DEG]


def _name(layers: Sequence[Layer]) -> str:
    return hashlib.sha256(b"".join(layer.id.bytes for layer in layers)).hexdigest()[:16]
