"""What elements are made of."""

from collections.abc import Iterator
from dataclasses import dataclass

from geomodel.ifc.schema import MALFORMED, Entity

_MEMBERS = {
    "IfcMaterialList": "Materials",
    "IfcMaterialLayerSet": "MaterialLayers",
    "IfcMaterialProfileSet": "MaterialProfiles",
    "IfcMaterialConstituentSet": "MaterialConstituents",
}
_USED = {
    "IfcMaterialLayerSetUsage": "ForLayerSet",
    "IfcMaterialProfileSetUsage": "ForProfileSet",
    "IfcMaterialProfileSetUsageTapering": "ForProfileSet",
}


@dataclass(frozen=True, slots=True)
class Material:
    """`thickness` is that of its layer, in the file's unit, if it is in one."""

    id: int
    name: str
    thickness: float | None = None


def materials_in(choice: Entity) -> tuple[Material, ...]:
    """Return the materials of a set, a list or a usage in their order, or the one given."""
    try:
        return tuple(_walk(choice, None))
    except MALFORMED:
        return ()


def _walk(choice: Entity | None, thickness: float | None) -> Iterator[Material]:
    if choice is None:
        return
    if (kind := choice.is_a()) == "IfcMaterial":
        yield Material(choice.id(), str(choice.get_argument(0) or ""), thickness)
    elif kind in _USED:
        yield from _walk(getattr(choice, _USED[kind]), None)
    elif kind in _MEMBERS:
        for member in getattr(choice, _MEMBERS[kind]) or ():
            yield from _walk(member, None)
    else:
        is_layer = kind.startswith("IfcMaterialLayer")
        yield from _walk(choice.Material, choice.LayerThickness if is_layer else None)
