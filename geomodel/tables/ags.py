"""The AGS 3 and AGS 4 formats, as groups of rows."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from geomodel.core.errors import TruncatedFile
from geomodel.core.report import Report
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import is_number
from geomodel.tables.table import Table

_GROUP_START = re.compile(
    r'^[ \t]*(?:"?GROUP"?\s*[,;\t]\s*"?|"\*\*)\??[A-Z0-9]{3,4}\b', re.M | re.I
)
_AGS4_ROW = re.compile(r'\s*"?(?:GROUP|HEADING|UNIT|TYPE|DATA)"?\s*,', re.I)
_FIELD = re.compile(r'[ \t]*(?:"((?:[^"]|""|"(?![ \t]*(?:,|\Z)))*)"[ \t]*|([^,]*))(,|\Z)')
_QUOTED = re.compile(r'"([^"]*(?:""[^"]*)*)"')
_WELL_FORMED = re.compile(rf"{_QUOTED.pattern}(?:,{_QUOTED.pattern})*")
_LINES_PER_ROW = 50


@dataclass(slots=True)
class _Group:
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    has_lost_last_row: bool = False
    remarks: list[tuple[int, str]] = field(default_factory=list)


def is_ags(text: str) -> bool:
    return _GROUP_START.search(text[:8192]) is not None


def read_groups(
    text: str, source: str, wanted: Collection[str], report: Report
) -> dict[str, Table]:
    """Return every group as a table with its units. Faults are reported for the `wanted`."""
    groups: dict[str, list[_Group]] = {}
    name, group, version_4 = "", _Group(), False
    records = list(_records(text))
    for line, cells in records:
        kind = cells[0].strip().upper()
        if kind == "GROUP" or kind.startswith("**"):
            version_4 = kind == "GROUP"
            name = _bare("".join(cells[1:2]) if version_4 else kind)
            group = _Group()
            groups.setdefault(name, []).append(group)
            continue
        fault = (
            _add_ags4_row(group, line, cells) if version_4 else _add_ags3_row(group, line, cells)
        )
        if line == records[-1][0] and not text.endswith("\n"):
            _refuse_if_cut(text, source, line, bool(fault) or not group.rows)
        if fault and name in wanted:
            report.error(f"{source}, row {line}", f"This {name} row {fault} and was left out.")
    if not group.headings and not text.endswith("\n"):
        _refuse_if_cut(text, source, records[-1][0], incomplete=True)
    for part in (part for name in wanted for part in groups.get(name, ())):
        for line, remark in part.remarks:
            report.warn(f"{source}, row {line}", remark)
    return {name: _table(source, parts) for name, parts in groups.items()}


def _records(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's line number and fields, joining the lines that belong to one row."""
    # A spreadsheet saves the file again with its own delimiter.
    if saved := re.match(r'\s*"?GROUP"?([;\t])', text):
        reader = csv.reader(io.StringIO(text), delimiter=saved[1])
        yield from ((reader.line_num, cells) for cells in reader if any(cells))
        return
    lines = text.split("\n")
    index = 0
    while index < len(lines):
        first, record = index + 1, lines[index].strip()
        index += 1
        while index < len(lines) and index - first < _LINES_PER_ROW:
            following = lines[index].strip()
            if _is_wrapped(record, following):
                record += following
            elif _ends_inside_field(record) and not _starts_row(following):
                record += "\n" + following
            else:
                break
            index += 1
        if record.strip(', "\n'):
            yield first, _fields(record.strip())


def _is_wrapped(record: str, following: str) -> bool:
    """AGS 3 continues headings and units on the next line after a trailing comma."""
    return record.startswith(('"*', '"<UNITS>"')) and record.endswith('",') and bool(following)


def _ends_inside_field(record: str) -> bool:
    if not record.startswith('"'):
        return record.count('"') % 2 == 1
    return not record.rstrip(",").endswith('"') or (
        record.endswith('","') and record.count('"') % 2 == 1
    )


def _starts_row(line: str) -> bool:
    return bool(_AGS4_ROW.match(line) or re.match(r'"[^",][^"]*"(,"|$)', line))


def _fields(record: str) -> list[str]:
    if record.startswith('"') and record.endswith('"'):
        fields = record[1:-1].split('","')
        if record.count('"') == 2 * len(fields):
            return fields
        if _WELL_FORMED.fullmatch(record):
            return [text.replace('""', '"') for text in _QUOTED.findall(record)]
        # Splitting on the whole separator forgives the bare quotation marks of inch sizes.
        if not any('",' in text or ',"' in text for text in fields):
            return [text.replace('""', '"') for text in fields]
    fields = []
    for match in _FIELD.finditer(record):
        fields.append(match[2] if match[1] is None else match[1].replace('""', '"'))
        if not match[3]:
            break
    return fields


def _add_ags4_row(group: _Group, line: int, cells: list[str]) -> str | None:
    kind, values = cells[0].strip().upper(), cells[1:]
    if kind == "HEADING":
        if group.rows:
            return "has headings under its data"
        group.headings = [_bare(value) for value in values if value]
    elif kind == "UNIT":
        group.units = values
    elif kind == "DATA":
        return _add_data(group, line, values)
    elif kind != "TYPE":
        return "does not start with DATA"
    return None


def _add_ags3_row(group: _Group, line: int, cells: list[str]) -> str | None:
    kind = cells[0].strip().upper()
    if kind.startswith("*") and not group.rows:
        group.headings += [_bare(cell) for cell in cells if cell]
    elif kind == "<UNITS>":
        group.units = ["", *cells[1:]]
    elif kind == "<CONT>":
        if not group.rows or group.has_lost_last_row or len(cells) < len(group.headings):
            return "continues no whole row"
        _continue_row(group, line, cells)
    else:
        return _add_data(group, line, cells)
    return None


def _continue_row(group: _Group, line: int, cells: list[str]) -> None:
    row = group.rows[-1]
    for index, text in enumerate(cells[1 : len(row)], start=1):
        if text == row[index] and is_number(text):
            repeats = f"repeats {group.headings[index]} {text}, which was read once"
            group.remarks.append(
                (line, f"The continuation of {row[0]} {repeats}, not as {text * 2}.")
            )
        else:
            # Text is cut anywhere, also inside a word, so nothing goes between the pieces.
            row[index] += text


def _add_data(group: _Group, line: int, values: list[str]) -> str | None:
    width = len(group.headings)
    group.has_lost_last_row = len(values) < width or any(values[width:])
    if group.has_lost_last_row:
        return f"has {len(values)} fields under {width} headings"
    group.rows.append(values[:width])
    group.lines.append(line)
    return None


def _refuse_if_cut(text: str, source: str, line: int, incomplete: bool) -> None:
    if incomplete or _ends_inside_field(text.rsplit("\n", 1)[-1].strip()):
        raise TruncatedFile(
            f"{source}, row {line}: the file is cut off in the middle of this row. Copy it again."
        )


def _bare(name: str) -> str:
    return name.strip().lstrip("*?").upper()


def _table(source: str, parts: list[_Group]) -> Table:
    """Return a group as one table, also where the file states the group more than once."""
    units: dict[str, str] = {}
    for part in parts:
        units |= dict(zip(part.headings, part.units + [""] * len(part.headings), strict=False))
    table = Table(source, [Heading(name, name, unit) for name, unit in units.items()], [], [])
    for part in parts:
        places = {name: index for index, name in enumerate(part.headings)}
        order = [places.get(name, -1) for name in units]
        table.rows.extend([row[n].strip() if n >= 0 else "" for n in order] for row in part.rows)
        table.lines.extend(part.lines)
    return table
