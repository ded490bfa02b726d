"""A borehole log on A4 sheets."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from geomodel.boreholes.order import infer_order
from geomodel.boreholes.palette import unit_colours
from geomodel.boreholes.quantities import SPT
from geomodel.boreholes.records import Borehole, Site
from geomodel.core.colour import Colour
from geomodel.core.errors import InvalidOption, UnusableData
from geomodel.core.files import AnyPath, staged
from geomodel.core.report import Problem, Report, some_of
from geomodel.drawings.hatches import hatch
from geomodel.drawings.lettering import font_of, shortened
from geomodel.drawings.log_texts import SIZE, SMALL, LogTexts
from geomodel.drawings.notes import LEADING, Note, Sheet, sheets_for, spread
from geomodel.drawings.page import FAINT, INK, MUTED, WATER, Align, Page, Strokes, Text
from geomodel.drawings.rendering import as_pdf

_LEFT, _RIGHT, _HEAD, _TITLES, _TOP, _FOOT = 42.0, 567.0, 32.0, 152.0, 178.0, 784.0
# 10 m in this height is a scale of 1:50.
_SCALE_HEIGHT = 200 * 72 / 25.4
_EDGES = {
    "depth": _LEFT, "level": 66.0, "tests": 94.0, "water": 180.0, "plot": 200.0, "blows": 258.0,
    "contacts": 286.0, "legend": 344.0, "descriptions": 380.0,
}  # fmt: skip
_TEXT_LEFT, _TEXT_WIDTH = 391.0, 172.0
_MOST_BLOWS, _MOST_CONE_MPA = 50, 25
_USUAL_SHEETS = 8


def write_logs(site: Site, path: AnyPath) -> list[Problem]:
    """Write the log of every hole as one vector PDF, and return any remarks."""
    if Path(path).suffix.lower() != ".pdf":
        raise InvalidOption(f"{path}: the name of a PDF file must end in .pdf.")
    content, problems = logs_pdf(site)
    with staged(Path(path)) as draft:
        draft.write_bytes(content)
    return problems


def logs_pdf(site: Site) -> tuple[bytes, list[Problem]]:
    if not site.boreholes:
        raise UnusableData("There are no boreholes to print.")
    colours, report, letters = colours_of(site), Report(), set[str]()

    def pages() -> Iterator[tuple[str, Page]]:
        for hole in site.boreholes:
            for number, page in enumerate(log_pages(hole, site, colours)):
                letters.update(*(mark.text for mark in page.marks if isinstance(mark, Text)))
                yield "" if number else hole.id, page

    title = f"Log of {site.boreholes[0].id}" if len(site.boreholes) == 1 else "Borehole logs"
    content = as_pdf(pages(), title)
    if lacking := sorted(letter for letter in letters if not font_of(letter)):
        report.warn(
            "logs", f"The font lacks these letters, which are printed as ?: {some_of(lacking)}."
        )
    return content, report.problems


def colours_of(site: Site) -> dict[str, str]:
    chosen = {unit.code: unit.colour for unit in site.units if unit.colour}
    return unit_colours(infer_order(site.boreholes), chosen)


def log_pages(hole: Borehole, site: Site, colours: Mapping[str, str]) -> list[Page]:
    texts = LogTexts(hole, site)
    length = hole.length / texts.metres
    spans = (step * 10.0**power for power in range(5) for step in (5, 10, 20))
    usual = 50 if texts.unit == "ft" else 10
    span = next(each for each in spans if each * (_USUAL_SHEETS if each >= usual else 1) >= length)
    columns = {
        "tests": texts.tests(_EDGES["water"] - _EDGES["tests"] - 6),
        "blows": texts.blows(_EDGES["contacts"] - _EDGES["blows"] - 3),
        "contacts": texts.contacts(),
        "descriptions": texts.descriptions(_TEXT_WIDTH),
    }
    # One line is kept free, to say that an interval goes on from the sheet before.
    sheets = list(sheets_for(columns, hole.length, span * texts.metres, _FOOT - _TOP - 2 * LEADING))
    return [
        _Drawer(texts, sheet, span, colours).page(f"Sheet {number} of {len(sheets)}")
        for number, sheet in enumerate(sheets, start=1)
    ]


class _Drawer:
    """`span` is the depth, in the log's unit, that a full sheet shows."""

    def __init__(
        self, texts: LogTexts, sheet: Sheet, span: float, colours: Mapping[str, str]
    ) -> None:
        self._texts, self._hole, self._sheet, self._span = texts, texts.hole, sheet, span
        self._colours, self._page = colours, Page()
        names = {each.name for each in self._hole.measurements}
        self._shows_cone = "cpt_qc" in names and SPT not in names

    def page(self, number: str) -> Page:
        self._legend()
        self._scales()
        self._plot()
        self._water()
        self._notes()
        self._frame()
        self._header(number)
        return self._page

    def _y(self, depth: float) -> float:
        return _TOP + (depth - self._sheet.top) / self._texts.metres / self._span * _SCALE_HEIGHT

    def _shows(self, depth: float) -> bool:
        return self._sheet.top <= depth <= self._sheet.base

    def _header(self, number: str) -> None:
        page, texts, quarter = self._page, self._texts, (_RIGHT - _LEFT) / 4
        page.add(Text(_LEFT + 6, _HEAD + 12, "Borehole log", SIZE, colour=MUTED))
        for line in shortened(self._hole.project, 3 * quarter - 12, 11, is_bold=True):
            page.add(Text(_LEFT + 6, _HEAD + 27, line, 11, is_bold=True))
        scale = self._span * texts.metres / (_SCALE_HEIGHT / 72 * 0.0254)
        page.add(
            Text(
                _RIGHT - 6,
                _HEAD + 12,
                f"{number}, scale 1:{scale:.0f} at A4",
                SIZE,
                "right",
                colour=MUTED,
            )
        )
        size = next(
            (
                s
                for s in (15, 11, 8)
                if shortened(self._hole.id, quarter, s, True) == [self._hole.id]
            ),
            6,
        )
        for line in shortened(self._hole.id, quarter, size, is_bold=True):
            page.add(Text(_RIGHT - 6, _HEAD + 29, line, size, "right", is_bold=True))
        for index, (name, text) in enumerate(texts.facts()):
            x, y = _LEFT + index % 4 * quarter, _HEAD + 36 + index // 4 * 28
            page.add(Strokes([[(x, y + 28), (x, y), (x + quarter, y)]], FAINT))
            page.add(Text(x + 6, y + 8.5, name, 5.8, colour=MUTED))
            lines = shortened(text or "–", quarter - 4, SIZE, most=2)
            page.add(*(Text(x + 6, y + 17 + n * 7.8, line, SIZE) for n, line in enumerate(lines)))
        page.box((_LEFT, _HEAD), (_RIGHT, _FOOT))
        for n, line in enumerate(shortened(texts.key(), _RIGHT - _LEFT, SMALL, most=3)):
            page.add(Text(_LEFT, _FOOT + 11 + n * LEADING, line, SMALL, colour=MUTED))

    def _frame(self) -> None:
        page, unit = self._page, f"({self._texts.unit})"
        for y in (_TITLES, _TOP):
            page.line((_LEFT, y), (_RIGHT, y), width=0.6)
        for name, x in _EDGES.items():
            if name not in ("blows", "depth"):
                page.line((x, _TITLES), (x, _FOOT))
        titles = {
            54: ("Depth", unit), 80: ("Level", unit), 137: ("Samples and tests",), 190: ("Water",),
            243: ("Cone resistance (MPa)" if self._shows_cone else "SPT N",), 301: ("Level", unit),
            329: ("Depth", unit), 362: ("Legend",), 473: ("Description",),
        }  # fmt: skip
        for x, lines in titles.items():
            for n, line in enumerate(lines):
                page.add(Text(x, _TITLES + 11 + n * LEADING, line, SMALL, "centre", is_bold=not n))

    def _legend(self) -> None:
        left, right = _EDGES["legend"], _EDGES["descriptions"]
        for each in self._hole.intervals:
            top, base = max(each.top, self._sheet.top), min(each.base, self._sheet.base)
            if top < base:
                corners = (left, self._y(top)), (right, self._y(base))
                colour = self._colours.get(each.unit or "", "#ffffff")
                self._page.box(*corners, colour=None, fill=Colour.from_hex(colour).paled(0.55))
                self._page.add(hatch(each, *corners))
            for end in filter(self._shows, (each.top, each.base)):
                self._page.line((left, self._y(end)), (right, self._y(end)), width=0.6)

    def _scales(self) -> None:
        texts, sheet, step = self._texts, self._sheet, self._span / 10
        tenth = step * texts.metres / 10
        for n in range(
            math.ceil(sheet.top / tenth - 1e-6), math.floor(sheet.base / tenth + 1e-6) + 1
        ):
            self._tick(
                _EDGES["level"], n * tenth, f"{n // 10 * step:g}" * (n % 10 == 0), n % 5 == 0
            )
        depths = np.linspace(sheet.top, sheet.base, 20)
        if self._hole.ground_level is None:
            return
        levels = (
            np.array([texts.level_at(depth) for depth in depths], dtype=np.float64) / texts.metres
        )
        for n in range(math.ceil(levels[-1] / step * 2), math.floor(levels[0] / step * 2) + 1):
            depth = float(np.interp(-n * step / 2, -levels, depths))
            self._tick(_EDGES["tests"], depth, f"{n * step / 2:g}" * (n % 2 == 0), is_long=True)

    def _tick(self, x: float, depth: float, label: str, is_long: bool) -> None:
        y = self._y(depth)
        self._page.line((x - (5 if label else 3.2 if is_long else 1.8), y), (x, y), width=0.3)
        if label:
            self._page.add(Text(x - 6.5, max(y + 2.2, _TOP + 7), label, SMALL, "right"))

    def _plot(self) -> None:
        left = _EDGES["plot"] + 4
        right = _EDGES["contacts" if self._shows_cone else "blows"] - 5
        name, most = ("cpt_qc", _MOST_CONE_MPA) if self._shows_cone else (SPT, _MOST_BLOWS)
        results = [m for m in self._hole.measurements if m.name == name and self._shows(m.depth)]
        greatest = max((m.value or 0 for m in self._hole.measurements if m.name == name), default=0)
        most *= max(math.ceil(greatest / most), 1) if self._shows_cone else 1
        for n in range(6):
            x = left + (right - left) * n / 5
            self._page.line((x, _TOP), (x, self._y(self._sheet.base)), colour=FAINT, width=0.3)
            self._page.add(Text(x, _TOP - 3, f"{most * n / 5:g}", 5.5, "centre", colour=MUTED))
        valued = [m for m in results if m.value is not None or m.is_refusal]
        shares = (1 if m.is_refusal else min(max(m.value or 0, 0) / most, 1) for m in valued)
        points = [
            (left + (right - left) * s, self._y(m.depth))
            for s, m in zip(shares, valued, strict=True)
        ]
        if len(points) > 1:
            self._page.line(*points, colour=INK if self._shows_cone else MUTED, width=0.5)
        for (x, y), each in zip(points, valued, strict=True) if name == SPT else ():
            arrow = [(x - 1.5, y - 2.4), (x + 3, y), (x - 1.5, y + 2.4), (x - 1.5, y - 2.4)]
            dot = [
                (x + 1.6 * math.cos(t), y + 1.6 * math.sin(t)) for t in np.linspace(0, math.tau, 13)
            ]
            shape, fill = (arrow, "#ffffff") if each.is_refusal else (dot, INK)
            self._page.add(Strokes([shape], INK, 0.5, fill))

    def _water(self) -> None:
        seen = {(each.depth, each.kind) for each in self._hole.water if self._shows(each.depth)}
        for depth, kind in sorted(seen):
            x, y = _EDGES["water"] + (6 if kind == "strike" else 14), self._y(depth)
            shape = [(x, y), (x - 3.2, y - 5.5), (x + 3.2, y - 5.5), (x, y)]
            self._page.add(Strokes([shape], WATER, 0.6, "#ffffff" if kind == "strike" else WATER))
            self._page.line((x - 3.5, y), (x + 3.5, y), colour=WATER, width=0.6)

    def _notes(self) -> None:
        sheet = self._sheet
        if sheet.base < self._hole.length:
            self._page.add(Text(_RIGHT, _FOOT + 40, "Continued on the next sheet", SMALL, "right"))
        going_on = [i for i in self._hole.intervals if i.top < sheet.top < i.base][:1]
        title = [
            shortened(i.unit or i.description or "Interval", _TEXT_WIDTH - 45, SIZE)
            for i in going_on
        ]
        continued = [Note(sheet.top, [f"{lines[0]} (continued)"]) for lines in title]
        for name, notes in sheet.notes.items():
            notes = [*continued, *notes] if name == "descriptions" else notes
            wanted = [self._y(note.depth) for note in notes]
            for note, y, start in zip(
                notes, wanted, spread(notes, wanted, _TOP, _FOOT), strict=True
            ):
                if name == "descriptions":
                    edge = _EDGES[name]
                    self._page.line(
                        (edge, y), (edge + 2, y), (edge + 9, start), (_RIGHT, start), width=0.3
                    )
                    self._write(note, _TEXT_LEFT, start + 1, SIZE)
                elif name == "contacts":
                    for word, x in zip(note.lines[0].split(" "), (313, 340), strict=True):
                        self._write(Note(note.depth, [word]), x, start, SMALL, "right")
                else:
                    self._write(note, _EDGES[name] + (3 if name == "tests" else 1), start, SMALL)

    def _write(self, note: Note, x: float, top: float, size: float, align: Align = "left") -> None:
        for n, line in enumerate(note.lines):
            if line:
                self._page.add(Text(x, top + n * LEADING + 6.5, line, size, align, n < note.bold))
