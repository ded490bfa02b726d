"""Finding a projected coordinate system by code, name or country."""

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
    return [(f"{c.code} {c.name} {c.area}".casefold(), c) for c in choices]


def search_crs(text: str) -> list[CrsChoice]:
    """Return systems that match every word: an exact code first, then matches by name."""
    words = text.casefold().split()

    def rank(choice: CrsChoice) -> tuple[bool, int, int]:
        code, name = choice.code.casefold(), choice.name.casefold()
        is_exact = code in words or code.removeprefix("epsg:") in words
        return not is_exact, sum(word not in name for word in words), len(name)

    found = [choice for spelled, choice in _all() if all(word in spelled for word in words)]
    return sorted(found, key=rank)[:_MOST]
