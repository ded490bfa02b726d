"""Numbers as people write them: either decimal mark, with or without thousands separators."""

import math
import re
from collections.abc import Iterable
from typing import Literal

DecimalMark = Literal[".", ","]

_MISSING = {"", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "nil"}
_SPACES = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")
_PLAIN = {ord("\N{MINUS SIGN}"): ord("-")} | {0xFEE0 + code: code for code in b"0123456789+-.,"}
_PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:[1-9]\d{{0,2}}(?:[{group}]\d{{2,3}})*[{group}]\d{{3}}|\d+|(?=[{mark}]\d))"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark, group in ((".", ","), (",", "."))
}


class Numeral(str):
    """A cell that was stored as a number, and so says nothing of the decimal mark of text."""

    @classmethod
    def of(cls, number: float) -> "Numeral":
        return cls(spelled(number))


def spelled(number: float) -> str:
    """Return the shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")


def is_missing(text: str) -> bool:
    """Whether a cell says that it has no value."""
    return text.strip().lower() in _MISSING


def parse_number(text: str, mark: DecimalMark = ".") -> float | None:
    """Return the finite number that a cell spells with this decimal mark, or None."""
    if isinstance(text, Numeral):
        mark = "."
    text = _SPACES.sub("", text.strip()).translate(_PLAIN)
    if not _PATTERNS[mark].fullmatch(text):
        return None
    number = float(text.replace("," if mark == "." else ".", "").replace(mark, "."))
    return number if math.isfinite(number) else None


def is_number(text: str) -> bool:
    """Whether a cell is a number with either decimal mark."""
    return parse_number(text, ".") is not None or parse_number(text, ",") is not None


def evident_mark(cells: Iterable[str]) -> DecimalMark | None:
    """Return the decimal mark that most cells prove, as "1.5" does and "1.500" does not."""
    lead = 0
    for cell in cells:
        lead += (parse_number(cell, ".") is not None) - (parse_number(cell, ",") is not None)
        if abs(lead) >= 100:
            break
    return None if lead == 0 else "." if lead > 0 else ","
