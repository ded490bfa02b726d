"""Conditions, sums and classes of values over a table of elements. Runs without Django."""

import difflib
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from geomodel.core.colour import ramp
from geomodel.core.errors import InvalidOption
from geomodel.core.scene import Value
from geomodel.formats.columns import as_text
from geomodel.tables.numbers import parse_number
from portal.structures.columns import Column, Table, are_equal
from portal.structures.indexing import folded

OPERATORS = ["=", "!=", "<", "<=", ">", ">=", "contains", "exists", "missing"]

_FIRST_COLUMNS = ("name", "class", "storey", "material", "model", "volume")
_MOST_QUANTITIES = 8
_MOST_SUGGESTED = 100
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}
# Paul Tol's "muted" scheme, and viridis: a colour-blind reader can tell both apart.
_KINDS = (
    "#cc6677", "#332288", "#ddcc77", "#117733", "#88ccee", "#882255", "#44aa99", "#999933",
    "#aa4499",
)  # fmt: skip
_RAMP = ((68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37))
_OTHERS, _STEPS = "#8a8f96", 7


def column_of(table: Table, key: str) -> Column:
    if column := table.column(key):
        return column
    likely = difflib.get_close_matches(key, table.columns, 1, 0.8)
    remedy = f"Did you mean '{likely[0]}'?" if likely else "Choose another field."
    raise InvalidOption(f"No element has '{key.removeprefix('property:')}'. {remedy}")


def matching(table: Table, conditions: Iterable[Mapping[str, str]]) -> list[int]:
    """Return the elements that meet all conditions. One without a value meets only "missing"."""
    found = [*range(len(table.owners))]
    for each in conditions:
        column, operator = column_of(table, each["field"]), each["operator"]
        if operator in ("exists", "missing"):
            found = [n for n in found if (n in column.values) == (operator == "exists")]
        else:
            text = each["value"].strip()
            if each["field"] == "class" and operator in ("=", "!="):
                # The tree calls an IfcCurtainWall "Curtain wall".
                text = "ifc" + text.lower().replace(" ", "").removeprefix("ifc")
            meets = _test(column, operator, text)
            found = [n for n in found if n in column.values and meets(column.values[n])]
    return found


def _test(column: Column, operator: str, text: str) -> Callable[[Value], bool]:
    plain, number = folded(text), parse_number(text)
    is_order = operator[0] in "<>"
    if operator == "contains":
        return lambda value: plain in folded(as_text(value))
    if number is None and (is_order or column.kind == "number"):
        raise InvalidOption(f"{column.label}: '{text}' is not a number. Write it as 1250.5.")
    if column.kind == "flag" and (is_order or plain not in _FLAGS):
        raise InvalidOption(f"{column.label} is yes or no. Ask whether it is one of those.")
    # Some exporters write every number as text.
    read = cache(parse_number)

    def meets(value: Value) -> bool:
        if isinstance(value, bool):
            return not is_order and (value == _FLAGS.get(plain)) == (operator == "=")
        if isinstance(value, str) and not is_order:
            return (folded(value.strip()) == plain) == (operator == "=")
        own = read(value) if isinstance(value, str) else value
        if own is None or number is None:
            return operator == "!="
        if are_equal(own, number):
            return operator in ("=", "<=", ">=")
        return operator == "!=" or operator[0] == ("<" if own < number else ">")

    return meets


def shown_columns(table: Table, asked: Iterable[str], found: Sequence[int]) -> dict[str, Column]:
    """Return the usual columns, those asked about, and the quantities that most of them have."""
    wanted = set(found)
    uses = Counter(
        {key: len(wanted & c.values.keys()) for key, c in table.columns.items() if c.is_summed}
    )
    quantities = (key for key, count in uses.most_common(_MOST_QUANTITIES + 1) if count)
    keys = (*_FIRST_COLUMNS, *asked, *quantities, "global_id")
    return {key: column_of(table, key) for key in keys}


def total(column: Column, found: Sequence[int]) -> tuple[float | None, int]:
    """Return the sum, if it has one, and how many of the elements have a value."""
    values: list[Any] = [column.values[n] for n in found if n in column.values]
    return math.fsum(values) if column.is_summed and values else None, len(values)


def common_values(column: Column) -> list[str]:
    if column.kind != "text":
        return []
    uses = Counter(map(as_text, column.values.values()))
    return sorted((text for text, _ in uses.most_common(_MOST_SUGGESTED)), key=folded)


def classes_of(column: Column) -> list[dict[str, Any]]:
    """Return the entries of a legend, each with the `numbers` of its elements."""
    groups: defaultdict[Any, list[int]] = defaultdict(list)
    for number, value in column.values.items():
        groups[_rounded(value) if column.kind == "number" else as_text(value)].append(number)
    if column.kind == "number":
        return _ranges(groups)
    ranked = sorted(groups, key=lambda text: (-len(groups[text]), text))
    entries = [
        {"text": text, "colour": colour, "numbers": groups[text]}
        for text, colour in zip(ranked, _KINDS, strict=False)
    ]
    if rest := ranked[len(_KINDS) :]:
        numbers = [number for text in rest for number in groups[text]]
        entries.append({"text": f"{len(rest):,} more", "colour": _OTHERS, "numbers": numbers})
    return entries


def _rounded(value: Any) -> float:
    """Return it as a legend shows it, so that no two entries seem to share a value."""
    return float(f"{value:.4g}" if abs(value) < 10_000 else round(value))


def _ranges(groups: Mapping[float, list[int]]) -> list[dict[str, Any]]:
    """Each has as many different values, so that one huge slab leaves the beams their colours."""
    steps = np.array_split(sorted(groups), min(_STEPS, len(groups))) if groups else []
    return [
        {
            "least": values[0],
            "most": values[-1],
            "colour": colour,
            "numbers": [number for value in values for number in groups[value]],
        }
        for values, colour in zip(steps, ramp(_RAMP, len(steps)), strict=True)
    ]
