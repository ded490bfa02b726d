"""The five solid levels of detail, after Zhu, Wu and Anumba (2021)."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from geomodel.core.errors import InvalidOption
from geomodel.core.facilities import LEVEL_GROUP, Facility, facilities_of
from geomodel.core.report import Problem
from geomodel.core.scene import Branch, Element, Property, Scene
from geomodel.formats.geology import kind_of
from geomodel.simplify import blocks, bridges
from geomodel.simplify.checks import Finding, check
from geomodel.simplify.exposure import survey
from geomodel.simplify.shell import Shell
from geomodel.simplify.solids import closed_parts
from geomodel.simplify.storeys import Storey, storeys_of
from geomodel.simplify.verdicts import Verdict, judge

LEVELS = range(5)
FAR_LEVELS = (1, 2)
"""Those that stand in for the whole in tiles seen from afar, farthest first."""


class Levels:
    """A scene's levels of detail. Each building or bridge is treated by itself.

    `external` has an editor's own verdicts, by GlobalId. `verdicts` has that of every element.
    """

    def __init__(self, scene: Scene, external: Mapping[str, bool] | None = None) -> None:
        self._scene = scene
        self._studies = [_Study(each, scene, external or {}) for each in facilities_of(scene)]
        self.verdicts: dict[str, Verdict] = {
            key: v for each in self._studies for key, v in each.verdicts.items()
        }

    @property
    def facilities(self) -> list[Facility]:
        return [each.facility for each in self._studies]

    @cached_property
    def storeys(self) -> list[Storey]:
        return [storey for each in self.facilities for storey in storeys_of(each, self._scene)]

    def check(self) -> list[Finding]:
        """Return what the model lacks for use in a GIS."""
        return [*check(self._scene, self.facilities, self.verdicts, self.storeys)]

    @property
    def notes(self) -> list[Problem]:
        """What there is to say of facilities that lack what the levels are defined by."""
        return [
            Problem("warning", str(e.facility.place.name or self._scene.name), e.note)
            for e in self._studies
            if e.note
        ]

    def at(self, level: int) -> Scene:
        """Return a level from 0, the footprint, to 4, which is everything with its verdict."""
        if level not in LEVELS:
            raise InvalidOption(f"There is no level of detail {level}. Choose one from 0 to 4.")
        named = [each for each in self._studies if each.facility.place.ifc_class != "IfcSite"]
        # What lies about on the site is no block, and has no shell.
        studies = named if named and level < 3 else self._studies
        elements = [element for each in studies for element in each.at(level)]
        if level == 4:
            order = {each.id: number for number, each in enumerate(self._scene.elements)}
            elements.sort(key=lambda each: order[each.id])
        notes = self.notes if level in (2, 3) else []
        return replace(
            self._scene,
            elements=tuple(elements),
            tree=self._tree,
            level=level,
            problems=(*self._scene.problems, *notes),
        )

    @cached_property
    def _tree(self) -> tuple[Branch, ...]:
        heights = {
            each.place: (Property(LEVEL_GROUP, "Storey height", each.height_m, "m"),)
            for each in self.storeys
            if each.height_m
        }
        return tuple(
            replace(each, properties=(*each.properties, *heights.get(each.place, ())))
            for each in self._scene.tree
        )


def simplified(
    scene: Scene, level: int, external: Mapping[str, bool] | None = None, *, has_far: bool = False
) -> tuple[Scene, list[Scene]]:
    """Return a level, and those for far away if they are wanted. Ground has none."""
    if any(map(kind_of, scene.elements)):
        note = Problem(
            "warning", scene.name, "Ground has no levels of detail, and is written whole."
        )
        return scene.placed(scene.placement, [note] * (level < 4 or has_far)), []
    levels = Levels(scene, external)
    return levels.at(level), [levels.at(each) for each in FAR_LEVELS if has_far]


class _Study:
    def __init__(self, facility: Facility, scene: Scene, external: Mapping[str, bool]) -> None:
        self.facility, own = facility, facility.elements
        self._meshes = [each.mesh for each in own]
        self._survey = survey(own, self._meshes)
        self.verdicts = {
            each.id: judge(each, seen, scene.boundaries, external.get(each.id))
            for each, seen in zip(own, self._survey.exposures, strict=True)
        }
        outer = {each.role for each in self.verdicts.values() if each.is_external}
        walls = [
            each for each in self.verdicts.values() if each.is_external and each.role == "wall"
        ]
        encloses = len(walls) > 2 or (walls and len(self._survey.indoors) > 0 and "roof" in outer)
        self._has_shell = facility.kind == "building" and bool(encloses)
        self.note = self._note(outer)
        if not self._has_shell:
            self._judge_as_open(external)
        self._elements = [self._described(each) for each in own]

    def at(self, level: int) -> list[Element]:
        if level == 4:
            return self._elements
        if level < 2:
            return [self._blocks[level]]
        if level == 2:
            return self._main
        return self._shell.level_3() if self._has_shell else self._closed(self._seen) or self._main

    def _note(self, outer: set[str]) -> str:
        if self._has_shell:
            lacking = [role for role in ("roof", "base slab") if role not in outer]
            return f"It has no {' and no '.join(lacking)}, so its shell is open." if lacking else ""
        if self.facility.kind == "bridge" or self.facility.place.ifc_class == "IfcSite":
            return ""
        return "It has no external walls: level 2 is its main members, and 3 all that is seen."

    def _judge_as_open(self, external: Mapping[str, bool]) -> None:
        """IsExternal means nothing here, and exporters set it to false."""
        roles = bridges.roles_of(self.facility.elements, self._meshes)
        for each, role, seen in zip(
            self.facility.elements, roles, self._survey.exposures, strict=True
        ):
            self.verdicts[each.id] = Verdict(
                external.get(each.id, seen.outside > 0),
                role if self.facility.kind == "bridge" or role == "other" else "structure",
                "editor" if each.id in external else "geometry",
                f"{seen.outside:.0%} of it is seen from outside.",
            )

    def _described(self, element: Element) -> Element:
        verdict = self.verdicts[element.id]
        side = "external" if verdict.is_external else "internal"
        values = {"facility": self.facility.kind, "role": verdict.role, "side": side}
        return replace(
            element,
            attributes={**element.attributes, **values},
            properties=(*element.properties, *verdict.properties),
        )

    @cached_property
    def _shell(self) -> Shell:
        return Shell(self._elements, self._meshes, self.verdicts, self._survey)

    @property
    def _seen(self) -> list[Element]:
        return [each for each in self._elements if self.verdicts[each.id].is_external]

    @cached_property
    def _main(self) -> list[Element]:
        if self._has_shell:
            return self._shell.level_2()
        main = [each for each in self._seen if self.verdicts[each.id].role in bridges.MAIN_ROLES]
        return self._closed(main or self._seen or self._elements) or self._elements

    @cached_property
    def _blocks(self) -> tuple[Element, Element]:
        if self._has_shell:
            standing = [
                each.mesh for each in self._main if each.attributes["role"] in ("wall", "base slab")
            ]
            outline = blocks.footprint_of_building(
                standing, [e.mesh for e in self._main if e.attributes["role"] == "roof"]
            )
            return blocks.footprint_and_block(self.facility, outline, self._main)
        outline = blocks.footprint_of_frame([each.mesh for each in self._main])
        hull = blocks.hull_of(self._meshes)
        # Such as a model of only the windows, or of only the pipes.
        if self.facility.kind == "building" and outline.area < hull.area / 3:
            return blocks.footprint_and_block(self.facility, hull, self._elements)
        return blocks.footprint_and_block(self.facility, outline, self._main)

    def _closed(self, elements: list[Element]) -> list[Element]:
        return [replace(each, parts=parts) for each in elements if (parts := closed_parts(each))]
