"""The principal soil or rock of an interval, as BS 5930, USCS and NEN 5104 logs name it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from geomodel.boreholes.records import Interval

MADE_GROUND, TOPSOIL = "MADE GROUND", "TOPSOIL"
SOILS = (TOPSOIL, MADE_GROUND, "PEAT", "CLAY", "SILT", "SAND", "GRAVEL", "COBBLES", "BOULDERS")
ROCKS = (
    "CHALK", "MUDSTONE", "SILTSTONE", "SANDSTONE", "LIMESTONE", "CLAYSTONE", "SHALE", "COAL",
    "CONGLOMERATE", "BRECCIA", "DOLOMITE", "DOLOSTONE", "MARL", "IRONSTONE", "SEATEARTH", "GYPSUM",
    "GREYWACKE", "GRANITE", "GRANODIORITE", "DIORITE", "GABBRO", "DOLERITE", "BASALT", "ANDESITE",
    "RHYOLITE", "TUFF", "GNEISS", "SCHIST", "SLATE", "PHYLLITE", "QUARTZITE", "MARBLE", "PSAMMITE",
    "PELITE", "ROCK",
)  # fmt: skip
USCS = re.compile(r"(?:[GS][WPMC]|[CMO][LHI]|P[Tt])(?:[-/](?:[GS][WPMC]|[CMO][LHI]))?")

_NAMES = {name: name for name in (*SOILS, *ROCKS)} | {
    **dict.fromkeys(
        ("FILL", "CONCRETE", "TARMAC", "TARMACADAM", "MACADAM", "ASPHALT", "HARDCORE", "BITMAC"),
        MADE_GROUND,
    ),
    "CLAYS": "CLAY", "SILTS": "SILT", "SANDS": "SAND", "GRAVELS": "GRAVEL", "COBBLE": "COBBLES",
    "BOULDER": "BOULDERS", "LOAM": "SILT", "LOESS": "SILT", "BEDROCK": "ROCK", "KLEI": "CLAY",
    "LEEM": "SILT", "ZAND": "SAND", "GRIND": "GRAVEL", "VEEN": "PEAT",
}  # fmt: skip
_BY_LETTER = {"G": "GRAVEL", "S": "SAND", "M": "SILT", "C": "CLAY", "O": "CLAY", "P": "PEAT"}
_BY_LEGEND = {
    "101": TOPSOIL, "102": MADE_GROUND, "103": MADE_GROUND, "104": MADE_GROUND, "2": "CLAY",
    "3": "SILT", "4": "SAND", "5": "GRAVEL", "6": "PEAT",
}  # fmt: skip
# Where it came from outweighs what it is, if that opens the text, is in capitals or in brackets.
_ORIGINS = {
    name: re.compile(
        rf"(?i:(?:^|[(\[])\W*(?:(?:possibl|probabl)[ey] )?(?:{words})\b)|\b(?:{words})\b"
    )
    for name, words in {MADE_GROUND: "MADE ?GROUND|FILL", TOPSOIL: "TOP ?SOIL"}.items()
}
_END_OF_NAME = re.compile(
    r"[.;:(]|\b(?:with|met|and|over|containing|trace|some|recovered|of)\b", re.I
)


def principal_name(interval: Interval) -> str | None:
    """Return a name of `SOILS` or `ROCKS`, from the description or else from the codes."""
    for text in (interval.description, interval.lithology, interval.unit or ""):
        if name := _named_in(text):
            return name
    for code in (interval.uscs, interval.unit or "", interval.legend):
        if USCS.fullmatch(code):
            return _BY_LETTER[code[0]]
    if re.fullmatch(r"\d{3}", interval.legend):
        return _BY_LEGEND.get(interval.legend) or _BY_LEGEND.get(interval.legend[0])
    return _named_in(interval.legend)


def kinds_of_units(intervals: Iterable[Interval]) -> dict[str, str]:
    """Return "soil" or "rock" for each unit, by what most of its described length is."""
    lead: defaultdict[str, float] = defaultdict(float)
    for interval in intervals:
        if interval.unit and (name := principal_name(interval)):
            lead[interval.unit] += (interval.base - interval.top) * (1 if name in ROCKS else -1)
    return {unit: "rock" if length > 0 else "soil" for unit, length in lead.items()}


@lru_cache(maxsize=50_000)
def _named_in(text: str) -> str | None:
    """BS 5930 has the name in capitals. Elsewhere it is the last noun of the opening phrase."""
    if origin := next((name for name, form in _ORIGINS.items() if form.search(text)), None):
        return origin
    capitals = [] if text.isupper() else re.findall(r"\b[A-Z]{4,}\b", text)
    if name := next(filter(None, map(_NAMES.get, capitals)), None):
        return name
    for phrase in _END_OF_NAME.split(text):
        words = re.findall(r"[A-Z]+", phrase.upper())
        if names := [_NAMES[word] for word in words if word in _NAMES]:
            return names[-1]
    symbol = re.search(rf"(?:^|\()({USCS.pattern})(?:\)|:|$)", text)
    return _BY_LETTER[symbol[1][0]] if symbol else None
