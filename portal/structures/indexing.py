"""The columns that make a model's elements and places searchable. Runs without Django."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from geomodel.formats.columns import as_text

Row = dict[str, Any]

_SEARCHED = ("global_id", "ifc_class", "name", "type", "material")


def folded(text: str) -> str:
    """Return text without its case and accents. SQLite ignores the case of plain letters only."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def search_text(row: Mapping[str, Any]) -> str:
    """Return a line for each thing that is said of a row. A property's reads `set.name=value`."""
    lines = [
        *(row.get(column, "") for column in _SEARCHED),
        *(place["name"] for place in row.get("path", ())),
        *(f"{p['group']}.{p['name']}={as_text(p['value'])} {p['unit']}" for p in row["properties"]),
    ]
    return folded("\n".join(lines))


def index_model(places: Iterable[Row], elements: list[Row]) -> list[Row]:
    """Add the searchable columns to the elements, and return the places with theirs, in order.

    Each place must come after its `parent`. Of two with one GlobalId, the first is kept.
    """
    by_id: dict[str, Row] = {}
    children: defaultdict[str, list[Row]] = defaultdict(list)
    for place in places:
        if place["global_id"] not in by_id:
            by_id[place["global_id"]] = place
            children[place["parent"]].append(place)
    ordered = list(_depth_first(children, ""))
    held = Counter(place["id"] for element in elements for place in element["path"])
    for position, place in enumerate(ordered):
        place["position"] = place["last_position"] = position
        place["element_count"], place["search_text"] = held[place["global_id"]], search_text(place)
    for place in reversed(ordered):
        if parent := by_id.get(place["parent"]):
            parent["last_position"] = max(parent["last_position"], place["last_position"])
    for element in elements:
        holder = by_id.get(element["path"][-1]["id"], {}) if element["path"] else {}
        element["place_position"] = holder.get("position")
        element["search_text"] = search_text(element)
    return ordered


def _depth_first(children: Mapping[str, list[Row]], parent: str) -> Iterator[Row]:
    for place in children.get(parent, ()):
        yield place
        yield from _depth_first(children, place["global_id"])
