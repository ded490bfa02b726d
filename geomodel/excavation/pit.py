"""An excavation that has been laid out and placed."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import shapely

from geomodel.core.arrays import lengths
from geomodel.core.colour import Colour
from geomodel.core.ids import stable_global_id
from geomodel.core.report import Report
from geomodel.core.scene import Branch, Element, Part, Place, Property, Scene
from geomodel.core.shapes import extruded
from geomodel.excavation.definition import Excavation
from geomodel.excavation.layout import lay_out
from geomodel.excavation.library import parameters_of
from geomodel.excavation.members import Kind, Member
from geomodel.excavation.siting import is_on_map, on_map, placement_of, sited
from geomodel.ground.base import Ground

PARAMETERS, MEMBER = "Lithospan_Parameters", "Lithospan_Member"


@dataclass(frozen=True, slots=True)
class Step:
    """The state of the works once so many stages are dug and so many levels are in."""

    title: str
    stages: int
    levels: int


class Pit:
    """With a `ground`, its `excavation` has a whole position in that model's system."""

    def __init__(self, excavation: Excavation, ground: Ground | None = None) -> None:
        report = Report()
        self.members = lay_out(excavation, report)
        if ground is not None:
            position = sited(excavation, ground, report)
            excavation = excavation.model_copy(update={"position": position})
        elif (
            (given := excavation.position)
            and given.crs
            and given.x is None
            and not is_on_map(excavation)
        ):
            report.warn("position", "It has no x and y, so it lies at the 0, 0 of its system.")
        self.excavation, self.ground, self.problems = excavation, ground, tuple(report.problems)
        self.placement = placement_of(excavation.position)

    @property
    def outline(self) -> shapely.Polygon:
        """The wall's inner face, in map metres."""
        return on_map(self.placement, shapely.Polygon(self.excavation.outline))

    @property
    def top_level(self) -> float:
        return self.placement.origin[2]

    def stage_of(self, level: int) -> int:
        """Return the stage after which a level goes in. The wall goes in before the first."""
        depth = self.excavation.levels[level - 1].depth if level else None
        floors = enumerate(self.excavation.floors, start=1)
        return 0 if depth is None else next(n for n, floor in floors if floor >= depth)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        steps = [Step("Wall in place", 0, 0)]
        for stage, floor in enumerate(self.excavation.floors, start=1):
            steps.append(Step(f"Stage {stage}: dug to {floor:g} m", stage, steps[-1].levels))
            for level in range(steps[-1].levels + 1, len(self.excavation.levels) + 1):
                if self.stage_of(level) == stage:
                    steps.append(Step(f"Stage {stage}: level {level} in place", stage, level))
        return tuple(steps)

    @cached_property
    def places(self) -> tuple[Place, ...]:
        """The whole, the wall, and each support level."""
        own, count = self.excavation, len(self.excavation.levels)
        names = "Wall", *(f"Support level {n + 1}" for n in range(count))
        parts = (
            Place(
                stable_global_id("excavation", own.id or own.name, name),
                "IfcFacilityPartCommon",
                name,
            )
            for name in names
        )
        whole = stable_global_id("excavation", own.id or own.name)
        return Place(whole, "IfcFacility", own.name), *parts

    def supports(self, sides: int = 16) -> Scene:
        """Return the members, with so many sides to a circle."""
        shape, (whole, *parts) = cache(extruded), self.places
        elements = (
            Element(
                each.id,
                each.kind.ifc_class,
                each.name,
                tuple(
                    Part(
                        shape(s.profile, round(s.length, 9), sides),
                        Colour.from_hex(m.colour),
                        s.matrix,
                    )
                    for s, m in each.body.solids
                ),
                (whole, parts[each.level]),
                {
                    "type": each.kind.title,
                    "material": each.material.name,
                    "storey": parts[each.level].name,
                    "stage": float(self.stage_of(each.level)),
                },
                (*self.facts_of(each), *parameter_set(each.kind)),
            )
            for each in self.members
        )
        tree = Branch(whole, None), *(Branch(part, whole.id) for part in parts)
        return Scene(whole.name, tuple(elements), self.placement, problems=self.problems, tree=tree)

    def facts_of(self, member: Member) -> Iterator[Property]:
        yield Property(MEMBER, "Stage", self.stage_of(member.level))
        yield Property(MEMBER, "Length", round(length_of(member), 4), "m")
        for material, volume in member.volumes.items():
            name = material.group.capitalize()
            if material.group == "steel":
                yield Property(
                    MEMBER, f"{name} mass", round(volume * material.density_kg_m3, 2), "kg"
                )
            else:
                yield Property(MEMBER, f"{name} volume", round(volume, 4), "m³")


def length_of(member: Member) -> float:
    return float(lengths(member.body.axis[1:] - member.body.axis[:-1]).sum())


@cache
def _units(kind: type[Kind]) -> dict[str, str]:
    return {each["name"]: each["unit"] for each in parameters_of(kind)}


def parameter_set(kind: Kind) -> Iterator[Property]:
    for name, value in kind:
        if value is not None:
            yield Property(PARAMETERS, name, value, _units(type(kind)).get(name, ""))
