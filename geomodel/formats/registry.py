"""The table of output formats, and the one way to write a scene."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from geomodel.core.crs import WGS84, crs_label, projected_crs_code, within_area
from geomodel.core.errors import InvalidOption, OutsideCrs
from geomodel.core.files import AnyPath, staged
from geomodel.core.report import Problem, Report
from geomodel.core.scene import Scene
from geomodel.formats.city.citygml import write_citygml
from geomodel.formats.city.citygml2 import write_citygml2
from geomodel.formats.city.cityjson import write_cityjson
from geomodel.formats.dxf import write_dxf
from geomodel.formats.geodatabase import earlier_geodatabase, write_geodatabase
from geomodel.formats.glb import write_glb
from geomodel.formats.ifc import SCHEMAS, earlier_parts, write_ifc
from geomodel.formats.multipatch import earlier_shapefiles, write_shapefile
from geomodel.formats.options import Options
from geomodel.formats.tiles3d import earlier_tiles, write_tileset


@dataclass(frozen=True, slots=True)
class Writer:
    """`earlier` finds the files of an earlier output that must not outlast it.

    One that `is_whole` has no companions, and takes all that belongs together in one scene.
    """

    write: Callable[[Scene, Path, Options, Report], None]
    earlier: Callable[[Path, Options], Iterable[Path]] = lambda path, options: ()
    is_whole: bool = False


FOLDER = ""
FORMATS: dict[str, dict[str, Writer]] = {
    "3dtiles": {FOLDER: Writer(write_tileset, earlier_tiles)},
    "glb": {".glb": Writer(write_glb)},
    "multipatch": {
        ".shp": Writer(write_shapefile, earlier_shapefiles),
        ".gdb": Writer(write_geodatabase, earlier_geodatabase),
    },
    "ifc": {".ifc": Writer(write_ifc, earlier_parts, is_whole=True)},
    "citygml": dict.fromkeys((".gml", ".xml", ".citygml"), Writer(write_citygml, is_whole=True)),
    "citygml2": dict.fromkeys((".gml", ".xml", ".citygml"), Writer(write_citygml2, is_whole=True)),
    "cityjson": dict.fromkeys((".json", ".cityjson"), Writer(write_cityjson, is_whole=True)),
    "dxf": {".dxf": Writer(write_dxf, is_whole=True)},
}
"""Each format's writers, by what the path must end in."""

CITY_FORMATS = ("citygml", "citygml2", "cityjson")
"""These are better for the verdicts that `Levels` adds, even at level 4."""


def check_format(to: str, path: AnyPath, options: Options) -> Writer:
    """Return a format's writer, refusing a path or an option that does not suit it."""
    if to not in FORMATS:
        raise InvalidOption(f"'{to}' is not a format. Choose one of {', '.join(FORMATS)}.")
    if to != "ifc" and (options.schema != SCHEMAS[0] or options.split_mb is not None):
        raise InvalidOption(f"Only IFC has a schema or can be split, and {to} has not.")
    if options.schema not in SCHEMAS or not (options.split_mb is None or options.split_mb > 0):
        raise InvalidOption(f"Give {' or '.join(SCHEMAS)} as the schema, and a size above 0 MB.")
    if options.far and to != "3dtiles":
        raise InvalidOption(f"Only 3dtiles has simpler levels for far away, and {to} has not.")
    if options.by_class and to != "multipatch":
        raise InvalidOption(f"Only multipatch has a layer for each class, and {to} has not.")
    writer = FORMATS[to].get(FOLDER) or FORMATS[to].get(Path(path).suffix.lower())
    if writer is None:
        endings = " or ".join(FORMATS[to])
        raise InvalidOption(f"{path}: the name of a {to} file must end in {endings}.")
    return writer


def write_scene(
    scene: Scene,
    to: str,
    path: AnyPath,
    *,
    crs: str | None = None,
    properties: bool = False,
    plain: bool = False,
    by_class: bool = False,
    schema: str = "IFC4X3",
    split_mb: float | None = None,
    far: Sequence[Scene] = (),
) -> list[Problem]:
    """Write a scene in one of `FORMATS`, and return what there is to say about it.

    `crs` is the projected system to write in, and defaults to the scene's own. `properties` puts
    all properties into tiles or glb; multipatch always has them. `plain` tiles are neither
    compressed nor instanced. `by_class` makes a multipatch layer of each class. IFC is written
    in a `schema`, and in files of about `split_mb`. Tiles show the one or two scenes of `far` from
    afar, the farthest first. If writing fails, what was at `path` is untouched.
    """
    options = Options(None, properties, plain, by_class, schema, split_mb, far)
    writer, report, target = check_format(to, path, options), Report(), Path(path)
    crs = checked_crs(scene, crs) if crs else scene.placement.export_crs
    if scene.placement.crs is None:
        report.warn(scene.name, "It has no known position and is written in its own coordinates.")

    def path_of(main: Path, companion: str) -> Path:
        if not companion or FOLDER in FORMATS[to]:
            return main / companion
        return main.with_stem(f"{main.stem}_{companion}")

    scenes = {"": scene} if writer.is_whole else {"": scene, **scene.companions}
    options = replace(options, crs=crs)
    outdated = [file for name in scenes for file in writer.earlier(path_of(target, name), options)]
    with staged(target, outdated) as draft:
        for name, each in scenes.items():
            writer.write(each, path_of(draft, name), options, report)
    return report.problems


def checked_crs(scene: Scene, crs: str) -> str:
    crs = projected_crs_code(crs)
    middle = scene.placement.to_map(scene.middle[None], WGS84)
    if not within_area(middle, crs)[0]:
        raise OutsideCrs(
            f"{scene.name} lies at longitude {middle[0, 0]:.2f}, latitude {middle[0, 1]:.2f}, "
            f"outside the area of {crs_label(crs)}. Choose a coordinate system for that place."
        )
    return crs
