"""A voxel model as a folder of NumPy arrays, which are read only as far as they are used."""

import json
from dataclasses import asdict
from pathlib import Path

import numpy as np

from geomodel.boreholes.records import Unit
from geomodel.core.errors import UnsupportedVersion
from geomodel.voxels.model import Field, Grid, VoxelModel

VERSION = 1

_MANIFEST = "voxels.json"


def save_voxels(voxels: VoxelModel, folder: Path) -> None:
    grids = [
        {"origin": g.origin.tolist(), "cell": g.cell.tolist(), "shape": g.is_filled.shape}
        for g in voxels.grids
    ]
    lists = {n: [*map(asdict, getattr(voxels, n))] for n in ("legend", "inclusions", "fields")}
    manifest = {"version": VERSION, "crs": voxels.crs, "grids": grids, "arrays": [*voxels.arrays]}
    folder.mkdir(parents=True)
    (folder / _MANIFEST).write_text(json.dumps(manifest | lists))
    filled = np.concatenate([grid.is_filled.ravel() for grid in voxels.grids])
    for name, array in {**voxels.arrays, "ground": voxels.ground, "filled": filled}.items():
        np.save(folder / f"{name}.npy", array)


def load_voxels(folder: Path) -> VoxelModel:
    manifest = json.loads((folder / _MANIFEST).read_text())
    if manifest["version"] > VERSION:
        raise UnsupportedVersion("A newer Lithospan made these voxels. Build them again.")
    arrays = {
        name: np.asarray(np.load(folder / f"{name}.npy", mmap_mode="r"))
        for name in (*manifest["arrays"], "ground", "filled")
    }
    filled, ground, grids = arrays.pop("filled"), arrays.pop("ground"), list[Grid]()
    for each in manifest["grids"]:
        own, filled = np.split(filled, [np.prod(each["shape"])])
        sizes = np.array(each["origin"]), np.array(each["cell"])
        grids.append(Grid(*sizes, own.reshape(each["shape"]), grids[-1].own.stop if grids else 0))
    legend, inclusions = (tuple(Unit(**u) for u in manifest[n]) for n in ("legend", "inclusions"))
    fields = tuple(Field(**each) for each in manifest["fields"])
    return VoxelModel(manifest["crs"], legend, inclusions, fields, tuple(grids), ground, arrays)
