"""A pit as IFC 4.3: swept members in standard classes, with the parameters that made them."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from geomodel.core.colour import Colour
from geomodel.core.errors import InvalidOption
from geomodel.core.files import AnyPath, staged
from geomodel.core.report import Problem, Report
from geomodel.core.scene import Property
from geomodel.excavation.digging import pit_scene
from geomodel.excavation.files import DEFINITION, SET, as_toml
from geomodel.excavation.layout import connections
from geomodel.excavation.members import Kind
from geomodel.excavation.pit import Pit, parameter_set
from geomodel.excavation.signature import MARK
from geomodel.formats.ifc import IfcWriter
from geomodel.formats.options import Options
from geomodel.formats.registry import checked_crs

if TYPE_CHECKING:
    from geomodel.ifc.authoring import IfcAuthor
    from geomodel.ifc.schema import Entity


def write_pit(
    pit: Pit, path: AnyPath, *, ground: bool = False, crs: str | None = None
) -> list[Problem]:
    """Write a file that `read_excavation` reads back. With `ground`, it has the dug strata too."""
    if Path(path).suffix.lower() != ".ifc":
        raise InvalidOption(f"{path}: the name of an IFC file must end in .ifc.")
    scene, report = pit_scene(pit, ground=ground), Report()
    if crs:
        scene = replace(scene, placement=scene.placement.in_crs(checked_crs(scene, crs)))
    if scene.placement.crs is None:
        report.warn(scene.name, "It has no known position and is written in its own coordinates.")
    writer = IfcWriter(scene, Options(scene.placement.crs), about=MARK, is_local=True)
    whole, *parts = _places(pit, writer.author, writer.site)
    made = _members(pit, writer.author, parts)
    wall = pit.excavation.wall
    system = writer.author.group(
        wall.title, "IfcBuiltSystem", ObjectType=wall.system_type, PredefinedType="USERDEFINED"
    )
    writer.author.serves(system, whole)
    for each in (member for member in pit.members if not member.level):
        writer.author.assign(made[each.id], system)
    for bearer, borne in dict.fromkeys((a.id, b.id) for a, b in connections(pit.members)):
        writer.author.connect(made[bearer], made[borne])
    writer.add(scene.elements[len(pit.members) :])
    with staged(Path(path)) as draft:
        writer.author.write(draft)
    return [*scene.problems, *report.problems]


def _places(pit: Pit, author: "IfcAuthor", site: "Entity") -> Iterator["Entity"]:
    (whole, *parts), own = pit.places, pit.excavation
    facility = author.place(
        whole.ifc_class, whole.name, site, GlobalId=whole.id, ObjectType=own.wall.system_type
    )
    facts = [Property(SET, "Depth", own.depth, "m"), Property(SET, DEFINITION, as_toml(own))]
    author.describe(facility, facts)
    yield facility
    for part, level in zip(parts, (None, *own.levels), strict=True):
        kinds = {
            "ObjectType": "SUPPORT_LEVEL" if level else "WALL",
            "PredefinedType": "USERDEFINED",
        }
        made = author.place(
            part.ifc_class, part.name, facility, (), GlobalId=part.id, UsageType="VERTICAL", **kinds
        )
        author.describe(made, [Property(SET, "Depth", level.depth, "m")] if level else [])
        yield made


def _members(pit: Pit, author: "IfcAuthor", parts: list["Entity"]) -> dict[str, "Entity"]:
    from geomodel.ifc.solids import Material

    made, alike = {}, dict[tuple[Kind, str], list["Entity"]]()
    for each in pit.members:
        kind = each.kind
        body = [(s, Material(m.name, Colour.from_hex(m.colour))) for s, m in each.body.solids]
        made[each.id] = element = author.element(
            kind.ifc_class,
            each.name,
            parts[each.level],
            body,
            GlobalId=each.id,
            ObjectType=kind.ifc_type,
        )
        author.describe(element, pit.facts_of(each))
        alike.setdefault((kind, each.material.name), []).append(element)
    for (kind, material), elements in alike.items():
        shared = author.type_of(
            elements,
            f"{kind.title}, {material}",
            [*parameter_set(kind)],
            ElementType=kind.ifc_type,
            PredefinedType="USERDEFINED",
        )
        author.made_of(shared, material)
    return made
