"""Which shapes make up an element, and where. Nothing here computes any geometry."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import ifcopenshell
import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.colour import Colour
from geomodel.ifc.frames import ProductFrames
from geomodel.ifc.meshing.axes import frame_of, operator_matrix
from geomodel.ifc.meshing.bodies import Body
from geomodel.ifc.meshing.faces import Styles
from geomodel.ifc.schema import Entity, ancestry

_NOT_BODIES = {
    "axis", "footprint", "box", "annotation", "profile", "clearance", "lighting", "cog",
    "surveypoints", "plan", "reference",
}  # fmt: skip
_NOT_DRAWN = {"IfcFeatureElementSubtraction", "IfcVirtualElement"}
_NO_AREA = {
    "IfcCurve", "IfcPoint", "IfcGeometricCurveSet", "IfcTextLiteral", "IfcBoundingBox",
    "IfcAnnotationFillArea", "IfcPlacement", "IfcEdge", "IfcVertex", "IfcLightSource",
}  # fmt: skip
# These are often true surfaces, whose open rims must stay open.
_MAYBE_SURFACES = {
    "IfcGeographicElement", "IfcPavement", "IfcCourse", "IfcEarthworksElement",
    "IfcGeotechnicalElement", "IfcSurfaceFeature", "IfcSite",
}  # fmt: skip
_MOST_SHAPES = 1_000_000


@dataclass(frozen=True, slots=True, eq=False)
class Occurrence:
    """A body in its place in the model. `colour` is for what has none of its own."""

    body: Body
    matrix: Floats
    colour: Colour | None


@dataclass(frozen=True, slots=True, eq=False)
class _Group:
    items: tuple[int, ...]
    matrix: Floats | None
    colour: Colour | None


def physical_elements(model: ifcopenshell.file) -> list[Entity]:
    """Return what may be drawn. Openings and spaces are not among it."""
    proxies = [] if model.schema == "IFC4X3" else model.by_type("IfcProxy")
    found = (*model.by_type("IfcElement"), *proxies)
    return sorted((e for e in found if ancestry(e).isdisjoint(_NOT_DRAWN)), key=Entity.id)


def may_be_solid(element: Entity) -> bool:
    return ancestry(element).isdisjoint(_MAYBE_SURFACES)


def bodies_of(product: Entity) -> list[list[Entity]]:
    """Return a product's alternative bodies, the best first. Each is a list of representations."""
    shape = product.get_argument(6)
    alternatives: defaultdict[tuple[bool, str, object], list[Entity]] = defaultdict(list)
    for each in (shape.get_argument(2) or ()) if shape is not None else ():
        name = (each.get_argument(1) or "").lower()
        if name not in _NOT_BODIES:
            alternatives[name != "body", name, each.get_argument(0)].append(each)
    return [alternatives[key] for key in sorted(alternatives, key=lambda key: key[0])]


class Layout:
    """Follows mapped items and placements, reading each representation only once."""

    def __init__(self, frames: ProductFrames, styles: Styles, metres: float) -> None:
        self._frames, self._styles, self._metres = frames, styles, metres
        self._groups: dict[int, list[_Group]] = {}

    def frame(self, product: Entity) -> Floats:
        return self._frames.of(product.get_argument(5))

    def items(self, product: Entity) -> list[tuple[int, Floats]]:
        """Return the id and the matrix of each item of a product's body."""
        placed = self._placed(product, bodies_of(product))
        return [(item, matrix) for group, matrix in placed for item in group.items]

    def occurrences(
        self, element: Entity, bodies: list[list[Entity]], cutters: list[tuple[int, Floats]]
    ) -> list[Occurrence]:
        found, is_solid = [], may_be_solid(element)
        for group, matrix in self._placed(element, bodies):
            into = np.linalg.inv(matrix) if cutters else matrix
            cuts = tuple(
                (item, tuple((into @ m).round(12).ravel().tolist())) for item, m in cutters
            )
            found.append(Occurrence(Body(group.items, cuts, is_solid), matrix, group.colour))
        return found

    def _placed(
        self, product: Entity, bodies: list[list[Entity]]
    ) -> Iterator[tuple[_Group, Floats]]:
        frame = self.frame(product)
        choices = ([g for each in body for g in self._groups_in(each)] for body in bodies)
        for group in next(filter(None, choices), ()):
            yield group, frame if group.matrix is None else frame @ group.matrix

    def _groups_in(self, representation: Entity) -> list[_Group]:
        if (groups := self._groups.get(key := representation.id())) is not None:
            return groups
        groups, own, colour = [], [], self._styles.get(key)
        for item in representation.get_argument(3) or ():
            if item.is_a() == "IfcMappedItem":
                groups += self._mapped(item, self._styles.get(item.id(), colour))
            elif item.is_a() == "IfcGeometricSet":
                own += [each.id() for each in item.Elements if each.is_a("IfcSurface")]
            elif ancestry(item).isdisjoint(_NO_AREA):
                own.append(item.id())
            if len(groups) > _MOST_SHAPES:
                raise ValueError(f"it has more than {_MOST_SHAPES:,} parts")
        self._groups[key] = [_Group(tuple(own), None, colour), *groups] if own else groups
        return self._groups[key]

    def _mapped(self, item: Entity, colour: Colour | None) -> list[_Group]:
        source = item.get_argument(0)
        matrix = operator_matrix(item.get_argument(1)) @ frame_of(source.get_argument(0))
        matrix[:3, 3] *= self._metres
        return [
            _Group(g.items, matrix if g.matrix is None else matrix @ g.matrix, g.colour or colour)
            for g in self._groups_in(source.get_argument(1))
        ]
