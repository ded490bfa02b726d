"""Finding a projected coordinate system by code, name or country."""

import re
from dataclasses import dataclass
from functools import cache

from pyproj.database import query_crs_info
from pyproj.enums import PJType

_MOST = 30


@dataclass(frozen=True, slots=True)
class CrsChoice:
    code: str
    name: str
    area: str


@cache
def _all() -> list[tuple[str, CrsChoice]]:
    choices = [
        CrsChoice(f"EPSG:{info.code}", info.name, getattr(info.area_of_use, "name", ""))
        for info in query_crs_info("EPSG", PJType.PROJECTED_CRS)
    ]
    return [(_spaced(f"{c.code} {c.name} {c.area}"), c) for c in choices]


def _spaced(text: str) -> str:
    """Return the words alone, in lower case and with a space on both sides of each."""
    return " " + " ".join(re.findall(r"\w+", text.casefold())) + " "


def search_crs(text: str) -> list[CrsChoice]:
    """Return systems with a word that starts with each of these: whole words and names first."""
    words = _spaced(text).split()

    def rank(entry: tuple[str, CrsChoice]) -> tuple[int, ...]:
        spelled, name = entry[0], _spaced(entry[1].name)
        return (
            entry[1].code.removeprefix("EPSG:") not in words,
            sum(f" {word} " not in spelled for word in words),
            " national " not in name,
            sum(f" {word}" not in name for word in words),
            len(name),
        )

    found = [entry for entry in _all() if all(f" {word}" in entry[0] for word in words)]
    return [choice for _, choice in sorted(found, key=rank)[:_MOST]]
