"""A scene's values as the tables of a GIS: one for its features, and more for their properties."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from geomodel.core.scene import Element, Scene, Value
from geomodel.formats.columns import Column, Namer, as_text, property_columns

KEY = "GLOBALID"
LOOKUP = "fields"
PROPERTIES = "properties"

# What dBASE allows, and so ArcGIS: 255 fields, and 4,000 bytes in a record.
_MOST_FIELDS, _MOST_RECORD_BYTES, _NUMBER_BYTES = 254, 3700, 24
# A geodatabase renames these, which would part them from the lookup.
_RESERVED = (
    "OBJECTID", "SHAPE", "FID", "ADD", "ALTER", "AND", "AS", "ASC", "BETWEEN", "BY", "COLUMN",
    "CREATE", "DATE", "DELETE", "DESC", "DROP", "EXISTS", "FOR", "FROM", "GROUP", "IN", "INSERT",
    "INTO", "IS", "LIKE", "NOT", "NULL", "OR", "ORDER", "SELECT", "SET", "TABLE", "UPDATE",
    "VALUES", "WHERE",
)  # fmt: skip


@dataclass(frozen=True, slots=True, eq=False)
class Field:
    name: str
    kind: Literal["text", "real", "flag"]
    values: Sequence[Value]


Table = list[Field]


def feature_table(scene: Scene, elements: Sequence[Element]) -> Table:
    volumes = [element.volume for element in elements]
    return [
        Field(KEY, "text", [element.id for element in elements]),
        Field("IFC_CLASS", "text", [element.ifc_class for element in elements]),
        Field("NAME", "text", [element.name for element in elements]),
        *(
            Field(
                n.upper(),
                "text" if kind is str else "real",
                [e.attributes.get(n) for e in elements],
            )
            for n, kind in scene.attribute_types.items()
        ),
        Field("VOLUME_M3", "real", volumes),
        Field("CLOSED", "flag", [int(volume is not None) for volume in volumes]),
    ]


def layers_of(scene: Scene, by_class: bool) -> dict[str, list[Element]]:
    """Return the elements of each class by its name, or all of them under an empty name."""
    layers: dict[str, list[Element]] = {}
    for element in scene.elements:
        layers.setdefault(element.ifc_class if by_class else "", []).append(element)
    return layers


def property_tables(
    scene: Scene, most_letters: int, most_text_bytes: int | None = None
) -> Iterator[tuple[str, Table]]:
    """Yield tables that join to the features one to one, and then the lookup of their fields.

    A text that is too long for one field goes on in the next.
    """
    namer, lookup = Namer(most_letters, [KEY, *_RESERVED]), []
    columns = [
        (column, part, values)
        for column in property_columns(scene.elements)
        for part, values in enumerate(_cut_to_length(column, most_text_bytes), start=1)
    ]
    widths = [_width(values) if most_text_bytes else 0 for _, _, values in columns]
    for number, run in enumerate(_runs(widths), start=1):
        name = PROPERTIES if number == 1 else f"{PROPERTIES}{number}"
        rows = sorted({row for _, _, values in columns[run] for row in values})
        table = [Field(KEY, "text", [scene.elements[row].id for row in rows])]
        for column, part, values in columns[run]:
            kind: Literal["text", "real"] = "real" if column.is_numeric else "text"
            table.append(Field(namer.name(column.name), kind, [values.get(row) for row in rows]))
            lookup.append((name, table[-1].name, column.group, column.name, column.unit, part))
        yield name, table
    if lookup:
        *texts, parts = zip(*lookup, strict=True)
        names = ("TABLE_NAME", "FIELD", "PSET", "PROPERTY", "UNIT")
        fields = [Field(name, "text", values) for name, values in zip(names, texts, strict=True)]
        yield LOOKUP, [*fields, Field("PART", "flag", parts)]


def _cut_to_length(column: Column, most_bytes: int | None) -> Iterator[dict[int, Value]]:
    if column.is_numeric:
        yield column.values
        return
    left = {row: as_text(value) for row, value in column.values.items()}
    while left:
        heads = {row: shortened(text, most_bytes) for row, text in left.items()}
        yield dict(heads)
        left = {row: rest for row, text in left.items() if (rest := text[len(heads[row]) :])}


def shortened(text: str, most_bytes: int | None) -> str:
    """Return as many whole letters as fit. The cut is beside no blank, which readers drop."""
    if most_bytes is None or 4 * len(text) <= most_bytes:
        return text
    head = text.encode(errors="replace")[:most_bytes].decode(errors="ignore")
    if len(head) == len(text):
        return head
    return next((text[:n] for n in range(len(head), 0, -1) if " " not in text[n - 1 : n + 1]), head)


def _width(values: dict[int, Value]) -> int:
    texts = (value for value in values.values() if isinstance(value, str))
    return max((len(text.encode(errors="replace")) for text in texts), default=_NUMBER_BYTES)


def _runs(widths: list[int]) -> Iterator[slice]:
    start = used = 0
    for index, width in enumerate(widths):
        if index - start == _MOST_FIELDS or used + width > _MOST_RECORD_BYTES:
            yield slice(start, index)
            start, used = index, 0
        used += width
    if widths:
        yield slice(start, None)
