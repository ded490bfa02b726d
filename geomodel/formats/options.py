"""What can be asked of a writer."""

from collections.abc import Sequence
from dataclasses import dataclass

from geomodel.core.scene import Scene


@dataclass(frozen=True, slots=True)
class Options:
    """`crs` is the projected system to write in, or None for a scene with no position.

    `properties` puts every property into the output, `plain` leaves out compression and
    instancing, and `by_class` makes a layer of each class. `schema` and `split_mb` are for IFC.
    `far` has simpler scenes, which tiles show from afar: the farthest first.
    """

    crs: str | None = None
    properties: bool = False
    plain: bool = False
    by_class: bool = False
    schema: str = "IFC4X3"
    split_mb: float | None = None
    far: Sequence[Scene] = ()
