"""How large each level is, and the two reduction ratios of Zhu, Wu and Anumba (2021)."""

from collections.abc import Sequence
from dataclasses import dataclass

from geomodel.core.scene import Scene
from geomodel.formats.multipatch import shapefile_bytes


@dataclass(frozen=True, slots=True)
class LevelSize:
    """`shp_bytes` is its multipatch .shp. The ratios are the shares of that which it saves."""

    level: int
    elements: int
    triangles: int
    shp_bytes: int
    saved_of_whole: float | None
    saved_of_next: float | None


def sizes_of(levels: Sequence[Scene]) -> list[LevelSize]:
    """`levels` are all five, from 0."""
    sizes = [*map(shapefile_bytes, levels)]
    return [
        LevelSize(
            number,
            len(scene.elements),
            sum(len(part.shape.faces) for each in scene.elements for part in each.parts),
            size,
            1 - size / sizes[-1] if following else None,
            1 - size / following if following else None,
        )
        for number, (scene, size, following) in enumerate(
            zip(levels, sizes, [*sizes[1:], 0], strict=True)
        )
    ]
