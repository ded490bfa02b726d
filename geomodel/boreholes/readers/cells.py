"""Cells that hold more than a plain number: blow counts, angles and dates."""

import datetime
import re
import time
from collections.abc import Iterable
from contextlib import suppress

from geomodel.tables.numbers import DecimalMark, parse_number

_BLOWS = re.compile(r"(?:N\s*)?(?P<sign>[=>≥])?\s*(?P<n>\d+)\s*(?P<rest>.*)", re.I | re.S)
_REFUSAL = re.compile(r"r|ref\.?|.*(refus|rebound|bounc).*", re.I | re.S)
_SHORT_DRIVE = re.compile(
    r"""\+|\*|r\b|(?:/|for|blows for)\s*[\d.]+\s*(?:mm|cm|in|"|'')?\s*([-(*]|$)""", re.I
)
_STOPPED_IN_SEATING = re.compile(r"\([\d,\s]*[1-9]\d\s*for\s*\d+\s*mm\s*/[,\s]*\)", re.I)
_SEXAGESIMAL = re.compile(
    r"""(?P<before>[NSEW+-])?\s*(?P<d>\d+(?:[.,]\d+)?)\s*[°º:d\s]?\s*"""
    r"""(?:(?P<m>\d\d?(?:[.,]\d+)?)\s*['′’:\s]?\s*(?:(?P<s>\d\d?(?:[.,]\d*)?)\s*(?:["″”]|'')?)?)?"""
    r"""\s*(?P<after>[NSEW])?""",
    re.I,
)
_NUMERIC_DATE = re.compile(r"(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(?:[ T].*)?")
_WORDY_DATES = ("%d %b %Y", "%d %B %Y", "%d %b %y", "%b %d %Y", "%B %d %Y", "%Y %m %d")


def parse_blows(text: str) -> tuple[float | None, bool]:
    """Return N as in "N=15 (1,2/3,4,4,4)" or "50/75mm", and whether the test met refusal."""
    if not (match := _BLOWS.fullmatch(text)):
        return None, bool(_REFUSAL.fullmatch(text))
    rest = match["rest"]
    if match["n"] == "0" and _STOPPED_IN_SEATING.fullmatch(rest):
        return None, True
    is_refusal = bool(
        match["sign"] in (">", "≥")
        or _SHORT_DRIVE.match(rest)
        or _REFUSAL.fullmatch(rest)
        or re.search(r"/[^/]*for\s*\d+\s*mm\)$", rest)
    )
    is_plain = not rest or rest.startswith("(")
    return (float(match["n"]) if is_refusal or is_plain else None), is_refusal


def parse_degrees(text: str, mark: DecimalMark) -> float | None:
    """Read 51.5, 51.5N, 51°30'00"N or 51:30:00."""
    if (number := parse_number(text, mark)) is not None:
        return number
    if not (match := _SEXAGESIMAL.fullmatch(text.replace("\N{MINUS SIGN}", "-"))):
        return None
    whole, minutes, seconds = (float((match[n] or "0").replace(",", ".")) for n in "dms")
    if minutes >= 60 or seconds >= 60:
        return None
    is_negative = (match["before"] or match["after"] or "+").upper() in "SW-"
    return round(whole + minutes / 60 + seconds / 3600, 12) * (-1 if is_negative else 1)


def evident_day_first(cells: Iterable[str]) -> bool | None:
    """Return whether days come before months, if any date shows it."""
    for match in filter(None, map(_NUMERIC_DATE.fullmatch, cells)):
        if match[2] == "." or max(int(match[1]), int(match[3])) > 12:
            return match[2] == "." or int(match[1]) > 12
    return None


def is_ambiguous_date(text: str) -> bool:
    match = _NUMERIC_DATE.fullmatch(text)
    return match is not None and int(match[1]) != int(match[3])


def parse_date(text: str, day_first: bool) -> str | None:
    """Return the day in ISO 8601."""
    with suppress(ValueError):
        if match := _NUMERIC_DATE.fullmatch(text):
            day, month = (match[1], match[3]) if day_first else (match[3], match[1])
            return _day(f"{day} {month} {match[4]}", "%d %m %Y" if match[4][2:] else "%d %m %y")
        return datetime.date.fromisoformat(text[:10]).isoformat()
    for form in _WORDY_DATES:
        with suppress(ValueError):
            return _day(" ".join(re.split(r"[\s,/.-]+", text)), form)
    return None


def _day(text: str, form: str) -> str:
    return datetime.date(*time.strptime(text, form)[:3]).isoformat()
