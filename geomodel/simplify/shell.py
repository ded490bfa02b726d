"""Levels 2 and 3 of a building."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from geomodel.core import booleans, sight
from geomodel.core.arrays import Floats
from geomodel.core.facilities import LEVEL_GROUP, within
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Element, Part, Place, Property
from geomodel.simplify import walls
from geomodel.simplify.exposure import Survey
from geomodel.simplify.panels import curtain_solids, filling_solids
from geomodel.simplify.solids import Plate, closed_parts, main_colour, without_holes
from geomodel.simplify.verdicts import Verdict

_FILLINGS, _COVERS = ("door", "window"), ("roof", "base slab")
_NEAR_M, _THICKEST_FLOOR_M = 0.3, 1.0
_LEAK_AXES, _LEAK_ROUNDS = 40, 3
# What is seen on more sides than this, such as a tree, is no part of a facade.
_FREE = 0.6


class Shell:
    """What the whole building hides from outside, the shell has to hide too."""

    def __init__(
        self,
        elements: Sequence[Element],
        meshes: Sequence[Mesh],
        verdicts: Mapping[str, Verdict],
        survey: Survey,
    ) -> None:
        self._verdicts = verdicts
        self._meshes = {each.id: mesh for each, mesh in zip(elements, meshes, strict=True)}
        self._elements = elements
        outer = [each for each in elements if verdicts[each.id].is_external]
        self._glazing = _assemblies(elements, verdicts)
        glazed = {each.id for group in self._glazing.values() for each in group}
        loose = [each for each in outer if each.id not in glazed]
        self._walls = self._built_walls([each for each in loose if self._role(each) == "wall"])
        self._openings = {
            key: (wall, plate) for wall in self._walls for key, plate in wall.openings.items()
        }
        self._plain: dict[str, Element] = {}
        self._covers = [self._simple(each) for each in loose if self._role(each) in _COVERS]
        self._covers += [self._curtain(*each) for each in self._glazing.items()]
        taken = glazed | {e.id for e in loose if self._role(e) in ("wall", *_COVERS)}
        self._rest = [each for each in loose if each.id not in taken]
        held = (
            e for e, seen in zip(elements, survey.exposures, strict=True) if seen.outside < _FREE
        )
        self._plugs = self._leaks([e for e in held if e.id not in taken], survey.indoors)

    def level_2(self) -> list[Element]:
        """A skylight, or a window in a curved wall, becomes a part of what lies nearest to it."""
        found = [*(self._wall(each, has_openings=False) for each in self._walls), *self._covers]
        boxes = np.array([each.mesh.bounds for each in found]).reshape(-1, 2, 3)
        for plug in self._plugs:
            box = plug.mesh.bounds
            overlaps = (
                (np.minimum(boxes[:, 1], box[1]) - np.maximum(boxes[:, 0], box[0]) + _NEAR_M)
                .clip(0)
                .prod(axis=1)
            )
            if self._role(plug) in _FILLINGS and overlaps.any():
                host = found[number := int(overlaps.argmax())]
                parts = (replace(part, colour=host.parts[0].colour) for part in plug.parts)
                found[number] = replace(host, parts=(*host.parts, *parts))
            else:
                found.append(plug)
        return found

    def level_3(self) -> list[Element]:
        shown = {each.id: each for each in (*map(self._simple, self._rest), *self._plugs)}
        for wall in self._walls:
            wall.openings = {key: plate for key, plate in wall.openings.items() if key in shown}
        return [
            *(self._wall(each, has_openings=True) for each in self._walls),
            *self._covers,
            *shown.values(),
        ]

    def _role(self, element: Element) -> str:
        return self._verdicts[element.id].role

    def _built_walls(self, elements: list[Element]) -> list[walls.Wall]:
        fillings = [each.id for each in self._elements if self._role(each) in _FILLINGS]
        boxes = np.array([self._meshes[key].bounds for key in fillings]).reshape(-1, 2, 3)
        plans = (
            Plate.in_plan(self._meshes[e.id]) for e in self._elements if self._role(e) == "floor"
        )
        floors = [
            p.with_profile(without_holes(p.profile))
            for p in plans
            if p.thickness < _THICKEST_FLOOR_M
        ]
        built = []
        for each in elements:
            mesh = self._meshes[each.id]
            near = np.flatnonzero(booleans.overlap(boxes, mesh.bounds, _NEAR_M))
            built.append(
                walls.filled_wall(
                    each, mesh, {fillings[n]: self._meshes[fillings[n]] for n in near}
                )
            )
            walls.extend(built[-1], sorted(floors, key=lambda floor: floor.near))
        return walls.merged(built)

    def _wall(self, wall: walls.Wall, *, has_openings: bool) -> Element:
        return _standing_for(wall.elements[0], wall.elements, wall.shape(has_openings=has_openings))

    def _curtain(self, place: Place, members: list[Element]) -> Element:
        first = next((each for each in members if self._role(each) not in _FILLINGS), members[0])
        of_whole = [
            p
            for p in first.properties
            if p.group.startswith("Assembly: ") or p.group == LEVEL_GROUP
        ]
        whole = Element(
            place.id,
            place.ifc_class,
            place.name,
            (),
            first.path[: first.path.index(place)],
            first.attributes,
            tuple(replace(each, group=each.group.removeprefix("Assembly: ")) for each in of_whole),
        )
        return _standing_for(
            whole, members, curtain_solids([self._meshes[each.id] for each in members])
        )

    def _simple(self, element: Element) -> Element:
        if element.id not in self._plain:
            made = replace(element, parts=closed_parts(element))
            if self._role(element) in _FILLINGS:
                wall, opening = self._openings.get(element.id, (None, None))
                made = _standing_for(
                    element, [element], filling_solids(self._meshes[element.id], opening)
                )
                if wall:
                    made = replace(
                        made, attributes={**made.attributes, "host": wall.elements[0].id}
                    )
            self._plain[element.id] = made
        return self._plain[element.id]

    def _leaks(self, others: list[Element], indoors: Floats) -> list[Element]:
        """Return what else it takes to close the shell, such as a column in the facade."""
        shell = [
            *(m for wall in self._walls for m in wall.shape(has_openings=False)),
            *(e.mesh for e in self._covers),
        ]
        plugs: dict[str, Element] = {}
        others = [each for each in others if self._role(each) != "furniture"]
        for turn in range(_LEAK_ROUNDS if shell and others and len(indoors) else 0):
            directions, culprits = sight.axes(_LEAK_AXES, turn + 1), set[int]()
            is_leak = np.isinf(
                sight.reaches([*shell, *(e.mesh for e in plugs.values())], indoors, directions)
            )
            for column in np.argsort(-is_leak.sum(axis=0))[: _LEAK_AXES // 4]:
                if is_leak[:, column].any():
                    way = np.vstack([directions, -directions])[column]
                    meshes = [self._meshes[each.id] for each in others]
                    culprits |= {
                        *sight.outermost(meshes, indoors[is_leak[:, column]], way).tolist()
                    }
            if (
                not (found := {others[n].id: others[n] for n in sorted(culprits - {-1})}).keys()
                - plugs.keys()
            ):
                break
            plugs |= {key: self._simple(each) for key, each in found.items()}
        return [*plugs.values()]


def _assemblies(
    elements: Sequence[Element], verdicts: Mapping[str, Verdict]
) -> dict[Place, list[Element]]:
    """Return the members of each curtain wall and glazed roof that is mostly external."""
    groups: defaultdict[Place, list[Element]] = defaultdict(list)
    for each in elements:
        is_glazing = each.ifc_class.startswith(("IfcPlate", "IfcMember"))
        if place := within(each, "IfcCurtainWall") or (
            within(each, "IfcRoof") if is_glazing else None
        ):
            groups[place].append(each)
    return {
        place: members
        for place, members in groups.items()
        if 2 * sum(verdicts[each.id].is_external for each in members) >= len(members)
        and (
            place.ifc_class != "IfcRoof"
            or any(each.ifc_class.startswith("IfcPlate") for each in members)
        )
    }


def _standing_for(named: Element, members: Sequence[Element], solids: Sequence[Mesh]) -> Element:
    ids, colour = [each.id for each in members], main_colour(*members)
    listed = () if ids == [named.id] else (Property(LEVEL_GROUP, "Stands for", " ".join(ids)),)
    parts = tuple(Part(each, colour) for each in solids if len(each.faces))
    return replace(
        named, parts=parts or closed_parts(members[0]), properties=(*named.properties, *listed)
    )
