"""Pages as PDF and as SVG."""

import io
import re
from collections.abc import Iterable
from xml.sax.saxutils import escape

from reportlab.pdfgen.canvas import Canvas

from geomodel.drawings.lettering import runs, width_of
from geomodel.drawings.page import Page, Strokes, Text

_SHARE_BEFORE = {"left": 0, "centre": 0.5, "right": 1}
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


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
    path = canvas.beginPath()
    for (x, y), *rest in strokes.lines:
        path.moveTo(round(x, 2), round(height - y, 2))
        for x, y in rest:
            path.lineTo(round(x, 2), round(height - y, 2))
    canvas.setLineWidth(strokes.width)
    canvas.setStrokeColor(strokes.colour or "#000000")
    canvas.setFillColor(strokes.fill or "#000000")
    if strokes.lines:
        canvas.drawPath(path, stroke=bool(strokes.colour), fill=bool(strokes.fill))


def _svg_text(text: Text) -> str:
    length = width_of(text.text, text.size, text.is_bold)
    return (
        f'<text x="{left_of(text):.2f}" y="{text.y:.2f}" font-size="{text.size}" '
        f'font-weight="{600 if text.is_bold else 400}" fill="{text.colour}" '
        f'textLength="{length:.2f}" lengthAdjust="spacingAndGlyphs">'
        f"{escape(_NOT_IN_XML.sub(' ', text.text))}</text>"
    )


def _svg_strokes(strokes: Strokes) -> str:
    path = "".join("M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line) for line in strokes.lines)
    return (
        f'<path d="{path}" fill="{strokes.fill or "none"}" stroke="{strokes.colour or "none"}" '
        f'stroke-width="{strokes.width}"/>'
    )
