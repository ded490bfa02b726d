"""One representation item as shells in metres, whatever its kind."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np

from geomodel.core import booleans
from geomodel.core.arrays import Floats, lengths
from geomodel.core.mesh import Mesh
from geomodel.core.polygons import signed_area
from geomodel.core.repair import mended
from geomodel.ifc.meshing import faces, sweeps
from geomodel.ifc.meshing.axes import frame_of
from geomodel.ifc.meshing.curves import ring_points
from geomodel.ifc.meshing.faces import Patch, Shell, Styles
from geomodel.ifc.meshing.reference import kernel_item
from geomodel.ifc.meshing.scale import Scale, Unsupported
from geomodel.ifc.schema import Entity

_SWEPT: dict[str, Callable[[Entity, Scale], list[Mesh]]] = {
    "IfcExtrudedAreaSolid": sweeps.extruded,
    "IfcRevolvedAreaSolid": sweeps.revolved,
    "IfcSweptDiskSolid": sweeps.swept_disk,
    "IfcBlock": sweeps.block,
    "IfcRightCircularCylinder": sweeps.cylinder,
    "IfcRightCircularCone": sweeps.cone,
}
_FACED: dict[str, Callable[[Entity, Scale, Styles], list[Shell]]] = {
    "IfcFacetedBrep": faces.brep,
    "IfcFacetedBrepWithVoids": faces.brep,
    "IfcAdvancedBrep": faces.brep,
    "IfcAdvancedBrepWithVoids": faces.brep,
    "IfcShellBasedSurfaceModel": faces.surface_model,
    "IfcFaceBasedSurfaceModel": faces.surface_model,
    "IfcTriangulatedFaceSet": faces.triangle_set,
    "IfcTriangulatedIrregularNetwork": faces.triangle_set,
    "IfcPolygonalFaceSet": faces.polygon_set,
}
BOOLEANS = ("IfcBooleanResult", "IfcBooleanClippingResult")
_SQUARE = np.array([(-1.0, -1), (1, -1), (1, 1), (-1, 1)])
_FARTHEST_M = 1e9


class ItemMesher:
    """Meshes items, remembering the latest, since neighbouring elements often share them."""

    def __init__(self, scale: Scale, styles: Styles) -> None:
        self._scale, self._styles = scale, styles
        self.shells = lru_cache(maxsize=256)(self._shells)

    def solids(self, item: Entity) -> list[Mesh]:
        """Return an item as closed meshes, to cut with or to be cut."""
        return [as_solid(shell) for shell in self.shells(item)]

    def _shells(self, item: Entity) -> list[Shell]:
        """Return an item's shells, each closed and facing outward if it can be."""
        # Whatever goes wrong in our own code, the kernel may yet manage.
        with suppress(Exception):
            return self._own_shells(item)
        # It gives nothing, and no error, for kinds that it does not know.
        if not (shells := kernel_item(item)):
            raise ValueError("the item has no faces")
        return [closed_if_possible(_checked(shell, 1)) for shell in shells]

    def _own_shells(self, item: Entity) -> list[Shell]:
        kind, metres = item.is_a(), self._scale.metres
        if kind in _SWEPT:
            return [_checked([Patch(mesh)], metres) for mesh in _SWEPT[kind](item, self._scale)]
        if kind in _FACED:
            shells = _FACED[kind](item, self._scale, self._styles)
            return [closed_if_possible(_checked(shell, metres)) for shell in shells if shell]
        if kind in BOOLEANS:
            return [[Patch(mesh)] for mesh in self._boolean(item)]
        if kind == "IfcCsgSolid":
            return self.shells(item.TreeRootExpression)
        raise Unsupported(kind)

    def _boolean(self, item: Entity) -> list[Mesh]:
        # A plate with a hundred holes is a hundred nested results, and is best cut in one go.
        subtracted, seen = [], set()
        while item.is_a() in BOOLEANS and item.get_argument(0) == "DIFFERENCE":
            if item.id() in seen:
                raise ValueError("a shape is made from itself")
            seen.add(item.id())
            subtracted.append(item.get_argument(2))
            item = item.get_argument(1)
        if subtracted:
            return [
                rest
                for host in self.solids(item)
                for rest in cut(host, [m for each in subtracted for m in self._tool(each, host)])
            ]
        host = Mesh.joined(self.solids(item.FirstOperand))
        combine = booleans.union if item.Operator == "UNION" else booleans.intersection
        result = combine(host, Mesh.joined(self._tool(item.SecondOperand, host)))
        return [result] if len(result.faces) else []

    def _tool(self, operand: Entity, host: Mesh) -> list[Mesh]:
        """Return an operand. Of a half-space, return as much as can matter to the host."""
        if not operand.is_a("IfcHalfSpaceSolid"):
            return self.solids(operand)
        if operand.BaseSurface.is_a() != "IfcPlane":
            raise Unsupported("a half-space under a curved surface")
        plane, reach = self._around(operand.BaseSurface.Position, host)
        plane[:3, 3] += plane[:3, :2] @ ((host.vertices[0] - plane[:3, 3]) @ plane[:3, :2])
        depth = reach + abs((host.vertices[0] - plane[:3, 3]) @ plane[:3, 2])
        along = np.array([0, 0, -depth if operand.AgreementFlag else depth])
        half = sweeps.prism([_SQUARE * reach], along, plane)
        if operand.is_a() != "IfcPolygonalBoundedHalfSpace":
            return [half]
        base, _ = self._around(operand.Position, host)
        base[:3, 3] += base[:3, 2] * ((host.vertices[0] - base[:3, 3]) @ base[:3, 2] - reach / 2)
        ring = ring_points(operand.PolygonalBoundary, self._scale) * self._scale.metres
        ring = ring if signed_area(ring) > 0 else ring[::-1]
        bounded = booleans.intersection(half, sweeps.prism([ring], np.array([0, 0, reach]), base))
        return [bounded] if len(bounded.faces) else []

    def _around(self, position: Entity, host: Mesh) -> tuple[Floats, float]:
        """Return a frame in metres, and a length well beyond the host's size."""
        matrix = frame_of(position)
        matrix[:3, 3] *= self._scale.metres
        return matrix, 3 * float(lengths(np.ptp(host.vertices, axis=0)))


