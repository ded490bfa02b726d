"""Colours, as screens and IFC files give them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class Colour(NamedTuple):
    """sRGB and opacity, each from 0 to 1."""

    red: float
    green: float
    blue: float
    alpha: float = 1.0

    @classmethod
    def from_hex(cls, text: str, alpha: float = 1.0) -> "Colour":
        """Read "#rrggbb"."""
        red, green, blue = bytes.fromhex(text.removeprefix("#"))
        return cls(red / 255, green / 255, blue / 255, alpha)

    def paled(self, share: float) -> str:
        """Return it as "#rrggbb", mixed with so much white."""
        return "#" + bytes(round(255 * (share + (1 - share) * each)) for each in self[:3]).hex()

    @classmethod
    def visible(cls, red: float, green: float, blue: float, alpha: float) -> "Colour":
        """Take values from a file. Wholly clear glass could be neither seen nor picked."""
        red, green, blue = (min(max(float(each), 0.0), 1.0) for each in (red, green, blue))
        return cls(red, green, blue, min(max(float(alpha), 0.15), 1.0))


def ramp(stops: Sequence[tuple[int, int, int]], count: int) -> list[str]:
    """Return so many colours as "#rrggbb", evenly from the first stop to the last."""
    at = np.linspace(0, len(stops) - 1, count)
    rows = np.transpose(
        [np.interp(at, range(len(stops)), each) for each in zip(*stops, strict=True)]
    )
    return ["#" + bytes(row).hex() for row in rows.round().astype(int).tolist()]
