"""A section on an A3 sheet."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import shapely

from geomodel.boreholes.palette import UNCODED
from geomodel.boreholes.records import plan_positions
from geomodel.core.errors import InvalidOption
from geomodel.core.files import AnyPath, staged
from geomodel.core.rounding import multiples, round_step
from geomodel.corridors.sections import LongSection
from geomodel.drawings import sheet
from geomodel.drawings.hatches import hatched
from geomodel.drawings.lettering import shortened, width_of
from geomodel.drawings.page import FAINT, INK, MUTED, WATER, Page, Strokes, Text
from geomodel.drawings.sheet import FOOT, LEFT, RIGHT, View
from geomodel.ground.sections import Projected, Section, above

_PLOT_LEFT, _PLOT_RIGHT, _PLOT_TOP, _PLOT_FOOT = LEFT + 56, RIGHT - 34, 150.0, 630.0
_KEY_TOP, _PLAN_WIDTH = 676.0, 230.0
_EXAGGERATIONS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
_LABEL_ROWS, _HOLE_WIDTH = 3, 2.6
_STRUCTURE, _LINE, _BAND = "#b4bac2", "#c0392b", "#1b2127"
_KEY_ROWS = 8
_FACE_HEIGHT, _MOST_BENDS = 60.0, 12


def write_section(
    section: Section,
    path: AnyPath,
    *,
    exaggeration: float | None = None,
    bands: Sequence[str] = (),
    project: str = "",
) -> None:
    """Write a .pdf, an .svg, or a .dxf at true scale. `bands` are units whose tops get theirs."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".pdf", ".svg", ".dxf"):
        raise InvalidOption(f"{path}: the name of a section must end in .pdf, .svg or .dxf.")
    bands = [section.model.known(unit) for unit in bands]
    with staged(Path(path)) as draft:
        if suffix == ".dxf":
            from geomodel.drawings.section_dxf import write_dxf

            write_dxf(section, bands, draft)
        else:
            sheet.write_page(section_page(section, exaggeration, bands, project), "Section", draft)


def section_page(
    section: Section, exaggeration: float | None, bands: Sequence[str], project: str
) -> Page:
    low, high = section.levels
    across = sheet.scale_for(section.line.length, _PLOT_RIGHT - _PLOT_LEFT)
    height = _PLOT_FOOT - _PLOT_TOP - isinstance(section, LongSection) * (_FACE_HEIGHT + 16)
    least_up = (high - low) * sheet.POINTS_PER_METRE / height
    if exaggeration is None:
        steps = (digit * 10**power for power in range(3) for digit in _EXAGGERATIONS)
        exaggeration = max(step for step in steps if step <= max(1, across / least_up))
    elif not 1 <= exaggeration <= 1000:
        raise InvalidOption(
            f"An exaggeration of {exaggeration:g} cannot be drawn. Give 1 to 1,000."
        )
    across = max(across, sheet.scale_for((high - low) * exaggeration, height + 1))
    view = View((0, high), (_PLOT_LEFT, _PLOT_TOP), across, across / exaggeration)
    scales = f"1:{across:,.0f} at A3"
    if exaggeration > 1:
        scales += f", with heights exaggerated {exaggeration:g} times"
    title = "Section A\N{EN DASH}B"
    if isinstance(section, LongSection):
        title = f"Long section of {section.passage.corridor.alignment.name}"
    page = sheet.new_sheet(section.model, title, project, [scales])

    _axes(page, section, view)
    model = section.model
    for unit, face in section.faces.items():
        page.add(
            hatched(
                view.lines(above(face, low)),
                model.colours[unit],
                model.evidence.materials.get(unit),
            )
        )
    for unit in (unit for unit in bands if unit in section.bands):
        page.add(
            Strokes(
                view.lines(above(section.bands[unit], low)), _BAND, 0.3, _BAND, 0.2, is_dashed=True
            )
        )
    page.add(Strokes(view.lines(section.water), WATER, 1.1, is_dashed=True))
    for shape in (shape for _, cut in section.structures for shape in cut.geoms):
        page.add(Strokes(view.lines(shape), INK, 0.5, _STRUCTURE if shape.area else None))
    _holes(page, section, view)
    if isinstance(section, LongSection):
        page.add(Strokes(view.lines(section.corridor), _LINE, 1.2, "#ffffff", 0.25))
        page.add(Strokes(view.lines(section.corridor), _LINE, 1.2))
        _face(page, section, view)
    page.line((LEFT, _KEY_TOP), (RIGHT, _KEY_TOP))
    _key(page, section, bool(bands))
    _plan(page, section)
    return page


