"""Makes overlays of a GIS file's layers, in a job's child process."""

import gzip
import json
import math
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from geomodel.core.crs import WGS84, crs_code, crs_label, metres_per_unit, reproject, within_area
from geomodel.core.errors import LimitExceeded, MissingCrs, OutsideCrs, UnusableData
from geomodel.core.globe import unwrapped
from geomodel.core.report import Problem, Report, counted, some_of
from portal.jobs.workbench import Workbench
from portal.maps.vector_files import MOST_FEATURES, Layer, are_degrees, read_layers

_MOST_POINTS = 1_000_000
# Gives a single point a box.
_MARGIN_DEG = 1e-6


@dataclass(frozen=True, slots=True)
class Sheet:
    """One layer, as written to `file` in the job's folder."""

    name: str
    file: str
    bounds: tuple[float, ...]
    count: int


def convert_vectors(
    bench: Workbench, crs: str | None, usual_crs: str | None
) -> tuple[list[Sheet], list[Problem]]:
    """`crs` is what a user has said. `usual_crs` is tried for eastings that name no system."""
    (file,), report = bench.files, Report()
    sheets, uses = list[Sheet](), Counter[str]()
    for layer in read_layers(file, report):
        where = file.name if layer.name == file.stem else f"{file.name}, {layer.name}"
        kept = _with_shapes(layer, where, report)
        if not layer.shapes:
            report.warn(where, "It is empty, and is left out.")
        if kept:
            shapes = _in_degrees(
                [layer.shapes[n] for n in kept], crs or layer.crs, usual_crs, where, report
            )
            uses[name := layer.name[:200]] += 1
            name += f" ({uses[name]})" if uses[name] > 1 else ""
            path = bench.folder / f"{len(sheets)}.json"
            _write(path, shapes, [layer.values[n] for n in kept])
            box = shapely.total_bounds(shapes) + _MARGIN_DEG * np.array([-1, -1, 1, 1])
            sheets.append(Sheet(name, path.name, tuple(box.tolist()), len(kept)))
    if not sheets:
        raise UnusableData(
            f"{file.name}: it has no point, line or area that can be read. "
            "Of a multipatch or a TIN, send the footprints."
        )
    return sheets, report.problems


def _with_shapes(layer: Layer, where: str, report: Report) -> list[int]:
    points, owners = shapely.get_coordinates(layer.shapes, return_index=True)
    if len(layer.shapes) > MOST_FEATURES or len(points) > _MOST_POINTS:
        raise LimitExceeded(
            f"{where}: an overlay takes {MOST_FEATURES:,} features and {_MOST_POINTS:,} points. "
            "Clip it to the site."
        )
    kept = np.setdiff1d(owners, owners[~np.isfinite(points).all(axis=1)])
    if lost := (np.setdiff1d(range(len(layer.shapes)), kept) + 1).tolist():
        words = f"{counted(len(lost), 'feature')} without a usable shape: number {some_of(lost)}"
        report.warn(where, f"Left out {words}.")
    return [*kept.tolist()]


def _in_degrees(
    shapes: list[Any], stated: str | None, usual: str | None, where: str, report: Report
) -> Any:
    points = shapely.get_coordinates(shapes)
    is_small = are_degrees(points)
    if (source := crs_code(stated) if stated else WGS84 if is_small else usual) is None:
        raise MissingCrs(f"{where}: it names no coordinate system. Name one (--crs).")
    degrees = reproject(points * metres_per_unit(source), source, WGS84)
    is_on_earth = (np.abs(degrees) <= [360, 90]).all()
    if not is_on_earth or (source != WGS84 and not within_area(degrees, source).any()):
        raise OutsideCrs(f"{where}: it lies outside {crs_label(source)}. Name its system (--crs).")
    if not stated:
        report.warn(where, f"It names no coordinate system, and was read as {crs_label(source)}.")
    degrees[:, 0] = unwrapped(degrees[:, 0])
    return shapely.set_coordinates(np.array(shapes, dtype=object), degrees.round(8))


def _write(path: Path, shapes: Any, values: list[dict[str, Any]]) -> None:
    features = [
        {
            "type": "Feature",
            "id": number,
            "geometry": shapely.geometry.mapping(shape),
            "properties": {str(name): _plain(value) for name, value in own.items()},
        }
        for number, (shape, own) in enumerate(zip(shapes, values, strict=True))
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features}, separators=(",", ":"))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.with_name(f"{path.name}.gz").write_bytes(gzip.compress(text.encode(), 6))


def _plain(value: object) -> object:
    """Return what a browser can hold exactly. It would round a long id."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, int):
        return value if abs(value) < 2**53 else str(value)
    if isinstance(value, bytes):
        return f"{len(value):,} bytes"
    if isinstance(value, str) or value is None:
        return value
    return json.dumps(value, ensure_ascii=False, default=str)
