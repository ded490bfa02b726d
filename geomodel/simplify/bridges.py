"""The main structure of a bridge, or of anything else that encloses no rooms."""

import re
from collections.abc import Sequence

import numpy as np

from geomodel.core.facilities import FRAME, SLABS, WALLS, stated
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Element

MAIN_ROLES = ("deck", "girder", "pier", "abutment", "foundation", "structure")

_BY_CLASS = (
    ("Footing|Pile|Caisson", "foundation"),
    ("Slab|Course|Pavement|Roof", "deck"),
    ("Beam|Member|Tendon$", "girder"),
    ("Column", "pier"),
    ("Wall", "abutment"),
)
_NEVER = re.compile(
    "Rail|Sign|Reinforc|Fasten|Accessory|Feature|Stair|Furni|Pipe|Cable|Light|Geographic"
)
# Of the volume of the whole. Something of no telling class has to be larger to count.
_LEAST_SHARE, _LEAST_UNNAMED_SHARE = 1e-4, 0.01


def roles_of(elements: Sequence[Element], meshes: Sequence[Mesh]) -> list[str]:
    """Return one of `MAIN_ROLES` for each element, or "other"."""
    sizes = np.array([abs(mesh.volume) if mesh.is_closed else 0.05 * mesh.area for mesh in meshes])
    roles = [_role(*each) for each in zip(elements, sizes / max(sizes.sum(), 1e-30), strict=True)]
    decks = [number for number, role in enumerate(roles) if role == "deck"]
    level = meshes[max(decks, key=lambda number: sizes[number])].bounds[0, 2] if decks else np.inf
    # A wall that stands on the deck is a parapet or a noise barrier.
    return [
        "other" if role == "abutment" and mesh.bounds[0, 2] > level else role
        for role, mesh in zip(roles, meshes, strict=True)
    ]


def _role(element: Element, share: float) -> str:
    kind = element.ifc_class
    if _NEVER.search(kind) or share < _LEAST_SHARE:
        return "other"
    if (
        stated(element.properties, "PredefinedType") == "REINFORCEMENT_UNIT"
        and share < 10 * _LEAST_SHARE
    ):
        return "other"
    if role := next((role for words, role in _BY_CLASS if re.search(words, kind)), None):
        is_pier = role == "abutment" and any("pier" in place.name.lower() for place in element.path)
        return "pier" if is_pier else role
    return "structure" if kind in FRAME | SLABS | WALLS or share > _LEAST_UNNAMED_SHARE else "other"
