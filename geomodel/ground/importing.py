"""From the solids of a scene, or of an IFC file, to ground that can be asked things."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from geomodel.boreholes.collars import placed, reprojected
from geomodel.boreholes.palette import unit_colours
from geomodel.boreholes.records import Site, Unit
from geomodel.boreholes.statistics import Statistics
from geomodel.core.arrays import Ints
from geomodel.core.booleans import cut_out, fused
from geomodel.core.colour import Colour
from geomodel.core.crs import projected_crs_code
from geomodel.core.errors import InvalidOption, LimitExceeded, UnusableData, WrongKindOfFile
from geomodel.core.files import AnyPath, read_bytes
from geomodel.core.mesh import Mesh
from geomodel.core.rays import Rays, Spans
from geomodel.core.report import Report, counted, some_of
from geomodel.core.scene import Element, Part, Scene
from geomodel.core.shells import solids_of
from geomodel.ground.base import Ground
from geomodel.ground.evidence import Evidence
from geomodel.ground.imported import ImportedGround
from geomodel.ground.order_checks import MOST_UNITS
from geomodel.ground.recognition import (
    as_geology,
    material_of,
    may_be_geology,
    stated_values,
    unit_of,
)
from geomodel.ground.scenes import WATER
from geomodel.ground.signature import is_ground_model
from geomodel.ground.storage import load_ground
from geomodel.ifc.step import holds_ifc

_LOOKS_PER_SOLID = 200
_OVERLAP_M = 0.02


def read_ground(path: AnyPath, *, crs: str | None = None) -> Ground:
    """Read a ground model, or geology in IFC. `crs` is for a file that names none."""
    if not is_ground_model(file := Path(path)) and holds_ifc(read_bytes(file, 1 << 16)):
        from geomodel.ifc.reading import read_ifc

        if not may_be_geology(scene := read_ifc(file, crs=crs)):
            raise WrongKindOfFile(
                f"{file.name}: this is a structure, and not a ground model. If its bodies are "
                "strata all the same, convert it to IFC with --geology first."
            )
        return ground_of(scene)
    ground = load_ground(path)
    if crs and projected_crs_code(crs) != ground.crs:
        raise InvalidOption(f"{file.name}: a ground model has its own system. Leave out --crs.")
    return ground


def ground_of(scene: Scene) -> ImportedGround:
    """Take a scene's strata as ground, or all its closed bodies if it has no strata."""
    scene = as_geology(scene)
    report, crs = Report(list(scene.problems)), scene.placement.export_crs
    for skipped in scene.skipped:
        report.error(skipped.id, skipped.reason)
    solids: dict[Element, Mesh] = {}
    for each in (each for each in scene.elements if "kind" in each.attributes):
        mesh = each.mesh if each.mesh.is_closed else each.mesh.welded()
        if each.attributes["kind"] == WATER:
            report.info(each.id, f"'{each.name}' is water, and no part of the ground.")
        elif not mesh.is_closed or abs(mesh.volume) < 1e-9:
            report.error(each.id, f"'{each.name}' is not a closed solid, and is left out.")
        else:
            mesh = Mesh(scene.placement.to_map(mesh.vertices, crs), mesh.faces)
            solids[each] = _counted_once(mesh if mesh.volume > 0 else mesh.flipped())
    if others := sum("kind" not in each.attributes for each in scene.elements):
        report.info(
            scene.name, f"{counted(others, 'element')} of boreholes or structures stay out."
        )
    if not solids:
        raise UnusableData(
            f"{scene.name}: it has no closed solid that could be a stratum. Export the geology as "
            "solids, and not as surfaces or boreholes alone."
        )
    solids = _without_overlaps(solids, report)
    firsts = _first_of_each_unit(solids)
    legend = _legend([replace(unit_of(each), code=code) for code, each in firsts.items()])
    colours = {unit.code: Colour.from_hex(unit.colour) for unit in legend}
    elements = tuple(
        replace(each, parts=(Part(mesh, colours[str(each.attributes["unit"])]),))
        for each, mesh in solids.items()
    )
    evidence = Evidence(
        statistics=tuple(_values_of_units(solids, report)),
        materials={u.code: name for u in legend if (name := material_of(firsts[u.code], u))},
    )
    return ImportedGround(crs or "", legend, elements, evidence, tuple(report.problems))


def with_boreholes(ground: Ground, site: Site) -> Ground:
    """Give imported ground holes to show on its sections, and their tests for its voxels."""
    if not isinstance(ground, ImportedGround) or not any(h.has_position for h in site.boreholes):
        return ground
    site = placed(site)
    holes = list(site.boreholes)
    holes = reprojected(holes, site.crs, ground.crs) if site.crs and ground.crs else holes
    return replace(ground, evidence=replace(ground.evidence, holes=tuple(holes)))


