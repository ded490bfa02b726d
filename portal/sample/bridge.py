"""The synthetic bridge: five spans of steel girders under a concrete deck, on piled piers."""

from collections.abc import Callable
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from ifcopenshell import entity_instance as Entity  # noqa: N812

from geomodel.core.colour import Colour
from geomodel.core.profiles import Outline
from geomodel.core.shapes import Sweep, rectangle
from geomodel.ifc.authoring import IfcAuthor, Properties
from geomodel.ifc.solids import Material
from portal.sample.valley import PLACEMENT, SYNTHETIC

Ground = Callable[[float, float], float]

SUPPORTS = {"A1": -110.0, "P1": -72.0, "P2": -27.0, "P3": 27.0, "P4": 72.0, "A2": 110.0}
GIRDERS = (-4.8, -1.6, 1.6, 4.8)
HALF_WIDTH = 6.8
SOFFIT = -2.7
"""The underside of the girders, from the road."""

CONCRETE = Material("Concrete C40/50", Colour.from_hex("#d8d6cf"))
ASPHALT = Material("Asphalt", Colour.from_hex("#4a4d52"))
PAINT = Material("Road paint", Colour.from_hex("#f4f4f0"))
_PILE_CONCRETE = Material("Concrete C32/40", Colour.from_hex("#b4b2ab"))
_STEEL = Material("Steel S355", Colour.from_hex("#2f6f8f"))
_GALVANISED = Material("Galvanised steel", Colour.from_hex("#8f99a3"))
_RUBBER = Material("Laminated elastomer", Colour.from_hex("#26282b"))

_JOINTS = np.linspace(-110, 110, 21).tolist()
_SLAB_BASE = -0.4
_PILE_TOE = -17.0
_HALF_I = [(0.4, 0), (0.4, 0.07), (0.02, 0.07), (0.02, 2.25), (0.3, 2.25), (0.3, 2.3)]


def road_level(x: float) -> float:
    return 21.4 - 1.6 * (x / 110) ** 2


def write_bridge(path: Path, ground: Ground) -> None:
    author = IfcAuthor("Alder Crossing", SYNTHETIC, PLACEMENT)
    site = author.place("IfcSite", "Alder Valley", author.project)
    bridge = author.place("IfcBridge", "Alder Crossing", site, PredefinedType="GIRDER")

    def part(name: str, kind: str) -> Entity:
        return author.place("IfcBridgePart", name, bridge, PredefinedType=kind, UsageType="REGION")

    for name, x in SUPPORTS.items():
        if name.startswith("A"):
            _abutment(author, part(f"Abutment {name}", "ABUTMENT"), name, x)
        else:
            _pier(author, part(f"Pier {name}", "PIER"), name, x, ground(x, 0))
    _steelwork(author, part("Superstructure", "SUPERSTRUCTURE"))
    deck = part("Deck", "DECK")
    _deck(author, deck)
    _furniture(author, deck)
    author.write(path)


def _along(outline: Outline, start: float, end: float) -> Sweep:
    """Return a length that follows the road. The outline is in y and in height above the road."""
    return Sweep(outline, (start, 0, road_level(start)), (end, 0, road_level(end)))


def _foundation(author: IfcAuthor, part: Entity, name: str, x: float, top: float) -> None:
    cap = Sweep.box((x - 3.2, x + 3.2), (-7.2, 7.2), (top - 1.8, top))
    author.element(
        "IfcFooting", f"Pile cap {name}", part, [(cap, CONCRETE)], PredefinedType="PILE_CAP"
    )
    design = {
        "Diameter": ("IfcLengthMeasure", 1.2),
        "Length": ("IfcLengthMeasure", round(top - 1.8 - _PILE_TOE, 2)),
        "ToeLevel": ("IfcLengthMeasure", _PILE_TOE),
    }
    for number, (dx, y) in enumerate(product((-1.9, 1.9), (-5.7, -1.9, 1.9, 5.7)), start=1):
        body = [(Sweep(0.6, (x + dx, y, _PILE_TOE), (x + dx, y, top - 1.8)), _PILE_CONCRETE)]
        properties: Properties = {"Pset_PileCommon": {"LoadBearing": True}, "Design": design}
        author.element(
            "IfcPile", f"Pile {name}-{number}", part, body, properties, PredefinedType="BORED"
        )


