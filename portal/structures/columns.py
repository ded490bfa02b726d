"""Elements as a table with a column for each attribute and property. Runs without Django."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from geomodel.core.facilities import METRES_IN
from geomodel.core.scene import Value
from portal.structures.indexing import Row

ATTRIBUTES = {
    "name": ("name", "Name", ""),
    "class": ("ifc_class", "Class", ""),
    "storey": ("storey", "Storey or part", ""),
    "material": ("material", "Material", ""),
    "type": ("type", "Type", ""),
    "volume": ("volume_m3", "Volume of the solid", "m³"),
    "global_id": ("global_id", "GlobalId", ""),
}
"""The stored column, the label and the unit of each."""

# So that one comparison and one sum hold for models that were drawn in different units.
_CONVERTED = {
    **{
        unit + mark: ("m" + mark, size**power)
        for unit, size in METRES_IN.items()
        if unit != "m"
        for power, mark in ((1, ""), (2, "²"), (3, "³"))
    },
    **{
        word + unit: ("m" + mark, size**power)
        for unit, size in {"inch": 0.0254, "yard": 0.9144, "us survey foot": 1200 / 3937}.items()
        for power, mark, word in ((1, "", ""), (2, "²", "square "), (3, "³", "cubic "))
    },
    "litre": ("m³", 0.001),
    "tonne": ("kg", 1000.0),
    "g": ("kg", 0.001),
    "Mg": ("kg", 1000.0),
    "pound": ("kg", 0.45359237),
}
_AMOUNTS = ("m²", "m³", "kg")
# Each part repeats the properties of its assembly.
_OF_ASSEMBLY = "Assembly: "
_NO_AMOUNT = re.compile(r"(^|\.)assembly[:/]|cast unit|\bper\b|cross ?section|nosing|tread", re.I)


@dataclass(frozen=True, eq=False)
class Column:
    """`values` is by the number of the element, and has none that is missing."""

    label: str
    unit: str = ""
    values: dict[int, Value] = field(default_factory=dict)

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @cached_property
    def kind(self) -> str:
        kinds = {type(each) for each in self.values.values()}
        if not kinds and not self.unit:
            return "text"
        return "flag" if kinds == {bool} else "number" if kinds <= {int, float} else "text"

    @property
    def is_summed(self) -> bool:
        """The sum of widths or of heights would mean nothing."""
        is_length = self.unit == "m" and self.label.lower().endswith("length")
        is_amount = is_length or self.unit in _AMOUNTS
        return self.kind == "number" and is_amount and not _NO_AMOUNT.search(self.label)


@dataclass(frozen=True, eq=False)
class Table:
    """`owners` has the asset of each element. `by_set` has each property as "Set.Name" alone."""

    owners: list[str]
    columns: dict[str, Column]
    by_set: dict[str, Column]

    def column(self, key: str) -> Column | None:
        return self.columns.get(key) or self.by_set.get(key)


def table_of(models: Iterable[tuple[str, str, Iterable[Row]]]) -> Table:
    """Join the elements of models, each of which is given with its id and its name.

    A property is one column whatever its set, as IsExternal is in a set for each class. Where an
    element has two values of one name, each set has a column. An assembly's sizes are kept apart
    from those of its parts.
    """
    owners: list[str] = []
    columns = {key: Column(label, unit) for key, (_, label, unit) in ATTRIBUTES.items()}
    columns["model"] = Column("Model")
    found: defaultdict[tuple[str, str, bool], defaultdict[str, dict[int, Value]]]
    found, shared = defaultdict(lambda: defaultdict(dict)), dict[str, str]()
    for asset, name, rows in models:
        for number, row in enumerate(rows, start=len(owners)):
            owners.append(asset)
            columns["model"].values[number] = name
            for key, (stored, _, _) in ATTRIBUTES.items():
                if row[stored] not in (None, ""):
                    columns[key].values[number] = row[stored]
            for each in row["properties"]:
                value, unit = _converted(each["value"], each["unit"])
                if value not in (None, ""):
                    kept = shared.setdefault(value, value) if isinstance(value, str) else value
                    is_size = unit == "m" or unit in _AMOUNTS
                    of_whole = is_size and each["group"].startswith(_OF_ASSEMBLY)
                    found[each["name"], unit, of_whole][each["group"]].setdefault(number, kept)
    by_set: dict[str, Column] = {}
    for (name, unit, of_whole), sets in sorted(
        found.items(), key=lambda each: each[0][0].casefold()
    ):
        apart = [Column(f"{group}.{name}", unit, values) for group, values in sets.items()]
        by_set |= {_key(each): each for each in apart}
        label = _OF_ASSEMBLY + name if of_whole else name
        columns |= {_key(each): each for each in _joined(label, apart)}
    return Table(owners, columns, by_set)


def _key(column: Column) -> str:
    return f"property:{column.heading}"


def _joined(name: str, apart: Sequence[Column]) -> Sequence[Column]:
    if len(apart) == 1:
        return [replace(apart[0], label=name)]
    values: dict[int, Value] = {}
    for number, value in (pair for column in apart for pair in column.values.items()):
        if not are_equal(values.setdefault(number, value), value):
            return apart
    return [Column(name, apart[0].unit, values)]


def are_equal(one: Value, other: Value) -> bool:
    """Exporters write 0.3 as 0.299999999, which nobody would type."""
    if isinstance(one, int | float) and isinstance(other, int | float):
        is_whole = isinstance(one, int) and float(other).is_integer()
        # A millionth of a northing is metres.
        is_near = math.isclose(one, other, rel_tol=1e-6) and abs(one - other) < 0.001
        return one == other if is_whole else is_near
    return one == other


def _converted(value: Value, unit: str) -> tuple[Value, str]:
    if (spelt := unit.replace("_", " ")) in _CONVERTED and isinstance(value, int | float):
        common, size = _CONVERTED[spelt]
        return float(f"{value * size:.12g}"), common
    return value, unit
