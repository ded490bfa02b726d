"""Pages as PDF and as SVG."""

import io
import zlib
from collections.abc import Iterable, Sequence
from xml.sax.saxutils import escape

from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pathobject import PDFPathObject

from geomodel.core.markup import xml_safe
from geomodel.drawings.lettering import runs, width_of
from geomodel.drawings.page import CELL, INK, Page, Point, Strokes, Text

_SHARE_BEFORE = {"left": 0, "centre": 0.5, "right": 1}
_DASHES = (4, 3)
_PATTERN_OPACITY, _CELLS_A_TILE = 0.45, 8


def as_pdf(pages: Iterable[tuple[str, Page]], title: str) -> bytes:
    """Each page comes with its bookmark, which is empty if it continues the one before."""
    buffer = io.BytesIO()
    canvas = Canvas(buffer, invariant=True, initialFontName=next(runs("a", False))[0])
    canvas.setTitle(title)
    canvas.setCreator("Lithospan")
    for number, (bookmark, page) in enumerate(pages):
        canvas.setPageSize(page.size)
        canvas.setLineCap(1)
        canvas.setLineJoin(1)
        if bookmark:
            canvas.bookmarkPage(str(number))
            canvas.addOutlineEntry(bookmark, str(number))
        for mark in page.marks:
            if isinstance(mark, Text):
                _draw_text(canvas, mark, page.size[1])
            else:
                _draw_strokes(canvas, mark, page.size[1])
        canvas.showPage()
    canvas.save()
    return buffer.getvalue()


def as_svg(page: Page) -> str:
    """Each text states its length, so that it fits in whatever font the viewer has."""
    width, height = page.size
    marks = (_svg_text(m) if isinstance(m, Text) else _svg_strokes(m) for m in page.marks)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        'font-family="Roboto, Helvetica, Arial, sans-serif" stroke-linecap="round" '
        'stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>'
        f"{''.join(marks)}</svg>"
    )


def left_of(text: Text) -> float:
    return text.x - _SHARE_BEFORE[text.align] * width_of(text.text, text.size, text.is_bold)


def _draw_text(canvas: Canvas, text: Text, height: float) -> None:
    writing = canvas.beginText(left_of(text), height - text.y)
    writing.setFillColor(text.colour)
    for font, run in runs(text.text, text.is_bold):
        writing.setFont(font, text.size)
        writing.textOut(run)
    canvas.drawText(writing)


def _draw_strokes(canvas: Canvas, strokes: Strokes, height: float) -> None:
    if not strokes.lines:
        return
    path = _pdf_path(strokes.lines, height)
    canvas.saveState()
    canvas.setLineWidth(strokes.width)
    canvas.setStrokeColor(strokes.colour or INK, min(1, 3 * strokes.opacity))
    canvas.setFillColor(strokes.fill or INK, strokes.opacity)
    if strokes.is_dashed:
        canvas.setDash(*_DASHES)
    canvas.drawPath(path, stroke=bool(strokes.colour), fill=bool(strokes.fill))
    if strokes.pattern:
        canvas.clipPath(path, stroke=False)
        _draw_pattern(canvas, strokes, height)
    canvas.restoreState()


def _draw_pattern(canvas: Canvas, strokes: Strokes, height: float) -> None:
    name, size, cells = _pattern_name(strokes), CELL * _CELLS_A_TILE, range(_CELLS_A_TILE)
    if not canvas.hasForm(name):
        canvas.beginForm(name, -1, -1, size + 1, size + 1)
        lines = [
            [(x + CELL * across, y + CELL * down) for x, y in line]
            for across in cells
            for down in cells
            for line in strokes.pattern
        ]
        canvas.drawPath(_pdf_path(lines, size))
        canvas.endForm()
    canvas.setStrokeColor(INK, _PATTERN_OPACITY)
    xs, ys = zip(*(point for line in strokes.lines for point in line), strict=True)
    for across in range(int(min(xs) // size), int(max(xs) // size) + 1):
        for down in range(int(min(ys) // size), int(max(ys) // size) + 1):
            canvas.saveState()
            canvas.translate(across * size, height - (down + 1) * size)
            canvas.doForm(name)
            canvas.restoreState()


def _pdf_path(lines: Sequence[Sequence[Point]], height: float) -> PDFPathObject:
    path = PDFPathObject()
    for (x, y), *rest in lines:
        path.moveTo(round(x, 2), round(height - y, 2))
        for x, y in rest:
            path.lineTo(round(x, 2), round(height - y, 2))
    return path


def _pattern_name(strokes: Strokes) -> str:
    return f"p{zlib.crc32(repr(strokes.pattern).encode()):x}"


def _svg_text(text: Text) -> str:
    length = width_of(text.text, text.size, text.is_bold)
    return (
        f'<text x="{left_of(text):.2f}" y="{text.y:.2f}" font-size="{text.size}" '
        f'font-weight="{600 if text.is_bold else 400}" fill="{text.colour}" '
        f'textLength="{length:.2f}" lengthAdjust="spacingAndGlyphs">'
        f"{escape(xml_safe(text.text))}</text>"
    )


def _svg_strokes(strokes: Strokes) -> str:
    path = f'<path d="{_svg_path(strokes.lines)}"' + ' fill-rule="evenodd"' * bool(strokes.fill)
    style = f'stroke="{strokes.colour or "none"}" stroke-width="{strokes.width}"'
    if strokes.opacity < 1:
        style += (
            f' fill-opacity="{strokes.opacity}" stroke-opacity="{min(1, 3 * strokes.opacity):g}"'
        )
    if strokes.is_dashed:
        style += f' stroke-dasharray="{_DASHES[0]} {_DASHES[1]}"'
    plain = f'{path} fill="{strokes.fill or "none"}" {style}/>'
    if not strokes.pattern:
        return plain
    name = f"{_pattern_name(strokes)}-{zlib.crc32(path.encode()):x}"
    return (
        f'{plain}<pattern id="{name}" width="{CELL}" height="{CELL}" patternUnits="userSpaceOnUse">'
        f'<path d="{_svg_path(strokes.pattern)}" fill="none" stroke="{INK}" stroke-width="0.4" '
        f'stroke-opacity="{_PATTERN_OPACITY}"/></pattern>{path} fill="url(#{name})"/>'
    )


def _svg_path(lines: Sequence[Sequence[Point]]) -> str:
    return "".join("M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line) for line in lines)