def _bearings(author: IfcAuthor, part: Entity, name: str, x: float) -> float:
    """Add a bearing under each girder, and return the level that they stand on."""
    top = road_level(x) + SOFFIT
    design = {"Design": {"Movement": "Fixed" if name == "P2" else "Guided along the bridge"}}
    for number, y in enumerate(GIRDERS, start=1):
        pad = Sweep.box((x - 0.4, x + 0.4), (y - 0.4, y + 0.4), (top - 0.35, top))
        label, body = f"Bearing {name}-{number}", [(pad, _RUBBER)]
        author.element("IfcBearing", label, part, body, design, PredefinedType="ELASTOMERIC")
    return top - 0.35


def _pier(author: IfcAuthor, part: Entity, name: str, x: float, ground: float) -> None:
    _foundation(author, part, name, x, ground - 0.3)
    seat = _bearings(author, part, name, x)
    outline = [(-6, 0), (-6, -0.8), (-4.4, -1.7), (4.4, -1.7), (6, -0.8), (6, 0)]
    head = Sweep(outline, (x - 1.1, 0, seat), (x + 1.1, 0, seat))
    author.element(
        "IfcBeam", f"Crosshead {name}", part, [(head, CONCRETE)], PredefinedType="PIERCAP"
    )
    height = ("IfcLengthMeasure", round(seat - 1.4 - ground, 2))
    properties: Properties = {
        "Pset_ColumnCommon": {"LoadBearing": True},
        "Design": {"Height": height},
    }
    for side, y in (("south", -3.2), ("north", 3.2)):
        body = [(Sweep(0.95, (x, y, ground - 0.3), (x, y, seat - 1.7)), CONCRETE)]
        author.element("IfcColumn", f"Column {name} {side}", part, body, properties)


def _abutment(author: IfcAuthor, part: Entity, name: str, x: float) -> None:
    out, road = np.sign(x), road_level(x)
    seat = _bearings(author, part, name, x - out * 0.7)
    _foundation(author, part, name, x, seat - 3.5)
    wide = (-HALF_WIDTH, HALF_WIDTH)
    walls = {
        "Abutment wall": Sweep.box((x - out * 1.6, x + out * 0.9), wide, (seat - 3.5, seat)),
        "Ballast wall": Sweep.box((x + out * 0.2, x + out * 0.9), wide, (seat, road - 0.05)),
    }
    for side, y in (("South", -1), ("North", 1)):
        across = (y * (HALF_WIDTH - 0.6), y * HALF_WIDTH)
        wing = Sweep.box((x + out * 0.9, x + out * 10), across, (seat - 3.5, road + 0.9))
        walls[f"{side} wing wall"] = wing
    for label, wall in walls.items():
        body = [(wall, CONCRETE)]
        author.element("IfcWall", f"{label} {name}", part, body, PredefinedType="RETAININGWALL")
    joint = Sweep.box((x, x + out * 0.2), wide, (road - 0.25, road + 0.02))
    author.element("IfcDiscreteAccessory", f"Expansion joint {name}", part, [(joint, _RUBBER)])