def cut(host: Mesh, cutters: Sequence[Mesh]) -> list[Mesh]:
    """Return what the cutters leave of a solid: one mesh, or none."""
    bounds = host.bounds
    reaching = [each for each in cutters if booleans.overlap(each.bounds, bounds, -1e-7)]
    rest = booleans.difference(host, reaching) if reaching else host
    return [rest] if len(rest.faces) else []


def as_solid(shell: Shell) -> Mesh:
    if len(shell) == 1 and shell[0].mesh.is_closed:
        return shell[0].mesh
    if (whole := mended([Mesh.joined([patch.mesh for patch in shell])])) is None:
        raise Unsupported("a shape that is not closed takes part in a cut")
    return whole[0]


def closed_if_possible(shell: Shell) -> Shell:
    return (sum(len(patch.mesh.faces) for patch in shell) > 3 and closed(shell)) or shell


def closed(shell: Shell, *, fill_holes: bool = False) -> Shell | None:
    meshes = mended([patch.mesh for patch in shell], fill_holes=fill_holes)
    if meshes is None:
        return None
    return [Patch(m, patch.colour) for m, patch in zip(meshes, shell, strict=True) if len(m.faces)]


def _checked(shell: Shell, metres: float) -> Shell:
    scaled = [Patch(Mesh(p.mesh.vertices * metres, p.mesh.faces), p.colour) for p in shell]
    if not all(np.abs(patch.mesh.vertices).max() < _FARTHEST_M for patch in scaled):
        raise ValueError("its coordinates are impossibly large")
    return scaled
