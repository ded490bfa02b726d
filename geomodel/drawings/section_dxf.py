"""A section as DXF: x is the chainage and y the level, in the unit of the coordinate system."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import shapely
from ezdxf.colors import RGB
from ezdxf.enums import TextEntityAlignment

from geomodel.boreholes.principal import MADE_GROUND, ROCKS, TOPSOIL
from geomodel.core.rounding import multiples, round_step
from geomodel.corridors.sections import LongSection
from geomodel.drawings.page import WATER
from geomodel.drawings.sheet import unit_of
from geomodel.formats.dxf import layer_named, new_drawing
from geomodel.ground.sections import Section, above

_PATTERNS = {
    TOPSOIL: "GRASS", MADE_GROUND: "ANSI37", "PEAT": "SWAMP", "CLAY": "DASH", "SILT": "CROSS",
    "SAND": "DOTS", "GRAVEL": "GRAVEL", "COBBLES": "GRAVEL", "BOULDERS": "GRAVEL",
    **dict.fromkeys(ROCKS, "BRICK"),
}  # fmt: skip


def write_dxf(section: Section, bands: Sequence[str], path: Path) -> None:
    drawing, (low, high) = _Drawing(section), section.levels
    size, model = drawing.size, section.model
    for number, (unit, face) in enumerate(section.faces.items()):
        drawing.unit(unit, above(face, low))
        y = low - (8 + 2 * number) * size
        drawing.unit(unit, shapely.box(0, y, 3 * size, y + 1.5 * size))
        drawing.text("Legend", unit, 4 * size, y + 0.75 * size, TextEntityAlignment.MIDDLE_LEFT)
    for unit in (unit for unit in bands if unit in section.bands):
        drawing.lines("90% intervals", above(section.bands[unit], low))
    drawing.lines("Groundwater", section.water, WATER)
    for _, cut in section.structures:
        drawing.lines("Structures", cut)
    for hole in section.holes:
        for code, ends in hole.runs:
            box = shapely.LineString(ends).buffer(size / 6, cap_style="flat")
            drawing.lines("Boreholes", box)
            drawing.fill("Boreholes", box, model.colours.get(code or "", "#ffffff"))
        label = f"{hole.id} ({hole.offset_m / drawing.metres:+.0f})"
        drawing.text("Boreholes", label, hole.collar[0], high, TextEntityAlignment.MIDDLE_LEFT, 90)
    if isinstance(section, LongSection):
        drawing.lines("Corridor", section.corridor)
    drawing.axes(low, high, section.line.length, section.start)
    drawing.document.saveas(path)


class _Drawing:
    """Takes metres. `size` is the height of its letters."""

    def __init__(self, section: Section) -> None:
        self._model, self.metres = section.model, unit_of(section.model)[1]
        self.document = new_drawing(self.metres)
        self._space = self.document.modelspace()
        self.size = max(section.line.length, float(np.ptp(section.levels))) / 200

    def unit(self, code: str, shape: shapely.Geometry) -> None:
        layer, material = f"Unit {code}", self._model.evidence.materials.get(code, "")
        self.fill(layer, shape, self._model.colours[code])
        if material in _PATTERNS:
            self.fill(layer, shape, "#444444", _PATTERNS[material])
        self.lines(layer, shape)

    def fill(self, layer: str, shape: shapely.Geometry, colour: str, pattern: str = "") -> None:
        for polygon in (part for part in shapely.get_parts(shape) if part.area):
            hatch = self._space.add_hatch(dxfattribs={"layer": layer_named(self.document, layer)})
            if pattern:
                hatch.set_pattern_fill(pattern, scale=self.size / self.metres / 6)
            hatch.rgb = RGB.from_hex(colour)
            for number, ring in enumerate(shapely.get_rings(polygon)):
                points = shapely.get_coordinates(ring)[:-1] / self.metres
                hatch.paths.add_polyline_path(points.tolist(), flags=0 if number else 1)

    def lines(self, layer: str, shape: shapely.Geometry, colour: str = "") -> None:
        for part in shapely.get_parts(shapely.get_parts(shape)):
            for line in shapely.get_rings(part) if part.area else [part]:
                points = (shapely.get_coordinates(line) / self.metres).tolist()
                drawn = self._space.add_lwpolyline(
                    points[: -1 if part.area else None],
                    close=part.area > 0,
                    dxfattribs={"layer": layer_named(self.document, layer)},
                )
                if colour:
                    drawn.rgb = RGB.from_hex(colour)

    def text(
        self, layer: str, text: str, x: float, y: float, align: TextEntityAlignment, turn: float = 0
    ) -> None:
        # Two percent signs would start a control code.
        plain = " ".join(text.split()).replace("%%", "%%%%%%")
        self._space.add_text(
            plain,
            height=self.size / self.metres,
            rotation=turn,
            dxfattribs={"layer": layer_named(self.document, layer)},
        ).set_placement((x / self.metres, y / self.metres), align=align)

    def axes(self, low: float, high: float, length: float, start: float) -> None:
        size, metres = self.size, self.metres
        self.lines("Axes", shapely.LineString([(0, high), (0, low), (length, low)]))
        for level in multiples(round_step(3 * size / metres), low / metres, high / metres):
            y = level * metres
            self.lines("Axes", shapely.LineString([(-size / 2, y), (0, y)]))
            self.text("Axes", f"{level:g}", -size, y, TextEntityAlignment.MIDDLE_RIGHT)
        for chainage in multiples(
            round_step(10 * size / metres), start / metres, (start + length) / metres
        ):
            x = chainage * metres - start
            self.lines("Axes", shapely.LineString([(x, low - size / 2), (x, low)]))
            self.text("Axes", f"{chainage:g}", x, low - size, TextEntityAlignment.TOP_CENTER)
