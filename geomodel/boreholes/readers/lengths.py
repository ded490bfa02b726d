"""The units of length that headings state."""

import re

from geomodel.core.errors import UnusableData

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048, "usft": 1200 / 3937}

_DATUM = (
    r"a?od[nm]?|pd|a?sl|a?msl|ahd|nap|nhn|nn|cd|rl|n[ag]vd\d*|ngf|taw"
    r"|above(mean)?(sealevel|(ordnance|chart)?datum|od)"
)
_GROUND = r"bgl|bgs|mv|below(gl|ground(level|surface)?|surface)"
_GRID = re.compile(
    r"\b(osgb|os|bng|utm|epsg|wgs|etrs|nad|mga|gda|itm|rd|zone|(\w+ )?grid)(?![a-z])"
    r"[\s:]*(\d+[ns]?)?",
    re.I,
)
_SPELLINGS = {
    "usft": r"us(survey)?f(ee|oo)?t|ftus",
    "ft": rf"(ft|feet|foot)({_GROUND}|{_DATUM})?",
    "in": r"in|inch(es)?",
    "mm": r"mm",
    "cm": r"cm",
    "m": rf"m|met(re|er)s?|(m|met(re|er)s)?({_GROUND}|{_DATUM})",
}


def length_unit(stated: str) -> str | None:
    """Return the key in `METRES` of a unit as people write it, such as "m bgl"."""
    letters = _letters(stated)
    return next((name for name, form in _SPELLINGS.items() if re.fullmatch(form, letters)), None)


def metres_in(stated: str, heading: str, source: str) -> float:
    if (name := length_unit(stated)) is None:
        raise UnusableData(
            f"{source}: '{stated}' in column '{heading}' is not a length unit that is known here. "
            "Use m, cm, mm or ft."
        )
    return METRES[name]


def is_above_datum(stated: str) -> bool:
    """Whether a unit, such as "m OD", says that its column holds levels and not depths."""
    return bool(re.fullmatch(rf"(m|met(re|er)s|ft|feet)?({_DATUM})", _letters(stated)))


def without_grid(stated: str) -> str:
    """Return the unit in the brackets of a coordinate, which often name its grid as well."""
    return _GRID.sub("", stated).strip(" ,;/-")


def _letters(stated: str) -> str:
    return re.sub(r"[\W_]", "", stated.lower())
