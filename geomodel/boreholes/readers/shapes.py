"""Columns that mean something else than their heading alone says, by what is beside and in them."""

from collections import defaultdict
from collections.abc import Iterator

from geomodel.boreholes.quantities import SPT
from geomodel.boreholes.readers.fields import (
    EXTRA,
    INTERVAL_EXTRA,
    OF_INTERVALS,
    OF_SAMPLES,
    RESULTS,
    SPANS,
)
from geomodel.boreholes.readers.lengths import is_above_datum
from geomodel.tables.numbers import is_number, parse_number
from geomodel.tables.table import Table

# Surveys that count from the vertical stay under this, and those from the level seldom do.
_MOST_DEVIATION_DEG = 30
_MOST_WORDS_IN_CODE = 5
_WATER = {"water_strike", "water_depth", "water_level"}

Meaning = tuple[int, str, str]
"""A column's place, the field that it is instead, and what to tell the user of that."""


def other_meanings(table: Table, places: dict[str, int]) -> Iterator[Meaning]:
    """`places` has the column of each field, going by the headings."""
    named = set(places)
    ids = table.column(places["id"]) if "id" in named else [""] * len(table.rows)
    goes_down = len(set(ids) - {""}) < len(ids) or not named & {"x", "longitude", "z"}
    if "depth" in named and goes_down and "at" not in named:
        yield from _of_depth(table, places, ids)
    if "z" in named and not named & {"x", "longitude"} and _varies(table, places["z"], ids):
        if named & {*SPANS, "at", "depth"} and named & (SPANS | RESULTS | OF_INTERVALS):
            yield places["z"], EXTRA, "changes down the hole, so it is not the ground level."
        elif named & (RESULTS | OF_INTERVALS):
            yield places["z"], "top_level", "is taken for the level of each test, or of each top."
    if "diameter" in named and named & RESULTS and not named & {"x", "longitude", "z"}:
        yield places["diameter"], EXTRA, ""
    yield from _of_texts(table, places)
    is_survey = goes_down and named & {"at", "depth"} and not named & SPANS
    if is_survey and "inclination" in named:
        angles = _numbers(table, index := places["inclination"])
        is_small = min(angles, default=0) >= 0 and 0 < max(angles, default=0) < _MOST_DEVIATION_DEG
        if is_small and table.headings[index].key.startswith("inc"):
            yield index, "zenith", "is taken from the vertical, as it is small."
    is_of_water = named & _WATER and not named & {"x", "longitude"} and len(named) < 6
    if is_of_water and "start_date" in named:
        yield places["start_date"], "water_date", ""


def _of_depth(table: Table, places: dict[str, int], ids: list[str]) -> Iterator[Meaning]:
    named, index = set(places), places["depth"]
    heading = table.headings[index]
    twins = [n for n, other in enumerate(table.headings) if other == heading and n > index]
    if not named & SPANS:
        if named & OF_INTERVALS:
            end = "top" if twins or _numbers(table, index)[:1] == [0] else "base"
            what = f"level of the {end}" if is_above_datum(heading.unit) else end
            yield index, end, f"is taken for the {what} of each interval."
            yield from ((twin, "base", "") for twin in twins[:1])
        elif named & {*RESULTS, *OF_SAMPLES, "inclination", "zenith", EXTRA}:
            yield index, "at", ""
    elif _varies(table, index, ids) or (heading.key == "enddepth" and "base" not in named):
        if heading.key.startswith("length"):
            yield index, "thickness", ""
        elif "base" not in named:
            is_top = "top" not in named and _numbers(table, index)[:1] == [0]
            yield index, "top" if is_top else "base", ""
        elif "top" not in named and "thickness" not in named:
            yield index, "top", ""
        elif named & (RESULTS | OF_SAMPLES):
            yield index, "at", "is taken for the depth of each test."
        else:
            yield index, INTERVAL_EXTRA, ""


def _of_texts(table: Table, places: dict[str, int]) -> Iterator[Meaning]:
    named = set(places)
    if {"property", "value"} <= named:
        yield from ((places[name], "value_unit", "") for name in named & {"unit"})
    else:
        idle = {"property", "value", "value_unit", "value_text"}
        idle |= set() if SPT in named else {"refusal"}
        yield from ((places[name], EXTRA, "") for name in idle & named)
    for name in ("unit", "lithology"):
        if name in named and "value" not in named and _is_prose(table.column(places[name])):
            yield places[name], "description", ""
    if "unit" in named and table.headings[places["unit"]].key == "layer":
        counts = all(map(is_number, filter(None, table.column(places["unit"]))))
        if counts and named & {"lithology", "uscs"}:
            yield places["unit"], INTERVAL_EXTRA, "only counts the layers, and is not the unit."


def _varies(table: Table, index: int, ids: list[str]) -> bool:
    """Whether most holes with several values in a column have more than one."""
    cells: defaultdict[str, list[str]] = defaultdict(list)
    hole = ""
    for own, cell in zip(ids, table.column(index), strict=True):
        hole = own or hole
        cells[hole] += [cell] * bool(cell)
    several = [len(set(each)) > 1 for each in cells.values() if len(each) > 1]
    return sum(several) > len(several) / 2


def _numbers(table: Table, index: int) -> list[float]:
    found = (parse_number(cell.replace(",", ".")) for cell in table.column(index))
    return [number for number in found if number is not None]


def _is_prose(cells: list[str]) -> bool:
    lengths = sorted(len(cell.split()) for cell in cells if cell)
    return bool(lengths) and lengths[len(lengths) // 2] > _MOST_WORDS_IN_CODE
