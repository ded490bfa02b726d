"""Colours for geological units."""

import re
from collections.abc import Iterable, Mapping

UNCODED = "#a3a3a3"

# Earth colours whose neighbours differ in lightness too, so that a stack reads without hue.
_PALETTE = (
    "#8a9a5b", "#e3cf9a", "#4f3d33", "#86a9bd", "#d69a3e", "#74627e", "#b9694a", "#c9cfc4",
    "#3f6468", "#e8b9a0", "#7a5a2b", "#a9a3cf", "#55703c", "#f0e2c0", "#7d3a3a", "#8fc0b0",
)  # fmt: skip
# What a unit's name leads a reader to expect.
_BY_WORD = {
    "topsoil|^ts$": "#8a9a5b",
    "fill|made.?ground|^mg$": "#74627e",
    "peat": "#4f3d33",
    "rock|stone|granite|basalt": "#b9694a",
    "gravel": "#d69a3e",
    "sand": "#e3cf9a",
    "clay|till": "#86a9bd",
    "silt|chalk": "#c9cfc4",
}


def unit_colours(units: Iterable[str], chosen: Mapping[str, str] | None = None) -> dict[str, str]:
    """Return "#rrggbb" for each unit, keeping those already `chosen` and reusing none early."""
    colours = dict(chosen or {})
    units = [unit for unit in units if unit not in colours]
    for word, colour in _BY_WORD.items():
        named = [unit for unit in units if unit not in colours and re.search(word, unit, re.I)]
        if named and colour not in colours.values():
            colours[named[0]] = colour
    for unit in units:
        if unit not in colours:
            used = list(colours.values())
            colours[unit] = min(_PALETTE, key=used.count)
    return colours
