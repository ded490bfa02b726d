"""Column headings: their name, their unit, and a spelling that can be compared."""

import re
from dataclasses import dataclass

_BRACKETED_UNIT = re.compile(r"(?P<name>.*?\S)\s*(?:\[(?P<a>[^\[\]]*)\]|\((?P<b>[^()]*)\))")
_NARROW = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")


@dataclass(frozen=True, slots=True)
class Heading:
    """ "Strain [um/m]" has the name "Strain" and the unit "um/m"."""

    text: str
    name: str
    unit: str

    @classmethod
    def parse(cls, text: str) -> "Heading":
        text = " ".join(text.split())
        match = _BRACKETED_UNIT.fullmatch(text.translate(_NARROW))
        # Loggers number the members of an array as "Temp(2)".
        if not match or (match["b"] or "").isdecimal():
            return cls(text, text, "")
        unit = (match["a"] or match["b"] or "").strip()
        return cls(text, match["name"], "" if unit == "-" else unit)

    @property
    def key(self) -> str:
        """The name in lower case, with only its letters and digits."""
        return re.sub(r"[\W_]", "", self.name.casefold())
