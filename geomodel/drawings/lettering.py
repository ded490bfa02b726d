"""The fonts of drawings, and how wide a text is in them."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import groupby

import font_roboto
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

# PDF readers bring these themselves. Roboto has Latin, Greek and Cyrillic letters.
_EAST_ASIAN = (
    (re.compile(r"[\u3040-\u30ff]"), "HeiseiKakuGo-W5"),
    (re.compile(r"[\uac00-\ud7a3]"), "HYGothic-Medium"),
    (re.compile(r"[\u3000-\u303f\u4e00-\u9fff\uff00-\uffef]"), "STSong-Light"),
)


@cache
def _roboto(is_bold: bool) -> TTFont:
    name = "RobotoMedium" if is_bold else "Roboto"
    pdfmetrics.registerFont(font := TTFont(name, font_roboto.font_files[name]))
    return font


@cache
def font_of(letter: str, is_bold: bool = False) -> str | None:
    """Return the name of the font that has a letter, if any has."""
    if ord(letter) in _roboto(is_bold).face.charToGlyph:
        return str(_roboto(is_bold).fontName)
    name = next((name for letters, name in _EAST_ASIAN if letters.match(letter)), None)
    if name:
        pdfmetrics.registerFont(UnicodeCIDFont(name))
    return name


def runs(text: str, is_bold: bool) -> Iterator[tuple[str, str]]:
    """Yield each font with its stretch of the text. A letter that none has becomes a mark."""
    for font, letters in groupby(text, lambda letter: font_of(letter, is_bold)):
        run = "".join(letters)
        yield (font, run) if font else (str(_roboto(is_bold).fontName), "?" * len(run))


def width_of(text: str, size: float, is_bold: bool = False) -> float:
    return size * sum(_advance(letter, is_bold) for letter in text)


@cache
def _advance(letter: str, is_bold: bool) -> float:
    return float(sum(pdfmetrics.stringWidth(run, font, 1) for font, run in runs(letter, is_bold)))


def wrapped(text: str, width: float, size: float, is_bold: bool = False) -> list[str]:
    """Return lines no wider than `width`. A word is cut only if it is wider than a line."""
    lines = []
    for paragraph in text.splitlines():
        line = ""
        for word in re.findall(r"[\S\xa0]+", paragraph):
            if line and width_of(f"{line} {word}", size, is_bold) <= width:
                line += f" {word}"
                continue
            lines += [line] * bool(line)
            line, used = "", 0.0
            for letter in word:
                if line and used + width_of(letter, size, is_bold) > width:
                    lines.append(line)
                    line, used = "", 0.0
                line, used = line + letter, used + width_of(letter, size, is_bold)
        lines += [line] * bool(line)
    return lines


def shortened(
    text: str, width: float, size: float, is_bold: bool = False, most: int = 1
) -> list[str]:
    """Return at most so many lines, with an ellipsis if there would be more."""
    lines = wrapped(" ".join(text.split()), width - size, size, is_bold)
    return lines if len(lines) <= most else [*lines[: most - 1], f"{lines[most - 1]}…"]
