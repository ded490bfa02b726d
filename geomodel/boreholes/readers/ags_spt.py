"""The group ISPT, in which contractors write a refusal in many ways."""

from geomodel.boreholes.quantities import SPT
from geomodel.boreholes.readers.cells import parse_blows
from geomodel.boreholes.readers.columns import Column
from geomodel.boreholes.readers.drafts import Drafts
from geomodel.boreholes.readers.values import Assumed, Values
from geomodel.boreholes.records import Measurement
from geomodel.tables.numbers import parse_number
from geomodel.tables.table import Table

_TEST_DRIVE_MM, _WHOLE_DRIVE_MM, _USUAL_LIMIT = 300, 450, 50


def add_spts(drafts: Drafts, table: Table, columns: list[Column], assumed: Assumed) -> None:
    by_field = {column.field: column for column in columns}
    values, nothing = Values(table, columns, assumed, drafts.report), [None] * len(table.rows)
    tops, bases = (
        values.numbers(by_field[n]) if n in by_field else nothing for n in ("top", "base")
    )
    names = [heading.name.removeprefix("ISPT_") for heading in table.headings]
    for index, (row, top, base) in enumerate(zip(table.rows, tops, bases, strict=True)):
        hole_id, where = row[by_field["id"].index], table.where(index)
        value, text, is_refusal = _result(dict(zip(names, row, strict=True)))
        if top is None or not hole_id:
            drafts.report.error(where, "An SPT has no hole or no depth, and was left out.")
        elif value is not None or text or is_refusal:
            found = Measurement(SPT, top, base, value, "", text, is_refusal)
            drafts.of(hole_id, where).add("measurements", where, found)


def _result(cells: dict[str, str]) -> tuple[float | None, str, bool]:
    stated, text = cells.get("NVAL", ""), cells.get("REP", "")
    n, main, driven = (parse_number(cells.get(name, "")) for name in ("NVAL", "MAIN", "NPEN"))
    if "XREF" in cells:
        return main if n is None else n, text, cells["XREF"] == "Y"
    if n is None and stated:
        text = text or stated
    reported, is_refusal = parse_blows(text)
    if n is None and main is None and not text:
        return _from_increments(cells)
    value = next((each for each in (n, main, reported) if each is not None), None)
    if is_refusal and not value:
        # The drive stopped while seating, so there are no blows of the test itself.
        return reported, text, True
    steps = [parse_number(cells.get(f"PEN{step}", "")) for step in (3, 4, 5, 6)]
    if test_drive := sum(filter(None, steps)):
        is_short = test_drive < _TEST_DRIVE_MM
    else:
        # Some give the test drive alone as the whole, and leave N out where it fell short.
        is_whole = driven is not None and driven >= (
            _WHOLE_DRIVE_MM if n is None else _TEST_DRIVE_MM
        )
        is_short = not is_whole and (driven is not None or (n is None and reported is None))
    return (
        value,
        text,
        is_refusal
        or (is_short and (value is None or value >= _USUAL_LIMIT) and bool(text or value)),
    )


def _from_increments(cells: dict[str, str]) -> tuple[float | None, str, bool]:
    """Work out a test that has only the blows of each step: two of seating, then four."""
    blows = [cells.get(f"INC{step}", "") for step in range(1, 7)]
    counted = [n for n in map(parse_number, blows[2:]) if n is not None]
    seating = ",".join(filter(None, blows[:2])) or cells.get("SEAT", "")
    if not counted and not parse_number(seating.rpartition(",")[2]):
        return None, "", False
    driven = sum(parse_number(cells.get(f"PEN{step}", "")) or 0 for step in (3, 4, 5, 6))
    is_whole = driven >= _TEST_DRIVE_MM if driven else len(counted) == len(blows[2:])
    text = f"{seating}/{','.join(filter(None, blows[2:]))}"
    return sum(counted) if counted else None, text, not is_whole
