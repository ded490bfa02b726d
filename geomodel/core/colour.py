"""Colours, as screens and IFC files give them."""

from typing import NamedTuple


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
