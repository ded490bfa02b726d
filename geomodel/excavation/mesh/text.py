"""What the text formats share: rows of numbers, and names that any solver takes."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import IO, Any

from numpy.typing import NDArray

_ROWS_AT_ONCE = 20_000


def write_table(file: IO[str], row: str, values: NDArray[Any]) -> None:
    """`row` is the %-format of one line. numpy's own writer is five times slower."""
    for start in range(0, len(values), _ROWS_AT_ONCE):
        block = values[start : start + _ROWS_AT_ONCE]
        file.write(f"{row}\n" * len(block) % tuple(block.ravel().tolist()))


def set_names(names: Iterable[str]) -> list[str]:
    """Return each in capitals, digits and underscores, and none twice."""
    seen, found = Counter[str](), []
    for name in names:
        plain = re.sub(r"[^A-Z0-9]+", "_", unicodedata.normalize("NFKD", name).upper()).strip("_")[
            :60
        ]
        seen[plain] += 1
        found.append(plain if seen[plain] == 1 else f"{plain}__{seen[plain]}")
    return found
