"""How to make and to zone voxels, as a JSON file. docs/voxels.md has its members."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from geomodel.core.crs import metres_per_unit
from geomodel.core.errors import InvalidOption
from geomodel.core.typed_json import from_json, read_json
from geomodel.voxels.regions import Box, Cell, Inclusion, Prism, Refinement, Sphere
from geomodel.voxels.zones import Zone


@dataclass(frozen=True, slots=True)
class Recipe:
    """The options of `voxelise`, and zones."""

    cell: Cell | None = None
    only: str | None = None
    cells: Mapping[str, Cell] = field(default_factory=dict)
    refinements: tuple[Refinement, ...] = ()
    inclusions: tuple[Inclusion, ...] = ()
    properties: tuple[str, ...] | None = None
    anisotropy: float | None = None
    reach: float | None = None
    zones: tuple[Zone, ...] = ()

    @property
    def options(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self) if f.name != "zones"}


def read_recipe(path: Path, crs: str) -> Recipe:
    """A list stands for the zones alone. Positions are in the unit of `crs`, all else in metres."""
    values, metres = read_json(path), metres_per_unit(crs)
    recipe = from_json(Recipe, {"zones": values} if isinstance(values, list) else values, path.name)
    return replace(
        recipe,
        refinements=tuple(
            replace(r, shape=_in_metres(r.shape, metres)) for r in recipe.refinements
        ),
        inclusions=tuple(replace(i, shape=_in_metres(i.shape, metres)) for i in recipe.inclusions),
    )


def parse_cell(text: str) -> Cell:
    """Read "WIDTH" or "WIDTH,HEIGHT"."""
    try:
        width, *more = map(float, text.split(","))
        (height,) = more or [width]
    except ValueError:
        raise InvalidOption(
            f"'{text}' is no cell. Write its side, or its width and height as 5,0.5."
        ) from None
    return width, height


def _in_metres(shape: Box | Sphere | Prism, metres: float) -> Box | Sphere | Prism:
    def moved(point: Any) -> Any:
        return point[0] * metres, point[1] * metres, *point[2:]

    if isinstance(shape, Box):
        return Box(moved(shape.low), moved(shape.high))
    if isinstance(shape, Sphere):
        return replace(shape, centre=moved(shape.centre))
    return replace(shape, outline=tuple(map(moved, shape.outline)))
