"""A pit as its engineer describes it. Lengths are in metres, and depths from the wall's top."""

from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
import shapely
from pydantic import Field, StrictStr, field_validator, model_validator

from geomodel.core.crs import projected_crs_code
from geomodel.core.errors import LithospanError
from geomodel.excavation.beams import Bracket, CrownBeam, Waler
from geomodel.excavation.members import kind_of
from geomodel.excavation.parameters import Definition, number, refusal
from geomodel.excavation.props import CornerBrace, GroundAnchor, Strut
from geomodel.excavation.sides import Sides
from geomodel.excavation.walls import Wall

FORMAT = 1

_Coordinate = Annotated[float, Field(strict=True, ge=-1e8, le=1e8)]
_MOST_CORNERS, _MOST_LEVELS, _MOST_STAGES = 500, 20, 40
_WIDEST_M, _SHORTEST_SIDE_M, _SHARPEST_DEG = 3000, 0.1, 15
_LEAST_STEP_M = 0.1
# Each stage goes this far below the level that is put in next.
_WORKING_ROOM_M = 1.0


class Position(Definition):
    """Where the outline's 0, 0 is, in the unit of `crs`. `turn` is from east to x, anticlockwise.

    `level` is that of the wall's top, in metres. Without it, that is the mean of the ground's.
    """

    crs: StrictStr | None = None
    x: _Coordinate | None = None
    y: _Coordinate | None = None
    level: float | None = number(None, -1000, 9000)
    turn: float = number(0.0, -360, 360, "°")

    @field_validator("crs")
    @classmethod
    def _is_projected(cls, crs: str | None) -> str | None:
        try:
            return None if crs is None else projected_crs_code(crs)
        except LithospanError as error:
            raise refusal("", str(error)) from None

    @model_validator(mode="after")
    def _has_both(self) -> Self:
        if (self.x is None) != (self.y is None):
            raise refusal("x" if self.x is None else "y", "It is missing.")
        return self


class Level(Definition):
    depth: float = number(..., 0, 100)
    waler: Annotated[Waler | None, kind_of("waler")] = None
    bracket: Annotated[Bracket | None, kind_of("bracket")] = None
    corner_brace: Annotated[CornerBrace | None, kind_of("corner_brace")] = None
    strut: Annotated[Strut | None, kind_of("strut")] = None
    anchor: Annotated[GroundAnchor | None, kind_of("anchor")] = None

    @model_validator(mode="after")
    def _holds_the_wall(self) -> Self:
        if self.bracket and not self.waler:
            raise refusal("bracket", "Brackets carry a waler, and this level has none.")
        if not (self.waler or self.strut or self.corner_brace or self.anchor):
            raise refusal("", "It has no members. Give it a strut, corner_brace, anchor or waler.")
        return self


class Excavation(Definition):
    """`outline` is the wall's inner face. `stages` are the depths that digging stops at.

    `overrides` has changes to single members, by name. Members' GlobalIds are made from `id`, or
    else from `name`.
    """

    format: int = Field(FORMAT, strict=True)
    name: StrictStr = Field("Excavation", min_length=1, max_length=200)
    id: StrictStr | None = Field(None, max_length=200)
    outline: tuple[tuple[_Coordinate, _Coordinate], ...]
    depth: float = number(..., 0.5, 100)
    stages: tuple[_Coordinate, ...] | None = Field(None, max_length=_MOST_STAGES)
    position: Position | None = None
    wall: Annotated[Wall, kind_of("wall")]
    crown_beam: Annotated[CrownBeam | None, kind_of("crown_beam")] = None
    levels: tuple[Level, ...] = Field((), max_length=_MOST_LEVELS)
    overrides: dict[str, dict[str, Any]] = Field(default_factory=dict)

    @property
    def floors(self) -> tuple[float, ...]:
        """The depth of each stage, down to the pit's."""
        wanted = self.stages
        if wanted is None:
            wanted = tuple(round(level.depth + _WORKING_ROOM_M, 6) for level in self.levels)
        return (*(each for each in wanted if each <= self.depth - _LEAST_STEP_M), self.depth)

    @field_validator("format")
    @classmethod
    def _is_known(cls, version: int) -> int:
        if version != FORMAT:
            raise refusal("", f"This Lithospan reads format {FORMAT}. Upgrade it to read this one.")
        return version

    @field_validator("outline")
    @classmethod
    def _is_simple(cls, corners: tuple[tuple[float, float], ...]) -> Any:
        corners = corners[:-1] if len(corners) > 1 and corners[0] == corners[-1] else corners
        if not 3 <= len(corners) <= _MOST_CORNERS:
            raise refusal("", f"It needs 3 to {_MOST_CORNERS} corners, and has {len(corners)}.")
        if np.ptp(corners, axis=0).max() > _WIDEST_M:
            raise refusal("", f"It is more than {_WIDEST_M:,} m across. Give it in metres.")
        gaps = np.hypot(*(np.roll(corners, -1, axis=0) - corners).T)
        if gaps.min() < _SHORTEST_SIDE_M:
            words = f"Side {gaps.argmin() + 1} is shorter than {_SHORTEST_SIDE_M} m."
            raise refusal("", f"{words} Give the corners in metres, and each once.")
        if not (shape := shapely.Polygon(corners)).is_valid:
            where = shapely.is_valid_reason(shape).partition("[")[2].rstrip("]").replace(" ", ", ")
            raise refusal("", f"It crosses itself at {where}. List the corners in order.")
        if (
            sharp := np.flatnonzero(abs(Sides(corners).angles_deg - 180) > 180 - _SHARPEST_DEG)
        ).size:
            raise refusal("", f"Corner {sharp[0] + 1} is sharper than {_SHARPEST_DEG}°.")
        return corners

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        floor = f"the floor of the pit, at {self.depth:g} m"
        if self.wall.toe_depth < self.depth:
            raise refusal("wall.toe_depth", f"At {self.wall.toe_depth:g} m, it ends above {floor}.")
        if self.crown_beam and self.crown_beam.height >= self.depth:
            raise refusal("crown_beam.height", f"It reaches down to {floor}.")
        for n, level in enumerate(self.levels, start=1):
            if level.depth >= self.depth:
                raise refusal(
                    f"levels.{n}.depth", f"At {level.depth:g} m, it is not above {floor}."
                )
        depths = [level.depth for level in self.levels]
        for n, (upper, lower) in enumerate(pairwise(depths), start=2):
            if lower < upper + _LEAST_STEP_M:
                raise refusal(f"levels.{n}.depth", f"It must be below the last, at {upper:g} m.")
        for n, (upper, lower) in enumerate(pairwise([0, *(self.stages or ())]), start=1):
            if not upper + _LEAST_STEP_M <= lower <= self.depth:
                raise refusal(f"stages.{n}", f"It must lie between {upper:g} m and {floor}.")
        return self
