"""Cuts pits out of the strata, stage by stage."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from geomodel.core.booleans import cut_out, intersection, overlap, prism
from geomodel.core.ids import stable_global_id
from geomodel.core.mesh import Mesh
from geomodel.core.report import Report
from geomodel.core.scene import Element, Part, Property, Scene
from geomodel.excavation.pit import Pit
from geomodel.ground.base import Ground

_LEAST_M3 = 1e-6


def dig(
    ground: Ground, pits: Sequence[Pit], *, bare: bool = False
) -> tuple[Scene, list[list[Element]]]:
    """Return the ground that is left, and what each pit takes, by the attribute "stage".

    Where pits overlap, the soil goes to the first. With `bare`, the cut goes on to the wall's axis
    and round the crown beam, so that no soil hides them or flickers on their faces.
    """
    scene, report = ground.scene(), Report()
    elements, taken = list(scene.elements), list[list[Element]]()
    sky = max(mass.top_level for mass, _ in ground.solids) + 1
    for pit in pits:
        levels = [max(sky, pit.top_level), *(pit.top_level - d for d in pit.excavation.floors)]
        own, left, soil = pit.excavation, [], list[Element]()
        outline = pit.outline.buffer(bare * own.wall.breadth / 2, join_style="mitre")
        holes = [prism(outline, levels[-1], levels[0])]
        if bare and (crown := own.crown_beam):
            around = pit.outline.buffer(crown.width, join_style="mitre")
            holes.append(prism(around, pit.top_level - crown.height / 2, levels[0]))
        stages = [prism(outline, base, top) for top, base in pairwise(levels)]
        for each in elements:
            if not any(overlap(each.mesh.bounds, hole.bounds) for hole in holes):
                left.append(each)
            elif (rest := cut_out(each.mesh, holes)) is None:
                report.warn(each.name, "Its solid is not sound enough to cut the pit out of it.")
                left.append(each)
            else:
                soil += _dug(each, stages, pit)
                left += [_reshaped(each, rest)] if len(rest.faces) else []
        elements = left
        taken.append(soil)
    problems = tuple(report.problems)
    return replace(scene, elements=tuple(elements), companions={}, problems=problems), taken


def pit_scene(pit: Pit, *, ground: bool = True) -> Scene:
    """Return the supports, and the ground that is left around them if the pit has any."""
    supports = pit.supports()
    if not ground or pit.ground is None:
        return supports
    left, _ = dig(pit.ground, [pit])
    strata = (
        _reshaped(each, Mesh(pit.placement.from_map(each.mesh.vertices), each.mesh.faces))
        for each in left.elements
    )
    return replace(
        supports,
        elements=(*supports.elements, *strata),
        tree=(*supports.tree, *left.tree),
        problems=(*supports.problems, *left.problems),
    )


def _dug(stratum: Element, stages: Sequence[Mesh], pit: Pit) -> Iterator[Element]:
    origin = np.append(stages[0].vertices[0, :2], 0)
    whole = Mesh(stratum.mesh.vertices - origin, stratum.mesh.faces)
    for stage, cutter in enumerate(stages, start=1):
        piece = intersection(whole, Mesh(cutter.vertices - origin, cutter.faces))
        if len(piece.faces) and piece.volume > _LEAST_M3:
            yield replace(
                _reshaped(stratum, Mesh(piece.vertices + origin, piece.faces)),
                id=stable_global_id("dug", pit.places[0].id, stage, stratum.id),
                name=f"{stratum.name}, dug in stage {stage}",
                attributes={**stratum.attributes, "stage": float(stage)},
            )


def _reshaped(stratum: Element, mesh: Mesh) -> Element:
    """What was measured on the whole mass no longer holds."""
    kept = (each for each in stratum.properties if each.group != "Mass")
    properties = (*kept, Property("Mass", "Volume", mesh.volume, "m³"))
    return replace(stratum, parts=(Part(mesh, stratum.parts[0].colour),), properties=properties)
