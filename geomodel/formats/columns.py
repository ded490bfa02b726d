"""The properties of a scene's elements as the columns of one wide table."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from geomodel.core.scene import Element, Value


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    """One property in one unit. `values` has the number of each element that has it."""

    group: str
    name: str
    unit: str
    values: dict[int, Value]

    @property
    def is_numeric(self) -> bool:
        # Larger whole numbers are identifiers, which a float would round.
        return all(
            type(value) is float or (type(value) is int and abs(value) < 10**15)
            for value in self.values.values()
        )


def property_columns(elements: Sequence[Element]) -> list[Column]:
    """Return a column for every property that any element has a value for, set by set."""
    found: defaultdict[tuple[str, str, str], dict[int, Value]] = defaultdict(dict)
    for number, element in enumerate(elements):
        for each in element.properties:
            if each.value is not None and each.value != "":
                found[each.group, each.name, each.unit][number] = each.value
    return [Column(*key, found[key]) for key in sorted(found)]


def as_text(value: Value) -> str:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


class Namer:
    """Makes names of letters, digits and underscores that differ by more than their case."""

    def __init__(self, most_letters: int, taken: Iterable[str] = ()) -> None:
        self._most = most_letters
        self._taken = {name.upper() for name in taken}
        self._tries: dict[str, int] = {}

    def name(self, text: str) -> str:
        letters = unicodedata.normalize("NFKD", text.replace("ß", "ss")).encode("ascii", "ignore")
        stem = re.sub(r"\W+", "_", letters.decode()).strip("_")
        name = stem = (stem if stem[:1].isalpha() else f"F{stem}")[: self._most]
        while name.upper() in self._taken:
            self._tries[stem] = self._tries.get(stem, 1) + 1
            ending = f"_{self._tries[stem]}"
            name = stem[: self._most - len(ending)] + ending
        self._taken.add(name.upper())
        return name
