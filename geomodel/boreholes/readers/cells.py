"""Cells that hold more than a plain number: blow counts, angles and dates."""

import datetime
import re
import time
from collections.abc import Iterable
from contextlib import suppress

from geomodel.boreholes.readers.lengths import METRES, is_above_datum, length_unit
from geomodel.tables.numbers import DecimalMark, parse_number

_BLOWS = re.compile(r"(?:N\s*)?(?P<sign>[=>≥])?\s*(?P<n>\d{1,6})(?!\d)\s*(?P<rest>.*)", re.I | re.S)
_REFUSAL = re.compile(r"r|ref\.?|.*(refus|rebound|bounc).*", re.I | re.S)
_SHORT_DRIVE = re.compile(
    r"""\+|\*|r\b|(?:/|for|blows for)\s*[\d.]+\s*(?:mm|cm|in|"|'')?\s*([-(*]|$)""", re.I
)
_STOPPED_IN_SEATING = re.compile(r"\([\d,\s]*[1-9]\d\s*for\s*\d+\s*mm\s*/[,\s]*\)", re.I)
_WHOLE_DRIVE = re.compile(r"""(?:/|for)\s*(?:300\s*(?:mm)?|30\s*cm|12\s*(?:in|"))""", re.I)
_FEET_AND_INCHES = re.compile(
    r"""(\d{1,8}(?:\.\d+)?)\s*['′’](?:[\s-]*(\d\d?(?:\.\d+)?)\s*["″”])?"""
)
_WITH_UNIT = re.compile(r"(.*\d)\s*([a-z][a-z. ]*)", re.I)
_QUADRANT = re.compile(r"([NS])\s*(\d.*?)\s*([EW])", re.I)
_COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE",
            "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")  # fmt: skip
_SEXAGESIMAL = re.compile(
    r"""(?P<before>[NSEW+-])?\s*(?P<d>\d{1,3}(?!\d)(?:[.,]\d+)?)\s*[°º:d\s]?\s*"""
    r"""(?:(?P<m>\d\d?(?:[.,]\d+)?)\s*['′’:\s]?\s*(?:(?P<s>\d\d?(?:[.,]\d*)?)\s*(?:["″”]|'')?)?)?"""
    r"""\s*(?P<after>[NSEW])?""",
    re.I,
)
_NUMERIC_DATE = re.compile(r"(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(?:[ T].*)?")
_WORDY_DATES = ("%d %b %Y", "%d %B %Y", "%d %b %y", "%b %d %Y", "%B %d %Y", "%Y %m %d")
_DAY_ZERO_OF_SPREADSHEETS = datetime.date(1899, 12, 30)
_USUAL_LIMIT = 50


def parse_blows(text: str) -> tuple[float | None, bool]:
    """Return N as in "N=15 (1,2/3,4,4,4)" or "50/75mm", and whether the test met refusal."""
    if not (match := _BLOWS.fullmatch(text)):
        return None, bool(_REFUSAL.fullmatch(text))
    rest = match["rest"]
    if match["n"] == "0" and _STOPPED_IN_SEATING.fullmatch(rest):
        return None, True
    if _WHOLE_DRIVE.fullmatch(rest) and int(match["n"]) < _USUAL_LIMIT:
        rest = ""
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


def parse_azimuth(text: str, mark: DecimalMark) -> float | None:
    """Read 210, S30W or SSW."""
    if text.upper() in _COMPASS:
        return 22.5 * _COMPASS.index(text.upper())
    if not (match := _QUADRANT.fullmatch(text)):
        return None if re.search("[NSEW]", text, re.I) else parse_degrees(text, mark)
    if (angle := parse_degrees(match[2], mark)) is None or angle > 90:
        return None
    angle = angle if match[1] in "Nn" else 180 - angle
    return angle if match[3] in "Ee" else 360 - angle


def parse_length(text: str, mark: DecimalMark, *, is_level: bool) -> float | None:
    """Return in metres a cell that has its own unit, such as 1.5m or 12'6"."""
    if match := _FEET_AND_INCHES.fullmatch(text):
        return round(float(match[1]) * METRES["ft"] + float(match[2] or 0) * METRES["in"], 9)
    match = _WITH_UNIT.fullmatch(text)
    if not match or (is_above_datum(match[2]) and not is_level):
        return None
    number, unit = parse_number(match[1], mark), length_unit(match[2])
    return None if number is None or unit is None else round(number * METRES[unit], 9)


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
    if re.fullmatch(r"[1-5]\d{4}(\.\d+)?", text):
        return (_DAY_ZERO_OF_SPREADSHEETS + datetime.timedelta(int(text[:5]))).isoformat()
    with suppress(ValueError):
        if match := _NUMERIC_DATE.fullmatch(text):
            day, month = (match[1], match[3]) if day_first else (match[3], match[1])
            return _day(f"{day} {month} {match[4]}", "%d %m %Y" if match[4][2:] else "%d %m %y")
        return datetime.date.fromisoformat(text[:10]).isoformat()
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text)
    for form in _WORDY_DATES:
        with suppress(ValueError):
            return _day(" ".join(re.split(r"[\s,/.-]+", text)), form)
    return None


def _day(text: str, form: str) -> str:
    year, month, day = time.strptime(text, form)[:3]
    # A hole is not logged before it is drilled, so '65 is 1965.
    is_ahead = "%y" in form and year > time.gmtime().tm_year + 1
    return datetime.date(year - 100 * is_ahead, month, day).isoformat()
