"""Colours for geological units."""

from collections.abc import Iterable, Mapping

UNCODED = "#a3a3a3"

# Earth colours whose neighbours differ in lightness too, so that a stack reads without hue.
_PALETTE = (
    "#8a9a5b", "#e3cf9a", "#4f3d33", "#86a9bd", "#d69a3e", "#74627e", "#b9694a", "#c9cfc4",
    "#3f6468", "#e8b9a0", "#7a5a2b", "#a9a3cf", "#55703c", "#f0e2c0", "#7d3a3a", "#8fc0b0",
)  # fmt: skip


def unit_colours(units: Iterable[str], chosen: Mapping[str, str] | None = None) -> dict[str, str]:
    """Return "#rrggbb" for each unit, keeping those already `chosen` and reusing none early."""
    colours = dict(chosen or {})
    for unit in units:
        if unit not in colours:
            used = list(colours.values())
            colours[unit] = min(_PALETTE, key=used.count)
    return colours