def _first_of_each_unit(solids: dict[Element, Mesh]) -> dict[str, Element]:
    """Return them from the top down."""
    firsts: dict[str, Element] = {}
    for each in solids:
        firsts.setdefault(str(each.attributes["unit"]), each)
    if len(firsts) > MOST_UNITS:
        raise LimitExceeded(
            f"The solids have {len(firsts)} different names, and a model takes {MOST_UNITS} units. "
            "Give each solid a property 'Unit' with the code of its unit."
        )
    codes = [*firsts]
    units = np.array([codes.index(str(each.attributes["unit"])) for each in solids])
    return {codes[n]: firsts[codes[n]] for n in _top_down([*solids.values()], units)}


def _top_down(meshes: Sequence[Mesh], units: Ints) -> Iterator[int]:
    """Yield each unit after those that mostly lie on it, and otherwise in the file's order.

    Levels would not do: on a slope, a young bed in the valley is lower than an old one on the hill.
    """
    spans, left = _looked_through(meshes), [*range(units.max() + 1)]
    tops = np.full((len(left), spans.points.max(initial=0) + 1), np.nan)
    np.fmax.at(tops, (units[spans.solids], spans.points), spans.tops)
    over = np.array([(own > tops).sum(axis=1) for own in tops])
    while left:
        yield left.pop(int((over > over.T)[np.ix_(left, left)].sum(axis=0).argmin()))


def _values_of_units(solids: dict[Element, Mesh], report: Report) -> Iterator[Statistics]:
    """A unit has each value of the largest of its masses that states it."""
    stated: defaultdict[tuple[str, str], list[Statistics]] = defaultdict(list)
    for each in sorted(solids, key=lambda each: -solids[each].volume):
        for value in stated_values(each, str(each.attributes["unit"])):
            stated[value.stratum, value.label].append(value)
    for (unit, label), values in stated.items():
        if len({each.median for each in values}) > 1:
            report.warn(
                unit,
                f"Its solids differ in {label}, and that of the largest counts. To keep them "
                "apart, give each a name or a property 'Unit' of its own.",
            )
        yield values[0]


def _counted_once(mesh: Mesh) -> Mesh:
    """Return a body whose own pieces may overlap as their union."""
    pieces = [Mesh.joined(shells) for shells in solids_of(mesh)]
    whole = fused(pieces) if len(pieces) > 1 else None
    return whole if whole and whole.volume < (1 - 1e-6) * mesh.volume else mesh


def _legend(units: Sequence[Unit]) -> tuple[Unit, ...]:
    """Units that the file does not tell apart by colour get ours."""
    uses = Counter(unit.colour for unit in units)
    own = {unit.code: unit.colour for unit in units if uses[unit.colour] == 1}
    colours = unit_colours([unit.code for unit in units], own)
    return tuple(replace(unit, colour=colours[unit.code]) for unit in units)


def _without_overlaps(solids: dict[Element, Mesh], report: Report) -> dict[Element, Mesh]:
    """Cut the smaller out of the larger, as a boulder that was drawn inside its host."""
    elements = sorted(solids, key=lambda each: -solids[each].volume)
    meshes, kept = [solids[each] for each in elements], dict(solids)
    for host, inner in _overlaps(meshes).items():
        names = f"'{elements[host].name}' overlaps {some_of([elements[n].name for n in inner])}"
        cut = cut_out(meshes[host], [meshes[number] for number in inner])
        if cut is None:
            report.warn(elements[host].id, f"{names}, which could not be cut out of it.")
        elif len(cut.faces):
            report.warn(elements[host].id, f"{names}, which was cut out of it.")
            kept[elements[host]] = cut
        else:
            report.error(elements[host].id, f"{names} wholly, and is left out.")
            del kept[elements[host]]
    return kept


def _looked_through(meshes: Sequence[Mesh]) -> Spans:
    faces = [m.vertices[m.faces[:: len(m.faces) // _LOOKS_PER_SOLID + 1], :2] for m in meshes]
    return Rays(meshes).spans(np.vstack(faces).mean(axis=1))


def _overlaps(meshes: Sequence[Mesh]) -> dict[int, list[int]]:
    """Return the later meshes that reach into each, as seen under some of the faces of all."""
    spans = _looked_through(meshes)
    order, pairs = np.lexsort((-spans.tops, spans.points)), set()
    for step in range(1, int(np.bincount(spans.points).max(initial=0))):
        upper, lower = order[:-step], order[step:]
        shared = spans.tops[lower] - np.maximum(spans.bases[upper], spans.bases[lower])
        meets = (spans.points[upper] == spans.points[lower]) & (shared > _OVERLAP_M)
        pairs |= {
            *map(tuple, np.sort(spans.solids[[upper[meets], lower[meets]]], axis=0).T.tolist())
        }
    found: dict[int, list[int]] = {}
    for host, inner in sorted(pairs):
        found.setdefault(host, []).append(inner)
    return found
