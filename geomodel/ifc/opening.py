"""Parses an IFC file, and finds what the parser passed over."""

import re
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import ifcopenshell

from geomodel.core.errors import UnreadableFile
from geomodel.core.report import Report, counted, some_of
from geomodel.core.scene import Skipped
from geomodel.ifc.relations import Relations
from geomodel.ifc.schema import Entity, ancestry
from geomodel.ifc.step import read_step
from geomodel.ifc.units import Units

_UNKNOWN = re.compile(r"Entity with name '(\w+)' not found")
_DANGLING = re.compile(r"reference #\d+ used by instance #(\d+) at attribute index (\d+) not found")
_REDEFINED = re.compile(r"Overwriting instance with name (#\d+)")
_STRING = r"(?:'(?:[^']|'')*'|\$)"
_PLACEMENT, _SHAPE = 5, 6
_NOT_GEOMETRY = {"IfcRoot", "IfcRepresentationContext"}


@dataclass(frozen=True, slots=True)
class Source:
    """A parsed file. `unknown` are its products with shapes whose classes the parser lacks.

    The parser reads a reference that leads nowhere as if it were unset, which would put an element
    at the origin. `dangling` has the entity and attribute of each, and `damaged` all entities
    that depend on one.
    """

    name: str
    model: ifcopenshell.file
    units: Units
    relations: Relations
    unknown: tuple[Skipped, ...]
    dangling: frozenset[tuple[int, int]]
    damaged: frozenset[int]

    def has_lost_place(self, product: Entity) -> bool:
        placement = product.get_argument(_PLACEMENT)
        return (product.id(), _PLACEMENT) in self.dangling or (
            placement is not None and placement.id() in self.damaged
        )

    def has_lost_shape(self, product: Entity, bodies: list[list[Entity]]) -> bool:
        if bodies:
            return any(each.id() in self.damaged for each in bodies[0])
        shape = product.get_argument(_SHAPE)
        return ((shape.id(), 2) if shape else (product.id(), _SHAPE)) in self.dangling


def open_ifc(path: Path, report: Report) -> Source:
    log = ifcopenshell.ifcopenshell_wrapper.logger()
    log.output_format(log.FMT_INMEMORY)
    with tempfile.TemporaryDirectory() as folder:
        prepared = Path(folder, "model.ifc")
        prepared.write_text(read_step(path, report), encoding="ascii")
        try:
            model = ifcopenshell.open(prepared, logger=log)
        except (ifcopenshell.Error, OSError, RuntimeError) as error:
            cause = [str(error), *(entry.message for entry in log.log_messages())][-1]
            raise UnreadableFile(
                f"{path.name}: the IFC text is damaged ({cause}). Export it again."
            ) from None
        assert isinstance(model, ifcopenshell.file)
        remarks = "\n".join(entry.message for entry in log.log_messages())
        names = sorted({name.upper() for name in _UNKNOWN.findall(remarks)})
        unknown = tuple(_unknown_products(prepared, names, model.schema))
    dangling = frozenset((int(owner), int(slot)) for owner, slot in _DANGLING.findall(remarks))
    if names:
        report.warn(
            path.name,
            f"These classes are not in {model.schema} and were not read: {some_of(names)}.",
        )
    elif dangling:
        count = counted(len(dangling), "reference leads", "references lead")
        report.warn(path.name, f"{count} to entities that are not in the file.")
    if twice := _REDEFINED.findall(remarks):
        report.warn(
            path.name, f"These entities are defined twice, and one was lost: {some_of(twice)}."
        )
    damaged = _depending_on(model, {owner for owner, _ in dangling})
    units = Units(model, path.name, report)
    return Source(path.name, model, units, Relations(model), unknown, dangling, damaged)


def _unknown_products(path: Path, names: list[str], schema: str) -> Iterable[Skipped]:
    # A product has a GlobalId first, and its shape as the seventh attribute.
    attributes = rf"\s*'([^']*)'\s*,[^,;]*,(?:\s*{_STRING}\s*,){{3}}[^,;]*,\s*#\d+"
    product = rf"=\s*({'|'.join(names)})\s*\({attributes}"
    for name, global_id in re.findall(product, path.read_text(), re.I) if names else ():
        yield Skipped(global_id, f"Its class {name} is not in {schema}.")


def _depending_on(model: ifcopenshell.file, broken: set[int]) -> frozenset[int]:
    found, waiting = set(broken), [model.by_id(number) for number in broken]
    while waiting:
        if ancestry(entity := waiting.pop()).isdisjoint(_NOT_GEOMETRY):
            users = [user for user in model.get_inverse(entity) if user.id() not in found]
            found.update(user.id() for user in users)
            waiting += users
    return frozenset(found)
