"""The synthetic control house: two storeys of rooms, with doors and windows, under a gable."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ifcopenshell import entity_instance as Entity  # noqa: N812

from geomodel.core.colour import Colour
from geomodel.core.shapes import Sweep
from geomodel.ifc.authoring import IfcAuthor
from geomodel.ifc.solids import Material
from portal.sample.bridge import CONCRETE, Ground
from portal.sample.valley import PLACEMENT, SYNTHETIC

WEST, EAST, SOUTH, NORTH = 138.0, 156.0, -30.0, -20.0

_BRICK = Material("Brick", Colour.from_hex("#c58b68"))
_BLOCK = Material("Plastered blockwork", Colour.from_hex("#ece8df"))
_SLATE = Material("Slate", Colour.from_hex("#59616b"))
_OAK = Material("Oak", Colour.from_hex("#6d4a2c"))
_FRAME = Material("Painted timber", Colour.from_hex("#f6f5f0"))
_GLASS = Material("Glass", Colour.from_hex("#7fb2cf", 0.55))

_STOREY, _SLAB, _THICK, _RISE = 3.2, 0.25, 0.3, 3.0
_PARTITIONS = (WEST + 6, WEST + 12)
_ROOMS = {
    "Ground floor": ("Workshop", "Entrance hall", "Logger room"),
    "First floor": ("Control room", "Landing", "Office"),
}


@dataclass(frozen=True, slots=True)
class _Wall:
    """Runs along x or y from `start` to `end`, with its middle at `line` on the other axis."""

    name: str
    along_x: bool
    line: float
    start: float
    end: float
    doors: Sequence[float] = ()
    windows: Sequence[float] = ()
    is_external: bool = True

    def box(self, along: Sequence[float], half_thickness: float, z: Sequence[float]) -> Sweep:
        through = (self.line - half_thickness, self.line + half_thickness)
        return Sweep.box(along, through, z) if self.along_x else Sweep.box(through, along, z)


def write_building(path: Path, ground: Ground) -> None:
    author = IfcAuthor("Control house", SYNTHETIC, PLACEMENT)
    site = author.place("IfcSite", "Alder Valley", author.project)
    building = author.place("IfcBuilding", "Control house", site)
    corners = [ground(x, y) for x in (WEST, EAST) for y in (SOUTH, NORTH)]
    floor, under = round(max(corners) + 0.15, 2), min(corners) - 0.6
    for number, (name, rooms) in enumerate(_ROOMS.items()):
        storey = author.place("IfcBuildingStorey", name, building, Elevation=floor)
        body = [(Sweep.box((WEST, EAST), (SOUTH, NORTH), (under, floor)), CONCRETE)]
        kind = "FLOOR" if number else "BASESLAB"
        author.element("IfcSlab", f"{name} slab", storey, body, PredefinedType=kind)
        under = floor + _STOREY - _SLAB
        for wall in _walls(has_entrance=number == 0):
            _add_wall(author, storey, wall, floor, under)
        edges = (WEST + _THICK / 2, *_PARTITIONS, EAST - _THICK / 2)
        for room, west, east in zip(rooms, edges, edges[1:], strict=False):
            x, y = (west + _THICK / 2, east - _THICK / 2), (SOUTH + _THICK, NORTH - _THICK)
            author.place("IfcSpace", room, storey, [(Sweep.box(x, y, (floor, under)), None)])
        floor += _STOREY
    _add_roof(author, storey, under)
    author.write(path)


def _walls(has_entrance: bool) -> list[_Wall]:
    half, middle = _THICK / 2, (SOUTH + NORTH) / 2
    bays = [WEST + offset for offset in (1.8, 4.2, 9.0, 13.8, 16.2)]
    doors = [bays[2]] if has_entrance else []
    inner, pair = (SOUTH + _THICK, NORTH - _THICK), (middle - 2.2, middle + 2.2)
    return [
        _Wall("North wall", True, NORTH - half, WEST, EAST, doors, sorted({*bays} - {*doors})),
        _Wall("South wall", True, SOUTH + half, WEST, EAST, windows=bays),
        _Wall("West wall", False, WEST + half, *inner, windows=pair),
        _Wall("East wall", False, EAST - half, *inner, windows=pair),
        *(_Wall("Partition", False, x, *inner, [middle], is_external=False) for x in _PARTITIONS),
    ]


def _add_wall(author: IfcAuthor, storey: Entity, wall: _Wall, floor: float, top: float) -> None:
    name, external = f"{storey.Name}: {wall.name.lower()}", {"IsExternal": wall.is_external}
    solid = wall.box((wall.start, wall.end), _THICK / 2, (floor, top))
    body = [(solid, _BRICK if wall.is_external else _BLOCK)]
    host = author.element("IfcWall", name, storey, body, {"Pset_WallCommon": external})
    for at in wall.doors:
        along, z = (at - 0.55, at + 0.55), (floor, floor + 2.2)
        body = [(wall.box(along, 0.03, z), _OAK)]
        door = author.element(
            "IfcDoor", f"{name} door", storey, body, {"Pset_DoorCommon": external}
        )
        author.opening(host, wall.box(along, _THICK, z), door)
    for at in wall.windows:
        left, right, sill, head = at - 0.7, at + 0.7, floor + 0.9, floor + 2.4
        between = (sill + 0.1, head - 0.1)
        body = [
            *((wall.box((left, right), 0.06, (z, z + 0.1)), _FRAME) for z in (sill, head - 0.1)),
            *((wall.box((x, x + 0.1), 0.06, between), _FRAME) for x in (left, right - 0.1)),
            (wall.box((left + 0.1, right - 0.1), 0.012, between), _GLASS),
        ]
        properties = {"Pset_WindowCommon": external}
        window = author.element("IfcWindow", f"{name} window", storey, body, properties)
        author.opening(host, wall.box((left, right), _THICK, (sill, head)), window)


def _add_roof(author: IfcAuthor, storey: Entity, eaves: float) -> None:
    middle, half = (SOUTH + NORTH) / 2, (NORTH - SOUTH) / 2
    gable = [(-half, 0), (half, 0), (0, _RISE)]
    for name, x in (("West gable", WEST), ("East gable", EAST - _THICK)):
        body = [(Sweep(gable, (x, middle, eaves), (x + _THICK, middle, eaves)), _BRICK)]
        author.element("IfcWall", name, storey, body, {"Pset_WallCommon": {"IsExternal": True}})
    drop = -0.5 * _RISE / half
    for name, edge in (("South roof", -half - 0.5), ("North roof", half + 0.5)):
        slope = [(edge, drop), (0, _RISE), (0, _RISE + 0.25), (edge, drop + 0.25)]
        body = [(Sweep(slope, (WEST - 0.5, middle, eaves), (EAST + 0.5, middle, eaves)), _SLATE)]
        properties = {"Pset_SlabCommon": {"IsExternal": True}}
        author.element("IfcSlab", name, storey, body, properties, PredefinedType="ROOF")
