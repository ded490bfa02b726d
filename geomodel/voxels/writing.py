"""Voxels as files. Lengths are in the unit of their coordinate system."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from geomodel.core.crs import metres_per_unit
from geomodel.core.errors import InvalidOption
from geomodel.core.files import AnyPath, staged
from geomodel.formats.vtk import Arrays
from geomodel.tables.formulas import guarded
from geomodel.voxels import vtk
from geomodel.voxels.model import VoxelModel
from geomodel.voxels.zones import Zoning

ENDINGS = {"vtk": (".vti", ".vtu"), "csv": (".csv",)}

_ROWS_AT_ONCE = 50_000


def check_path(to: str, path: AnyPath) -> None:
    if Path(path).suffix.lower() not in ENDINGS[to]:
        raise InvalidOption(
            f"{path}: the name of a {to} file must end in {' or '.join(ENDINGS[to])}."
        )


def write_voxels(voxels: VoxelModel, path: AnyPath, *, zoning: Zoning | None = None) -> None:
    """Write a .vti, a .vtu or a .csv, with each voxel's zone if there is a `zoning`."""
    suffix, metres = Path(path).suffix.lower(), metres_per_unit(voxels.crs)
    if not any(suffix in endings for endings in ENDINGS.values()):
        raise InvalidOption(f"{path}: the name of a file of voxels must end in .vti, .vtu or .csv.")
    data: dict[str, NDArray[Any]] = {"unit": voxels.units}
    names: dict[str, Sequence[str]] = {"unit": [unit.code for unit in voxels.legend]}
    if voxels.inclusions:
        data["inclusion"], names["inclusion"] = voxels.marks, [u.code for u in voxels.inclusions]
    if zoning:
        data["zone"], names["zone"] = zoning.zones.astype(np.int16), zoning.names
    data |= {"probability": voxels.probabilities, "depth": voxels.depths / np.float32(metres)}
    for each in voxels.fields:
        name = f"{each.name} (tested)" if each.name in (*data, "x", "y", "z") else each.name
        unit = f" ({each.unit})" if each.unit and suffix == ".csv" else ""
        data[name + unit] = voxels.values(each.name)
        data[f"{name}_deviation{unit}"] = voxels.deviations(each.name)
    codes = {f"{kind} {name}": n for kind in names for n, name in enumerate(names[kind])}
    with staged(Path(path)) as draft:
        if suffix == ".csv":
            _write_table(voxels, data, names, metres, draft)
        else:
            write = vtk.write_image if suffix == ".vti" else vtk.write_hexahedra
            write(voxels, data, codes, metres, draft)


def _write_table(
    voxels: VoxelModel, data: Arrays, names: dict[str, Sequence[str]], metres: float, path: Path
) -> None:
    words = {kind: np.array([*map(guarded, each), ""], object) for kind, each in names.items()}
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        table = csv.writer(file)
        table.writerow(["x", "y", "z", "dx", "dy", "dz", *map(guarded, data)])
        for rows, middles, cell in voxels.boxes():
            for start in range(0, len(middles), _ROWS_AT_ONCE):
                part = slice(start, start + _ROWS_AT_ONCE)
                boxes = np.hstack(np.broadcast_arrays(middles[part], cell)) / metres
                columns = (
                    words[name][values[rows][part]]
                    if name in words
                    else _spelled(values[rows][part])
                    for name, values in data.items()
                )
                table.writerows(zip(*boxes.round(4).T.tolist(), *columns, strict=True))


def _spelled(values: NDArray[Any]) -> NDArray[Any]:
    texts, is_known = np.full(len(values), "", dtype=object), ~np.isnan(values)
    texts[is_known] = [f"{value:.6g}" for value in values[is_known].tolist()]
    return texts
