"""Which elements of an IFC file are geology, and what unit each is of."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from geomodel.boreholes.principal import MADE_GROUND, ROCKS, principal_name
from geomodel.boreholes.property_sets import (
    lacks_unit,
    quantity_of,
    typical_values,
    value_of,
)
from geomodel.boreholes.quantities import QUANTITIES
from geomodel.boreholes.records import Interval, Unit
from geomodel.boreholes.statistics import Statistics
from geomodel.core.report import Report, some_of
from geomodel.core.scene import Element, Property, Scene
from geomodel.formats.geology import BOREHOLE, STRATUM, own_properties
from geomodel.ground.scenes import WATER, common_properties, paths_of, tree_of
from geomodel.ground.sightings import kind_by_name

_PLAIN = {"IfcBuildingElementProxy", "IfcCivilElement", "IfcGeographicElement", "IfcGeomodel"}
_OF_SOIL = {"spt_n", "cohesion", "friction_angle", "liquid_limit", "bearing_capacity"}
_CODES = (
    "unit", "stratumcode", "stratumgeologytype", "geomassgeologytype", "geologytype", "geolgeol",
    "geologicalunit", "formation", "stratum", "lithology", "soiltype",
)  # fmt: skip
# What a bill of quantities means by a "Unit".
_BILLED_IN = {"m2", "m²", "m3", "m³", "cu.m", "cum", "cy"}
_KINDS = {"bed", "lens", "boulder", "cavity", WATER}
_BY_TYPE = {"VOID": "cavity", "WATER": WATER}


def may_be_geology(scene: Scene) -> bool:
    """Whether it has strata, or else only bodies whose class says nothing."""
    elements = scene.elements
    return any(map(_is_stratum, elements)) or all(
        each.ifc_class in _PLAIN or _is_logged(each) for each in elements
    )


def is_geology(scene: Scene) -> bool:
    """Whether it has strata, or only plain bodies that are named or described as ground."""
    plain = [each for each in scene.elements if not _is_logged(each)]
    named = (principal_name(Interval(0, 1, each.name)) for each in plain)
    return may_be_geology(scene) and (
        any(map(_is_stratum, plain))
        or 2 * sum(name not in (None, MADE_GROUND) for name in named) > len(plain)
        or any(quantity_of(p) in _OF_SOIL for each in plain for p in each.properties)
    )


def as_geology(scene: Scene) -> Scene:
    """Return it with strata like those of a built model. If it has none, all its bodies are."""
    own = [each for each in scene.elements if _is_stratum(each)]
    own = own or [each for each in scene.elements if not _is_logged(each)]
    report, taken = Report(list(scene.problems)), set(own)
    units = [unit_of(each, f"Stratum {number}") for number, each in enumerate(own, start=1)]
    paths, strata = paths_of(units, units), []
    for each, unit in zip(own, units, strict=True):
        kind, material = _kind_of(each, unit), material_of(each, unit)
        stated = own_properties(each.properties)
        added = (*common_properties(unit, kind, material), *typical_values(stated_values(each, "")))
        strata.append(
            Element(
                each.id,
                STRATUM,
                each.name or unit.code,
                each.parts,
                paths[unit.code][: 1 if kind == WATER else None],
                {"unit": unit.code, "kind": kind},
                (*{(p.group, p.name): p for p in (*stated, *added)}.values(),),
            )
        )
    _report_values(own, scene.name, report)
    others = [each for each in scene.elements if each not in taken]
    kept = {place for each in others for place in each.path}
    tree = (*tree_of(strata), *(branch for branch in scene.tree if branch.place in kept))
    return replace(scene, elements=(*strata, *others), problems=(*report.problems,), tree=tree)


def unit_of(element: Element, unnamed: str = "") -> Unit:
    texts = _texts(element)
    if texts.get("unit") in _BILLED_IN:
        del texts["unit"]
    own = (_without_serial(element.name.strip()), element.attributes.get("material"))
    code = str(next(filter(None, (*map(texts.get, _CODES), *own)), unnamed))
    name = principal_name(Interval(0, 1, code))
    is_rock = {"soil": False, "rock": True}.get(texts.get("soilorrock", ""), name and name in ROCKS)
    return Unit(
        code,
        texts.get("unitname", ""),
        element.parts[0].colour.paled(0),
        "" if is_rock is None else "rock" if is_rock else "soil",
        texts.get("parentunit", ""),
    )


def material_of(element: Element, unit: Unit) -> str | None:
    texts = _texts(element)
    described = Interval(0, 1, unit.code, texts.get("description", ""))
    return texts.get("principalmaterial") or principal_name(described)


def stated_values(element: Element, unit: str) -> list[Statistics]:
    """Return a value of each quantity that it states. Our own files have the tests' range too."""
    found: dict[str, Statistics] = {}
    more = {(each.group, each.name): each.value for each in element.properties}
    for _, name, value in _quantities(element):
        if value is not None:
            quantity = QUANTITIES[name]
            stated = (more.get((quantity.label, n)) for n in ("Tests", "Least", "Mean", "Greatest"))
            count, least, mean, most = (v if isinstance(v, int | float) else None for v in stated)
            names = name, quantity.label, quantity.unit, unit
            found.setdefault(
                name, Statistics(*names, int(count or 0), 0, least, value, mean, most, None)
            )
    return [*found.values()]


def _quantities(element: Element) -> Iterator[tuple[Property, str, float | None]]:
    # IFC's own sets come last, as they have only whole blow counts.
    for each in sorted(element.properties, key=lambda each: each.group.startswith("Pset_")):
        if each.value not in (None, "") and (name := quantity_of(each)):
            yield each, name, value_of(each, name)


def _report_values(elements: Sequence[Element], source: str, report: Report) -> None:
    found = [each for element in elements for each in _quantities(element)]
    if unread := {f"{p.name.strip()} '{p.value}'": 0 for p, _, value in found if value is None}:
        report.warn(source, f"These are no usable values, and stay text: {some_of([*unread])}.")
    bare = (QUANTITIES[n] for p, n, value in found if value is not None and lacks_unit(p, n))
    if assumed := {f"{each.label} in {each.unit}": 0 for each in bare}:
        report.warn(source, f"Values that state no unit were read as {some_of([*assumed])}.")


def _without_serial(name: str) -> str:
    """Revit calls an element "Family:Type:123456", and the masses of a unit differ only in that."""
    if found := re.fullmatch(r"([^:]+):(.+):\d{4,}", name):
        return ":".join(dict.fromkeys(found.groups()))
    return name


def _kind_of(element: Element, unit: Unit) -> str:
    texts = _texts(element)
    stated = texts.get("kindofmass", "")
    by_type = _BY_TYPE.get(texts.get("predefinedtype", "")) or kind_by_name(unit.code)
    return stated if stated in _KINDS else by_type or "bed"


def _texts(element: Element) -> dict[str, str]:
    texts = (p for p in element.properties if not p.group.startswith("Assembly: "))
    return {
        re.sub(r"[\W_]", "", p.name.lower()): str(p.value).strip()
        for p in texts
        if isinstance(p.value, str | int) and not isinstance(p.value, bool)
    }


def _is_stratum(element: Element) -> bool:
    """IFC4 has no class for one, so its type says what it stands for."""
    return STRATUM in (element.ifc_class, element.attributes.get("type")) and not _is_logged(
        element
    )


def _is_logged(element: Element) -> bool:
    holders = (element.ifc_class, *(place.ifc_class for place in element.path))
    return BOREHOLE in holders or any(
        (p.group, p.name, p.value) == ("Assembly: Attributes", "ObjectType", BOREHOLE)
        for p in element.properties
    )
