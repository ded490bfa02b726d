"""What a model lacks for use in a GIS."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from geomodel.core.facilities import DOORS, SLABS, STOREY, WALLS, WINDOWS, Facility, stated, within
from geomodel.core.report import Severity, counted
from geomodel.core.scene import Element, Scene
from geomodel.simplify.storeys import Storey
from geomodel.simplify.verdicts import Verdict, label_of


@dataclass(frozen=True, slots=True)
class Finding:
    """`code` is stable. `global_ids` are those of the elements or storeys concerned."""

    code: str
    severity: Severity
    message: str
    global_ids: tuple[str, ...] = ()


_POSITIONS = {
    "none": "The model does not say where it is.",
    "doubtful": "The model's position is doubtful, and may be a default of its software.",
    "approximate": "The model's position is only approximate.",
}
_OF_ELEMENTS: dict[str, tuple[Severity, str]] = {
    "externality_missing": (
        "warning",
        "No IsExternal and no space boundary on {}. Set IsExternal on walls, doors and windows.",
    ),
    "externality_wrong": (
        "warning",
        "The shape of {} denies the label of external or internal. Correct IsExternal.",
    ),
    "storey_missing": ("warning", "No storey holds {}. Assign each to one."),
    "slab_type_missing": ("info", "No slab type on {}. Set FLOOR, BASESLAB, ROOF or LANDING."),
    "slab_type_wrong": ("warning", "The slab type of {} does not fit where it lies. Correct it."),
    "open_solid": ("warning", "No closed solid in {}, and so no volume. Export solids."),
    "duplicate_global_id": (
        "error",
        "The GlobalId of {} was missing or used twice, and is replaced. Give each its own.",
    ),
}
_MISFITS = {("FLOOR", "roof"), ("BASESLAB", "roof"), ("LANDING", "roof")}


def check(
    scene: Scene,
    facilities: Sequence[Facility],
    verdicts: Mapping[str, Verdict],
    storeys: Sequence[Storey],
) -> Iterator[Finding]:
    if fault := _POSITIONS.get(trust := scene.placement.position_trust):
        remedy = "Export it with an IfcMapConversion and an EPSG code."
        yield Finding(
            "position", "info" if trust == "approximate" else "warning", f"{fault} {remedy}"
        )
    concerned: dict[str, list[str]] = {code: [] for code in _OF_ELEMENTS}
    for facility in facilities:
        is_building = facility.kind == "building" and any(
            verdicts[each.id].role == "wall" for each in facility.elements
        )
        for each in facility.elements:
            codes = [*_of_building(each, verdicts[each.id], scene)] if is_building else []
            for code in codes + ["open_solid"] * (each.volume is None):
                concerned[code].append(each.id)
    concerned["duplicate_global_id"] += scene.renumbered
    for code, (severity, message) in _OF_ELEMENTS.items():
        if ids := concerned[code]:
            yield Finding(code, severity, message.format(counted(len(ids), "element")), tuple(ids))
    for storey in (each for each in storeys if each.disagrees):
        message = (
            f"The floor and walls of '{storey.place.name}' are {storey.height_m:.2f} m high, "
            f"but its GrossHeight is {storey.stated_m:.2f} m."
        )
        yield Finding("storey_height", "warning", message, (storey.place.id,))


def _of_building(element: Element, verdict: Verdict, scene: Scene) -> Iterator[str]:
    is_unsaid = label_of(element) is None and element.id not in scene.boundaries
    if element.ifc_class in WALLS | DOORS | WINDOWS and is_unsaid:
        yield "externality_missing"
    if element.ifc_class in WALLS | DOORS | WINDOWS | SLABS and verdict.overrules:
        yield "externality_wrong"
    if within(element, STOREY) is None:
        yield "storey_missing"
    if element.ifc_class.startswith("IfcSlab"):
        if (given := stated(element.properties, "PredefinedType")) is None:
            yield "slab_type_missing"
        elif (given, verdict.role) in _MISFITS:
            yield "slab_type_wrong"
