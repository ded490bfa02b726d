"""A page as a list of marks, in points from its top left corner."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

Point = tuple[float, float]
Align = Literal["left", "centre", "right"]

A4 = (595.28, 841.89)
CELL = 12.0
INK, MUTED, FAINT, WATER = "#1b2127", "#5b6570", "#c9ced4", "#17658a"


@dataclass(frozen=True, slots=True)
class Strokes:
    """Several lines through points. With a `fill`, they are outlines, and may have holes.

    A `pattern` has the lines of a square cell, which is repeated over the fill.
    """

    lines: Sequence[Sequence[Point]]
    colour: str | None = INK
    width: float = 0.4
    fill: str | None = None
    opacity: float = 1.0
    is_dashed: bool = False
    pattern: Sequence[Sequence[Point]] = ()


@dataclass(frozen=True, slots=True)
class Text:
    """`y` is that of its baseline."""

    x: float
    y: float
    text: str
    size: float = 7
    align: Align = "left"
    is_bold: bool = False
    colour: str = INK


@dataclass(slots=True)
class Page:
    size: tuple[float, float] = A4
    marks: list[Strokes | Text] = field(default_factory=list)

    def line(self, *points: Point, colour: str = INK, width: float = 0.4) -> None:
        self.marks.append(Strokes([points], colour, width))

    def box(
        self, corner: Point, other: Point, colour: str | None = INK, fill: str | None = None
    ) -> None:
        (left, top), (right, bottom) = corner, other
        ring = [corner, (right, top), other, (left, bottom), corner]
        self.marks.append(Strokes([ring], colour, 0.6, fill))

    def add(self, *marks: Strokes | Text) -> None:
        self.marks += marks
