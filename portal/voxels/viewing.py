"""What a browser draws of a voxel model, and what it asks of one voxel."""

import base64
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from django.core.files.storage import default_storage

from geomodel.core.arrays import Floats, Ints, Mask
from geomodel.core.crs import metres_per_unit
from geomodel.core.globe import earth_centred
from geomodel.core.placement import Placement
from geomodel.corridors.shapes import Corridor
from geomodel.voxels.faces import faces_of, voxels_within
from geomodel.voxels.model import Values, VoxelModel
from geomodel.voxels.shades import Shades, by_unit, by_value
from geomodel.voxels.storage import load_voxels
from geomodel.voxels.zones import Zoning
from portal.voxels import models

# A published folder never changes.
_loaded = lru_cache(maxsize=2)(load_voxels)


def voxels_of(row: models.VoxelModel) -> VoxelModel:
    return _loaded(Path(default_storage.path(row.folder)))


def view_of(
    voxels: VoxelModel, asked: Mapping[str, Any], zoning: Zoning | None, corridor: Corridor | None
) -> dict[str, Any]:
    values = _values(voxels, asked)
    box = np.array([asked.get("low", [-np.inf] * 3), asked.get("high", [np.inf] * 3)])
    masks = _masks(voxels, asked, values, zoning) + (
        [voxels_within(voxels, corridor)] if corridor else []
    )
    faces = faces_of(voxels, np.logical_and.reduce(masks) if masks else None, box)
    shades = _shades(voxels, asked, values, zoning, faces.numbers)
    middle = voxels.grids[0].origin + voxels.grids[0].cell * voxels.grids[0].is_filled.shape / 2
    return {
        "legend": [
            {"title": t, "colour": c} for t, c in zip(shades.labels, shades.colours, strict=True)
        ],
        "bend": _bend(voxels, middle).tolist(),
        "grids": [
            {"origin": (g.origin - middle).tolist(), "cell": g.cell.tolist()} for g in voxels.grids
        ],
        "faces": base64.b64encode(
            np.column_stack([faces.places, shades.classes]).astype("<u2").tobytes()
        ).decode(),
        "numbers": base64.b64encode(faces.numbers.astype("<u4").tobytes()).decode(),
    }


def facts_of(voxels: VoxelModel, number: int, zoning: Zoning | None) -> dict[str, Any]:
    (middle, cell), mark = voxels.box_of(number), voxels.marks[number]
    found = [
        (f, voxels.values(f.name)[number], voxels.deviations(f.name)[number]) for f in voxels.fields
    ]
    return {
        "number": number,
        "middle": middle.round(3).tolist(),
        "cell": cell.tolist(),
        "depth": _plain(voxels.depths[number]),
        "unit": voxels.legend[voxels.units[number]].code,
        "inclusion": voxels.inclusions[mark].code if mark >= 0 else None,
        "zone": zoning.names[zoning.zones[number]] if zoning else None,
        "probability": _plain(voxels.probabilities[number]),
        "properties": [
            {
                "name": f.name,
                "title": f.label,
                "unit": f.unit,
                "value": _plain(v),
                "deviation": _plain(d),
            }
            for f, v, d in found
        ],
    }


def _plain(value: Any) -> float | None:
    return None if np.isnan(value) else float(f"{value:.6g}")


def _values(voxels: VoxelModel, asked: Mapping[str, Any]) -> Values | None:
    match asked["colour_by"]:
        case "value":
            return voxels.values(asked.get("property", ""))
        case "deviation":
            return voxels.deviations(asked.get("property", ""))
        case "probability":
            return voxels.probabilities
        case "depth":
            return voxels.depths
    return None


def _masks(
    voxels: VoxelModel, asked: Mapping[str, Any], values: Values | None, zoning: Zoning | None
) -> list[Mask]:
    masks = []
    if hidden := asked.get("hidden_units"):
        codes = [unit.code for unit in (*voxels.legend, *voxels.inclusions)]
        is_shown, count = np.array([code not in hidden for code in codes]), len(voxels.legend)
        masks.append(is_shown[np.where(voxels.marks < 0, voxels.units, count + voxels.marks)])
    if zoning and (hidden := asked.get("hidden_zones")):
        masks.append(np.array([name not in hidden for name in zoning.names])[zoning.zones])
    if values is not None:
        masks += [values >= asked["least"]] if "least" in asked else []
        masks += [values <= asked["most"]] if "most" in asked else []
        masks += [~np.isnan(values)] if asked.get("hides_missing") else []
    return masks


def _shades(
    voxels: VoxelModel,
    asked: Mapping[str, Any],
    values: Values | None,
    zoning: Zoning | None,
    numbers: Ints,
) -> Shades:
    if zoning:
        return Shades([*zoning.names], [*zoning.colours], zoning.zones[numbers])
    if values is None:
        return by_unit(voxels, numbers)
    is_tested = asked["colour_by"] in ("value", "deviation")
    size = metres_per_unit(voxels.crs) if asked["colour_by"] == "depth" else 1
    return by_value(
        values,
        numbers,
        size,
        in_decades=is_tested and voxels.field(asked["property"]).is_logarithmic,
    )


def _bend(voxels: VoxelModel, middle: Floats) -> Floats:
    """Fit Earth-centred coordinates to 1, x, y, z, xx, xy, yy, xz and yz, from the middle."""
    steps = np.stack(np.meshgrid(*[np.linspace(-1, 1, 5)] * 3), axis=3).reshape(-1, 3)
    x, y, z = (offsets := steps * (middle - voxels.grids[0].origin)).T
    terms = np.column_stack([np.ones(len(x)), x, y, z, x * x, x * y, y * y, x * z, y * z])
    sizes = np.abs(terms).max(axis=0)
    places = earth_centred(Placement(voxels.crs).to_geodetic(middle + offsets))
    return np.asarray(np.linalg.lstsq(terms / sizes, places)[0] / sizes[:, None])
