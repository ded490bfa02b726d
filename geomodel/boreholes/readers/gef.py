"""The Dutch Geotechnical Exchange Format: GEF-BORE logs and GEF-CPT soundings."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import PurePath

from geomodel.boreholes.quantities import QUANTITIES, converted, unit_size
from geomodel.boreholes.readers.cells import parse_date
from geomodel.boreholes.readers.drafts import Draft, Drafts
from geomodel.boreholes.records import Interval, Measurement, Water
from geomodel.core.errors import TruncatedFile, UnusableData
from geomodel.core.report import Report
from geomodel.tables.numbers import parse_number

_SYSTEMS = {"31000": "EPSG:28992", "28992": "EPSG:28992", "32000": "EPSG:31370"}
# By the numbers that the standard gives to quantities and to texts.
_CONE = {2: "cpt_qc", 3: "cpt_fs", 6: "cpt_u2"}
_LENGTH, _BASE, _TRUE_DEPTH = 1, 2, 11
_BORE_TEXTS = {"1": "client", "6": "logged_by", "13": "contractor", "31": "method"}
# The soil codes of NEN 5104: a principal name, then additions, each with its degree.
_SOILS = {"G": "GRAVEL", "Z": "SAND", "L": "LOAM", "K": "CLAY", "V": "PEAT"}
_ADDITIONS = {"g": "gravelly", "z": "sandy", "s": "silty", "k": "clayey", "h": "organic"}
_DEGREES = {"1": "slightly ", "2": "moderately ", "3": "very ", "4": "extremely "}

_Header = dict[str, list[list[str]]]


def is_gef(text: str) -> bool:
    return text.lstrip().upper().startswith("#GEFID")


def add_gef(drafts: Drafts, text: str, source: str) -> None:
    end = re.search(r"^#EOH\s*=.*\n?", text, re.M | re.I)
    if not end:
        raise TruncatedFile(f"{source}: the file is cut off in its header. Copy it again.")
    header: _Header = defaultdict(list)
    for key, rest in re.findall(r"^#(\w+)\s*=(.*)", text[: end.start()], re.M):
        header[key.upper()].append([rest.strip(), *(part.strip() for part in rest.split(","))])
    kind = " ".join(line[0] for line in header["REPORTCODE"] + header["PROCEDURECODE"]).upper()
    if "BORE" not in kind and "CPT" not in kind:
        raise UnusableData(f"{source}: this GEF file is neither a borehole nor a CPT ('{kind}').")
    draft = drafts.of(_whole(header, "TESTID") or PurePath(source).stem, source)
    _add_header(drafts, draft, header, is_bore="BORE" in kind)
    rows = list(_rows(text, end.end(), header, source, drafts.report))
    if (expected := parse_number(_whole(header, "LASTSCAN"))) and len(rows) < expected:
        drafts.report.warn(source, f"Of its {expected:g} rows, only {len(rows)} could be read.")
    columns = {int(c[-1]): c[1:4] for c in header["COLUMNINFO"] if len(c) > 4 and c[-1].isdecimal()}
    for where, values, words in rows:
        by_quantity = {number: values.get(place) for number, (place, *_) in columns.items()}
        if "BORE" in kind:
            _add_layer(draft, by_quantity, columns, words, where, drafts.report)
        else:
            _add_reading(draft, by_quantity, columns, where)


def _whole(header: _Header, key: str) -> str:
    return header[key][0][0] if header[key] else ""


def _add_header(drafts: Drafts, draft: Draft, header: _Header, *, is_bore: bool) -> None:
    _, system, x, y, *_ = [*next(iter(header["XYID"]), []), "", "", "", ""]
    level = [*next(iter(header["ZID"]), []), "", "", ""][2]
    numbers = {line[1]: line[2] for line in header["MEASUREMENTVAR"] if len(line) > 2}
    for name, cell in {"x": x, "y": y, "z": level, "depth": numbers.get("16", "")}.items():
        drafts.set_value(draft, name, parse_number(cell), draft.where)
    draft.crs, draft.has_collar_row = _SYSTEMS.get(system), True
    if (water := parse_number(numbers.get("18" if is_bore else "14", ""))) is not None:
        draft.add("water", draft.where, Water(water))
    date = parse_date(_whole(header, "STARTDATE"), day_first=True)
    texts = {"project": _whole(header, "PROJECTNAME") or _whole(header, "PROJECTID")}
    texts |= {"start_date": date or "", "method": "" if is_bore else "CPT"}
    texts["contractor"] = header["COMPANYID"][0][1] if header["COMPANYID"] else ""
    for _, number, *parts, label in (line for line in header["MEASUREMENTTEXT"] if len(line) > 3):
        said = ", ".join(parts)
        if is_bore and number == "16":
            texts["start_date"] = parse_date(said, day_first=True) or ""
        elif is_bore and number in _BORE_TEXTS:
            texts[_BORE_TEXTS[number]] = said
        elif not label.isdecimal():
            draft.extras[label] = said
    draft.texts |= {name: said for name, said in texts.items() if said}


def _rows(
    text: str, start: int, header: _Header, source: str, report: Report
) -> Iterator[tuple[str, dict[str, float], list[str]]]:
    """Yield each row's place, its numbers by their column's number, and the words after them."""
    between, after = _whole(header, "COLUMNSEPARATOR"), _whole(header, "RECORDSEPARATOR")
    voids = {line[1]: parse_number(line[2]) for line in header["COLUMNVOID"] if len(line) > 2}
    width = len(header["COLUMNINFO"])
    cell = re.compile(rf"'([^']*)'|([^{re.escape(between)}']+)" if between else r"'([^']*)'|(\S+)")
    for number, line in enumerate(text[start:].split("\n"), start=text.count("\n", 0, start) + 1):
        found = cell.findall(line.strip().removesuffix(after))
        if not (cells := [each for quoted, bare in found if (each := (quoted or bare).strip())]):
            continue
        where, values = f"{source}, row {number}", [parse_number(each) for each in cells[:width]]
        if len(values) < width or None in values:
            report.error(where, f"The row lacks some of its {width} numbers and was left out.")
            continue
        numbered = ((str(place), value) for place, value in enumerate(values, start=1))
        yield (
            where,
            {n: v for n, v in numbered if v is not None and v != voids.get(n)},
            cells[width:],
        )


def _add_layer(
    draft: Draft,
    values: dict[int, float | None],
    columns: dict[int, list[str]],
    words: list[str],
    where: str,
    report: Report,
) -> None:
    top, base = values.pop(_LENGTH, None), values.pop(_BASE, None)
    if top is None or base is None:
        report.error(where, f"An interval of {draft.id} has no depths and was left out.")
        return
    code = words[0] if words else ""
    description = f"{_soil(code)} ({', '.join(words)})" if _soil(code) else ", ".join(words)
    draft.add("intervals", where, Interval(top, base, None, description, legend=code))
    for number, value in values.items():
        if value is not None:
            _, unit, name = columns[number]
            draft.add("measurements", where, Measurement(name, top, base, value, unit))


def _soil(code: str) -> str:
    if not re.fullmatch(r"[GZLKV]([gzskhm][1-4x]?)*", code):
        return ""
    found = re.findall(r"([gzskh])([1-4]?)", code[1:])
    words = ", ".join(_DEGREES.get(degree, "") + _ADDITIONS[kind] for kind, degree in found)
    return f"{words.capitalize()} {_SOILS[code[0]]}".strip()


def _add_reading(
    draft: Draft, values: dict[int, float | None], columns: dict[int, list[str]], where: str
) -> None:
    depth = values.get(_TRUE_DEPTH) or values.get(_LENGTH)
    for number, name in _CONE.items():
        if depth is not None and (value := values.get(number)) is not None:
            quantity = QUANTITIES[name]
            value = converted(value, unit_size(quantity, columns[number][1]) or 1)
            draft.add(
                "measurements", where, Measurement(name, abs(depth), None, value, quantity.unit)
            )