def _axes(page: Page, section: Section, view: View) -> None:
    (name, metres), (low, high), length = (
        sheet.unit_of(section.model),
        section.levels,
        section.line.length,
    )
    (left, top), (right, foot) = view.point(0, high), view.point(length, low)
    step = round_step(28 / sheet.POINTS_PER_METRE * view.up / metres)
    for level in multiples(step, low / metres, high / metres):
        y = view.point(0, level * metres)[1]
        page.line((left - 4, y), (right, y), colour=FAINT, width=0.3)
        page.add(Text(left - 7, y + 2.5, f"{level:,g}", 8, "right"))
    step = round_step(56 / sheet.POINTS_PER_METRE * view.across / metres)
    for chainage in multiples(step, section.start / metres, (section.start + length) / metres):
        x = view.point(chainage * metres - section.start, 0)[0]
        page.line((x, foot), (x, foot + 4))
        page.add(Text(x, foot + 14, f"{chainage:,g}", 8, "centre"))
    page.line((left, top), (left, foot), (right, foot), (right, top), width=0.6)
    page.add(Text(left - 7, foot + 14, f"Level ({name})", 8, "right", colour=MUTED))
    page.add(Text((left + right) / 2, foot + 29, f"Chainage ({name})", 8, "centre", colour=MUTED))
    for chainage in section.bends[1:-1] if len(section.bends) <= _MOST_BENDS else ():
        x = view.point(chainage, 0)[0]
        page.add(Strokes([[(x, top), (x, foot)]], MUTED, 0.5, is_dashed=True))
    ends = shapely.get_coordinates(section.line)[[0, -1]] / metres
    for letter, (east, north), x in zip("AB", ends, (left, right), strict=True):
        text = f"{letter}   E {east:,.0f}, N {north:,.0f}"
        is_end = letter == "B"
        page.add(
            Text(max(x, left + 240 * is_end), 90, text, 9, "right" if is_end else "left", True)
        )


def _face(page: Page, section: LongSection, view: View) -> None:
    """Draw each unit's share of the whole face, which the line through its middle does not show."""
    passage, top = section.passage, view.point(0, section.levels[0])[1] + 42
    total = sum(passage.areas.values(), np.full(len(passage.chainages), 1e-12))
    xs = view(np.linspace([0, 0], [section.line.length, 0], len(total) + 1))[:, 0].repeat(2)[1:-1]
    upper = np.full(len(xs), top)
    for unit, areas in passage.areas.items():
        lower = upper + (_FACE_HEIGHT * areas / total).repeat(2)
        ring = shapely.LineString(
            [*zip(xs, upper, strict=True), *zip(xs[::-1], lower[::-1], strict=True)]
        )
        page.add(Strokes([[*ring.simplify(0.15).coords]], None, fill=section.model.colours[unit]))
        upper = lower
    page.box((xs[0], top), (xs[-1], top + _FACE_HEIGHT))
    for text, y in (("Share of", -2), ("the face", 8)):
        page.add(Text(xs[0] - 7, top + _FACE_HEIGHT / 2 + y, text, 8, "right", colour=MUTED))


def _holes(page: Page, section: Section, view: View) -> None:
    """The nearest holes are named first, and drawn last."""
    (name, metres), taken = (
        sheet.unit_of(section.model),
        [list[tuple[float, float]]() for _ in range(_LABEL_ROWS)],
    )
    by_offset = sorted(section.holes, key=lambda hole: abs(hole.offset_m))
    shown: list[tuple[Projected, float]] = []
    for hole in by_offset:
        (x, y), offset = view.point(*hole.collar), abs(hole.offset_m) / metres
        side = (
            f"{offset:.0f} {name} {'R' if hole.offset_m > 0 else 'L'}"
            if offset >= 0.5
            else "on line"
        )
        label = "".join(shortened(hole.id, 90, 6.5, True))
        half = max(width_of(label, 6.5, True), width_of(side, 6)) / 2 + 1.5
        free = (n for n, row in enumerate(taken) if all(abs(x - at) > half + w for at, w in row))
        if (row := next(free, None)) is None or any(abs(x - at) < _HOLE_WIDTH for _, at in shown):
            continue
        base = _PLOT_TOP - 6 - 16 * row
        page.line((x, base + 2), (x, y), colour=FAINT, width=0.3)
        page.add(
            Text(x, base - 7, label, 6.5, "centre", True),
            Text(x, base, side, 6, "centre", colour=MUTED),
        )
        taken[row].append((x, half))
        shown.append((hole, x))
    for hole, _ in reversed(shown):
        _hole(page, hole, section, view)
    reach = f"{section.within_m / metres:,.0f} {name}"
    crowded = len(by_offset) - len(shown)
    note = f"Boreholes within {reach} are shown, to the left (L) or right (R) going from A to B."
    note += f" Another {crowded} are left out for lack of room." if crowded else ""
    page.add(Text(LEFT + 10, FOOT - 8, note, 7, colour=MUTED))


