"""The customary symbols for soils and rocks, as strokes that fill a box."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from geomodel.boreholes.principal import MADE_GROUND, TOPSOIL, principal_name
from geomodel.boreholes.records import Interval
from geomodel.core.colour import Colour
from geomodel.drawings.page import CELL, INK, Point, Strokes

_Symbol = list[list[Point]]


def _ring(x: float, y: float, across: float, down: float) -> list[Point]:
    turns = (math.tau * step / 10 for step in range(11))
    return [(x + across * math.cos(turn), y + down * math.sin(turn)) for turn in turns]


def _dots(*points: Point) -> _Symbol:
    return [_ring(x, y, 0.2, 0.2)[::3] for x, y in points]


def _cross(x: float, y: float) -> _Symbol:
    return [[(x - 1.3, y - 1.3), (x + 1.3, y + 1.3)], [(x - 1.3, y + 1.3), (x + 1.3, y - 1.3)]]


def _beds(*levels: float) -> _Symbol:
    return [[(0, y), (CELL, y)] for y in levels]


_BRICKS: _Symbol = [*_beds(0, 6), [(3, 0), (3, 6)], [(9, 6), (9, 12)]]
_PLUSES: _Symbol = [[(1, 3), (5, 3)], [(3, 1), (3, 5)], [(7, 9), (11, 9)], [(9, 7), (9, 11)]]
_VEES: _Symbol = [[(1, 1), (3, 5), (5, 1)], [(7, 7), (9, 11), (11, 7)]]
_WAVES: _Symbol = [[(x, y + math.sin(x * math.tau / 12) * 1.3) for x in range(13)] for y in (3, 9)]
# Each fills a square cell, and all lie at the same places, so that those of a mixture interlock.
_SYMBOLS: dict[str, _Symbol] = {
    TOPSOIL: [[(0, 6), (4, 1)], [(2, 6), (6, 1)], [(6, 7), (10, 12)], [(8, 7), (12, 12)]],
    MADE_GROUND: [[(0, 0), (12, 12)], [(0, 12), (12, 0)]],
    "PEAT": [
        [(at, at + 2), (at + x, at + y)]
        for at in (3, 9)
        for x, y in ((-2, -0.5), (0, -1.5), (2, -0.5))
    ],
    "CLAY": [[(0.5, 3), (5.5, 3)], [(6.5, 9), (11.5, 9)]],
    "SILT": [*_cross(3, 3), *_cross(9, 9)],
    "SAND": _dots(
        (1, 1), (4, 3), (2, 5), (7, 2), (10, 4), (6, 6), (1, 9), (4, 10), (8, 8), (11, 11)
    ),
    "GRAVEL": [_ring(3, 3, 1.6, 1.2), _ring(9, 9, 1.3, 1.5), _ring(9, 2.5, 0.8, 0.8)],
    "COBBLES": [_ring(4, 4, 3.2, 2.5), _ring(9, 9.5, 2.4, 1.9)],
    "BOULDERS": [_ring(6, 6, 5.5, 4.3)],
    "SANDSTONE": [*_beds(0), *_dots(*((x, y) for x in (1.5, 4.5, 7.5, 10.5) for y in (3, 6, 9)))],
    "SILTSTONE": [*_beds(0, 6), *_cross(3, 3), *_cross(9, 9)],
    "CONGLOMERATE": [*_beds(0, 6), _ring(3, 3, 1.8, 1.4), _ring(9, 9, 1.8, 1.4)],
    "BRECCIA": [
        *_beds(0),
        [(1, 6), (3.5, 2), (6, 6), (1, 6)],
        [(7, 7), (11, 7), (9, 10.5), (7, 7)],
    ],
    "CHALK": [*_beds(0, 6), [(3, 0), (3, 3)], [(9, 6), (9, 9)]],
    "COAL": _beds(*range(12)),
    "ROCK": [[(0, 4), (4, 0)], [(0, 12), (12, 0)], [(8, 12), (12, 8)]],
    **dict.fromkeys(("MUDSTONE", "CLAYSTONE", "SHALE", "MARL", "SEATEARTH"), _beds(0, 3, 6, 9)),
    **dict.fromkeys(("LIMESTONE", "DOLOMITE", "DOLOSTONE"), _BRICKS),
    **dict.fromkeys(("GRANITE", "GRANODIORITE", "DIORITE", "GABBRO", "DOLERITE"), _PLUSES),
    **dict.fromkeys(("BASALT", "ANDESITE", "RHYOLITE", "TUFF"), _VEES),
    **dict.fromkeys(("GNEISS", "SCHIST", "SLATE", "PHYLLITE", "PSAMMITE", "PELITE"), _WAVES),
}
_SECONDARY: dict[str, _Symbol] = {
    "sandy": _dots((8, 2), (10.5, 4.5), (1.5, 7.5), (4.5, 11)),
    "gravelly": [_ring(3, 9, 1, 0.9)],
    "silty": _cross(9, 4.8),
    "clayey": [[(0.5, 7), (4.5, 7)]],
}
_MIXED = {"CLAY", "SILT", "SAND", "GRAVEL", "PEAT"}


def hatch(interval: Interval, corner: Point, other: Point, colour: str = INK) -> Strokes:
    """Return the symbol of an interval's principal soil or rock, with its secondary soils."""
    name = principal_name(interval)
    symbol = _symbol_of(name)
    opening = re.split(r"[.(]|\bwith\b", interval.description.lower())[0] if name in _MIXED else ""
    symbol = [*symbol, *(line for w, lines in _SECONDARY.items() if w in opening for line in lines)]
    (left, top), (right, bottom) = corner, other
    lines = [
        piece
        for y in range(math.floor(top / CELL), math.ceil(bottom / CELL))
        for x in range(round((right - left) / CELL))
        for line in symbol
        for piece in _within([(left + x * CELL + a, y * CELL + b) for a, b in line], top, bottom)
    ]
    return Strokes(lines, colour, 0.4)


def hatched(rings: Sequence[Sequence[Point]], colour: str, material: str | None) -> Strokes:
    """Return any outline in a unit's colour, under the symbol of its principal soil or rock."""
    return Strokes(
        rings, INK, 0.4, Colour.from_hex(colour).paled(0.35), pattern=_symbol_of(material)
    )


def _symbol_of(name: str | None) -> _Symbol:
    return _SYMBOLS.get(name, _SYMBOLS["ROCK"]) if name else []


def _within(line: Sequence[Point], top: float, bottom: float) -> list[Sequence[Point]]:
    if all(top <= y <= bottom for _, y in line):
        return [line]
    pieces: list[Sequence[Point]] = []
    for (x0, y0), (x1, y1) in pairwise(line):
        low, high = max(min(y0, y1), top), min(max(y0, y1), bottom)
        if low < high:
            pieces.append([(x0 + (x1 - x0) * (y - y0) / (y1 - y0), y) for y in (low, high)])
    return pieces
