"""The parts of every element, or the reason why it has none.

Bodies are meshed in worker processes by our own code, which hands single items to OpenCASCADE.
An element for which that crashes, or cannot cut the openings, goes to OpenCASCADE as a whole.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.colour import Colour
from geomodel.core.congruence import ShapeLibrary
from geomodel.core.isolation import Failure, isolated
from geomodel.core.mesh import Mesh, is_rigid
from geomodel.core.progress import Progress
from geomodel.core.scene import Part
from geomodel.ifc.colours import stand_in_colours, styled_colours
from geomodel.ifc.frames import ProductFrames
from geomodel.ifc.meshing.bodies import Body, BodyMesher, Meshed, Piece
from geomodel.ifc.opening import Source
from geomodel.ifc.representations import (
    Layout,
    Occurrence,
    bodies_of,
    may_be_solid,
    physical_elements,
)
from geomodel.ifc.schema import MALFORMED, Entity

_FARTHEST_M = 1e9
_UNCUT = "its openings could not be cut"
_DAMAGE = "refers to entities that are missing from the file or of an unknown class"


@dataclass(slots=True, eq=False)
class Shaped:
    """An element that has a body. `fault` says why it has no parts, or what its parts lack."""

    element: Entity
    bodies: list[list[Entity]]
    occurrences: list[Occurrence] = field(default_factory=list)
    parts: tuple[Part, ...] = ()
    fault: str = ""
    is_filled: bool = False
    needs_kernel: bool = False


class Tessellation:
    """`seconds` is the processor time that one shape may take.

    `sites` are those with terrain of their own. They are drawn only if there is nothing else.
    """

    def __init__(self, source: Source, seconds: float) -> None:
        model, scale = source.model, source.units.scale
        self._source, self._seconds = source, seconds
        self._styles = styled_colours(model)
        self._mesher = BodyMesher(model, scale, self._styles)
        frames = ProductFrames(model, scale, seconds)
        self._layout = Layout(frames, self._styles, scale.metres)
        self._library = ShapeLibrary()
        self._shared: dict[Piece, tuple[Mesh, Floats | None]] = {}
        self._stretched: dict[tuple[Mesh, bytes], Mesh] = {}
        self.elements = [each for each in map(self._plan, physical_elements(model)) if each]
        self.sites = [each for each in map(self._plan, model.by_type("IfcSite")) if each]
        if not self.elements:
            self.elements, self.sites = self.sites, []

    @contextmanager
    def running(self, progress: Progress) -> Iterator[None]:
        """Mesh while the block does other work. Afterwards `elements` have their parts."""
        bodies = list(dict.fromkeys(o.body for each in self.elements for o in each.occurrences))
        with isolated(self._mesher.mesh, bodies, self._seconds) as crew:
            yield
            results = crew.finish(_watch(progress, "Making shapes", 0, 0.9))
        meshed = dict(zip(bodies, results, strict=True))
        for each in self.elements:
            if each.occurrences:
                self._assemble(each, meshed)
        self._ask_kernel([each for each in self.elements if each.needs_kernel], progress)

    def _plan(self, element: Entity) -> Shaped | None:
        shaped, damaged = Shaped(element, []), self._source.damaged
        try:
            shaped.bodies = bodies_of(element)
            if damaged and self._source.has_lost_place(element):
                shaped.fault = f"its placement {_DAMAGE}"
                return shaped if shaped.bodies else None
            if damaged and self._source.has_lost_shape(element, shaped.bodies):
                shaped.fault = f"its shape {_DAMAGE}"
            if shaped.bodies:
                shaped.occurrences = self._layout.occurrences(
                    element, shaped.bodies, self._cutters(shaped)
                )
            if not all(np.abs(each.matrix).max() < _FARTHEST_M for each in shaped.occurrences):
                raise ValueError("its coordinates are impossibly large")
        except MALFORMED as error:
            cause = "it leads in a circle" if isinstance(error, RecursionError) else error
            shaped.occurrences, shaped.fault = [], f"its placement or shape is malformed ({cause})"
        if not shaped.occurrences and not shaped.fault:
            if not any(each.Items for body in shaped.bodies for each in body):
                return None
            shaped.fault = "it has only lines or points"
        return shaped

    def _cutters(self, shaped: Shaped) -> list[tuple[int, Floats]]:
        found = []
        for opening in self._source.relations.openings_of(shaped.element):
            try:
                if self._source.damaged and self._source.has_lost_place(opening):
                    raise ValueError
                found += self._layout.items(opening)
            except MALFORMED:
                shaped.fault = f"its opening #{opening.id()} is malformed, and was not cut"
        return found

    def _assemble(self, shaped: Shaped, meshed: dict[Body, Meshed | Failure]) -> None:
        parts: list[Part] = []
        for occurrence in shaped.occurrences:
            result = meshed[occurrence.body]
            if isinstance(result, Failure):
                shaped.fault, shaped.needs_kernel = _cause(result), result.kind != "timeout"
                return
            parts += self._parts(shaped, result, occurrence.matrix, occurrence.colour)
            if result.invalid:
                item = self._source.model.by_id(result.invalid[0])
                shaped.fault = f"its {item.is_a()} #{item.id()} is not a valid shape"
            if result.is_uncut:
                shaped.fault, shaped.needs_kernel = _UNCUT, True
        shaped.parts = tuple(parts)
        if not parts:
            shaped.needs_kernel = bool(shaped.fault) and len(shaped.bodies) > 1
            shaped.fault = shaped.fault or "its openings and cuts leave nothing of it"

    def _ask_kernel(self, elements: list[Shaped], progress: Progress) -> None:
        tasks = [
            (s.element.id(), tuple(body[0].id() for body in s.bodies), may_be_solid(s.element))
            for s in elements
        ]
        with isolated(self._mesher.mesh_by_kernel, tasks, self._seconds) as crew:
            results = crew.finish(_watch(progress, "Making difficult shapes", 0.9, 1))
        for shaped, result in zip(elements, results, strict=True):
            if isinstance(result, Meshed) and result.pieces:
                parts = self._parts(shaped, result, self._layout.frame(shaped.element), None)
                made = tuple(parts)
                if not _has_grown(shaped.parts, made) or shaped.fault != _UNCUT:
                    shaped.parts, shaped.fault = made, ""

    def _parts(
        self, shaped: Shaped, meshed: Meshed, matrix: Floats, colour: Colour | None
    ) -> Iterator[Part]:
        shaped.is_filled |= meshed.is_filled
        keeps_shape = is_rigid(matrix)
        for piece, stand_in in zip(
            meshed.pieces, self._stand_ins(shaped, meshed, colour), strict=True
        ):
            if piece not in self._shared:
                self._shared[piece] = self._library.share(piece.mesh, piece.pose)
            shape, within = self._shared[piece]
            transform = matrix if within is None else matrix @ within
            if not keeps_shape:
                shape, transform = self._baked(shape, transform)
            yield Part(shape, piece.colour or stand_in, transform)

    def _baked(self, shape: Mesh, matrix: Floats) -> tuple[Mesh, Floats]:
        """Put a matrix's stretching and mirroring into the shape, so that the rest is rigid."""
        left, _, right = np.linalg.svd(matrix[:3, :3])
        turn = left @ right
        rigid, stretch = matrix.copy(), np.eye(4)
        rigid[:3, :3] = turn * np.sign(np.linalg.det(turn))
        stretch[:3, :3] = rigid[:3, :3].T @ matrix[:3, :3]
        key = shape, (stretch.round(9) + 0.0).tobytes()
        if key not in self._stretched:
            self._stretched[key] = shape.transformed(stretch)
        return self._stretched[key], rigid

    def _stand_ins(self, shaped: Shaped, meshed: Meshed, inherited: Colour | None) -> list[Colour]:
        """Return the colour that each piece gets if it has none of its own."""
        pieces = meshed.pieces
        if inherited or all(piece.colour for piece in pieces):
            return [each for piece in pieces if (each := piece.colour or inherited)]
        materials = self._source.relations.materials_of(shaped.element)
        colours = [self._styles[each.id] for each in materials if each.id in self._styles]
        return stand_in_colours(shaped.element, [piece.mesh for piece in pieces], colours)


def _has_grown(whole: tuple[Part, ...], cut: tuple[Part, ...]) -> bool:
    """Cutting a surface, the kernel may add the opening's own faces to it."""
    before, after = (Mesh.joined([p.mesh for p in parts or cut]).bounds for parts in (whole, cut))
    return bool(((after - before) * [[-1], [1]]).max() > 0.01)


def _watch(progress: Progress, step: str, start: float, end: float) -> Callable[[float], None]:
    return lambda share: progress(start + share * (end - start), step)


def _cause(failure: Failure) -> str:
    if failure.kind == "timeout":
        return f"its shape took {failure.detail} to make"
    if failure.kind == "crash":
        return f"its shape crashed the geometry kernel ({failure.detail})"
    return f"its shape is not valid ({failure.detail})"