def _steelwork(author: IfcAuthor, part: Entity) -> None:
    section = [*_HALF_I, *((-across, up) for across, up in reversed(_HALF_I))]
    design = {"Depth": ("IfcLengthMeasure", 2.3), "WebThickness": ("IfcLengthMeasure", 0.04)}
    properties: Properties = {
        "Pset_BeamCommon": {"LoadBearing": True, "IsExternal": True},
        "Design": design,
    }
    for line, y in enumerate(GIRDERS, start=1):
        outline = [(y + across, SOFFIT + up) for across, up in section]
        for number, ends in enumerate(pairwise(_JOINTS), start=1):
            label, body = f"Girder G{line}-{number:02}", [(_along(outline, *ends), _STEEL)]
            author.element(
                "IfcBeam", label, part, body, properties, PredefinedType="GIRDER_SEGMENT"
            )
    angle = rectangle((-0.06, 0.06), (-0.06, 0.06))
    for number, x in enumerate(np.linspace(-109.5, 109.5, 41).tolist(), start=1):
        low, high = road_level(x) + SOFFIT + 0.25, road_level(x) + _SLAB_BASE - 0.25
        for bay, (near, far) in enumerate(pairwise(GIRDERS), start=1):
            bars = [(low, high), (high, low), (low, low)]
            body = [(Sweep(angle, (x, near, a), (x, far, b)), _STEEL) for a, b in bars]
            label = f"Cross frame {number:02}-{bay}"
            author.element("IfcMember", label, part, body, PredefinedType="BRACE")


def _deck(author: IfcAuthor, part: Entity) -> None:
    slab = rectangle((-HALF_WIDTH, HALF_WIDTH), (_SLAB_BASE, -0.1))
    design = {"Thickness": ("IfcLengthMeasure", 0.3)}
    properties: Properties = {"Pset_SlabCommon": {"LoadBearing": True}, "Design": design}
    for number, (start, end) in enumerate(pairwise(_JOINTS), start=1):
        body = [(_along(slab, start, end), CONCRETE)]
        author.element("IfcSlab", f"Deck slab {number:02}", part, body, properties)
        body = [
            (_along(rectangle((-4.4, 4.4), (-0.1, 0)), start, end), ASPHALT),
            (_along(rectangle((-0.12, 0.12), (0, 0.03)), start + 3, end - 3), PAINT),
        ]
        author.element("IfcCourse", f"Surfacing {number:02}", part, body, PredefinedType="PAVEMENT")
        for side, y in (("south", -1), ("north", 1)):
            body = [
                (_along(rectangle((y * 4.4, y * HALF_WIDTH), (-0.1, 0.15)), start, end), CONCRETE)
            ]
            label = f"Footway {side} {number:02}"
            author.element("IfcSlab", label, part, body, PredefinedType="SIDEWALK")


def _furniture(author: IfcAuthor, part: Entity) -> None:
    for side, y in (("south", -6.55), ("north", 6.55)):
        thin = (y - 0.05, y + 0.05)
        for number, ends in enumerate(pairwise(_JOINTS), start=1):
            rails = [rectangle(thin, (up, up + 0.09)) for up in (0.5, 0.9, 1.3)]
            body = [(_along(rail, *ends), _GALVANISED) for rail in rails]
            label = f"Parapet {side} {number:02}"
            author.element("IfcRailing", label, part, body, PredefinedType="GUARDRAIL")
        for number, x in enumerate(np.linspace(-109.8, 109.8, 81).tolist(), start=1):
            post = Sweep.box(
                (x - 0.06, x + 0.06), thin, (road_level(x) + 0.15, road_level(x) + 1.3)
            )
            label = f"Parapet post {side} {number:02}"
            author.element("IfcMember", label, part, [(post, _GALVANISED)], PredefinedType="POST")
        for number, x in enumerate(np.linspace(-100, 100, 6).tolist(), start=1):
            foot, head = (x, y * 0.96, road_level(x)), (x, y * 0.96, road_level(x) + 8)
            arm = Sweep(rectangle((-0.12, 0.12), (-0.07, 0.07)), head, (x, y * 0.6, head[2] + 0.4))
            body = [(Sweep(0.11, foot, head), _GALVANISED), (arm, _GALVANISED)]
            author.element("IfcLightFixture", f"Lamp {side} {number}", part, body)
