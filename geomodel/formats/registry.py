"""The table of output formats, and the one way to write a scene."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from geomodel.core.crs import WGS84, crs_label, projected_crs_code, within_area
from geomodel.core.errors import InvalidOption, OutsideCrs
from geomodel.core.files import AnyPath, staged
from geomodel.core.report import Problem, Report
from geomodel.core.scene import Scene
from geomodel.formats.multipatch import write_multipatch
from geomodel.formats.options import Options
from geomodel.formats.tiles3d import write_tileset


@dataclass(frozen=True, slots=True)
class Format:
    """`suffix` is what the path must end in, or None for a folder.

    `sidecars` are the suffixes of files that other programs would take to describe the output.
    """

    write: Callable[[Scene, Path, Options, Report], None]
    suffix: str | None
    sidecars: tuple[str, ...] = ()

    def companion_path(self, path: Path, name: str) -> Path:
        return path / name if self.suffix is None else path.with_stem(f"{path.stem}_{name}")


FORMATS = {
    "3dtiles": Format(write_tileset, None),
    "multipatch": Format(write_multipatch, ".shp", (".prj", ".qix", ".sbn", ".sbx")),
}


def check_format(to: str, path: AnyPath) -> Format:
    """Return a format by name, refusing a path that does not suit it."""
    if to not in FORMATS:
        raise InvalidOption(f"'{to}' is not a format. Choose one of {', '.join(FORMATS)}.")
    suffix = FORMATS[to].suffix
    if suffix is not None and Path(path).suffix.lower() != suffix:
        raise InvalidOption(f"{path}: the name of a {to} file must end in {suffix}.")
    return FORMATS[to]


def write_scene(
    scene: Scene,
    to: str,
    path: AnyPath,
    *,
    crs: str | None = None,
    properties: bool = False,
    plain: bool = False,
    by_class: bool = False,
) -> list[Problem]:
    """Write a scene as "3dtiles" or "multipatch", and return what there is to say about it.

    `crs` is the projected system to write in, and defaults to the scene's own.
    If writing fails, what was at `path` is untouched.
    """
    chosen, report = check_format(to, path), Report()
    crs = _checked_crs(scene, crs) if crs else scene.placement.export_crs
    if scene.placement.crs is None:
        report.warn(scene.name, "It has no known position and is written in its own coordinates.")
    options = Options(crs, properties, plain, by_class)
    with staged(Path(path), outdating=chosen.sidecars) as draft:
        chosen.write(scene, draft, options, report)
        for name, companion in scene.companions.items():
            chosen.write(companion, chosen.companion_path(draft, name), options, report)
    return report.problems


def _checked_crs(scene: Scene, crs: str) -> str:
    crs = projected_crs_code(crs)
    middle = scene.placement.to_map(np.mean(scene.bounds, axis=0)[None], WGS84)
    if not within_area(middle, crs)[0]:
        raise OutsideCrs(
            f"{scene.name} lies at longitude {middle[0, 0]:.2f}, latitude {middle[0, 1]:.2f}, "
            f"outside the area of {crs_label(crs)}. Choose a coordinate system for that place."
        )
    return crs