def _hole(page: Page, hole: Projected, section: Section, view: View) -> None:
    across = np.array([_HOLE_WIDTH, 0])
    for unit, ends in hole.runs:
        top, base = view(ends).clip(max=[np.inf, view.point(0, section.levels[0])[1]])
        ring = [top - across, top + across, base + across, base - across, top - across]
        fill = section.model.colours.get(unit or "", UNCODED)
        page.add(Strokes([np.array(ring).tolist()], INK, 0.4, fill))
    if hole.water is not None:
        x, y = view.point(*hole.water)
        page.add(
            Strokes([[(x + 7, y), (x + 4, y - 5), (x + 10, y - 5), (x + 7, y)]], None, fill=WATER)
        )


def _key(page: Page, section: Section, has_bands: bool) -> None:
    model, shown = section.model, {*section.faces, *(u for h in section.holes for u, _ in h.runs)}
    shown |= {*section.passage.areas} if isinstance(section, LongSection) else set()
    units = [unit for unit in model.legend if unit.code in shown]
    labels = [
        f"{u.code}: {u.name}"
        if u.name.casefold() not in ("", "undefined", u.code.casefold())
        else u.code
        for u in units
    ]
    others = {"Groundwater": not section.water.is_empty, "90% interval": has_bands}
    labels += [name for name, is_shown in others.items() if is_shown]
    labels += [name for name, _ in section.structures]
    width = min(260, (RIGHT - LEFT - _PLAN_WIDTH - 20) / -(-len(labels) // _KEY_ROWS))
    for number, label in enumerate(labels):
        x = LEFT + 10 + number // _KEY_ROWS * width
        y = _KEY_TOP + 8 + number % _KEY_ROWS * 13.5
        ring = [[(x, y), (x + 24, y), (x + 24, y + 11), (x, y + 11), (x, y)]]
        if number < len(units):
            material = model.evidence.materials.get(units[number].code)
            page.add(hatched(ring, units[number].colour, material))
        elif number >= len(labels) - len(section.structures):
            page.add(Strokes(ring, INK, 0.5, _STRUCTURE))
        elif label == "Groundwater":
            page.add(Strokes([[(x, y + 6), (x + 24, y + 6)]], WATER, 1.1, is_dashed=True))
        else:
            page.add(Strokes(ring, _BAND, 0.3, _BAND, 0.2, is_dashed=True))
        page.add(
            *(Text(x + 30, y + 8.5, line, 8) for line in shortened(label, max(width - 34, 20), 8))
        )


def _plan(page: Page, section: Section) -> None:
    model, left = section.model, RIGHT - _PLAN_WIDTH
    low, high = np.reshape(shapely.total_bounds([model.outline(), section.line]), (2, 2))
    scale = ((high - low) / [_PLAN_WIDTH - 60, FOOT - _KEY_TOP - 28]).max() * sheet.POINTS_PER_METRE
    view = View(
        tuple((low + high) / 2), (left + _PLAN_WIDTH / 2, (FOOT + _KEY_TOP) / 2), scale, scale
    )
    page.line((left, _KEY_TOP), (left, FOOT))
    page.add(Strokes(view.lines(model.outline()), MUTED, 0.4, "#f1f3f5"))
    holes = np.unique(view(plan_positions(model.evidence.holes)).round(), axis=0)
    page.add(
        sheet.dots(holes[(np.abs(holes - view.corner) < [110, 64]).all(axis=1)][:1500], 1, MUTED)
    )
    page.add(Strokes(lines := view.lines(section.line), _LINE, 1.2))
    for letter, (x, y) in zip("AB", (lines[0][0], lines[0][-1]), strict=True):
        page.add(Text(x, y - 3, letter, 8, "centre", True, _LINE))
    sheet.north_arrow(page, RIGHT - 14, _KEY_TOP + 20)
