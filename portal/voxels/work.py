"""Builds and exports voxels, in a job's child process."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from geomodel.core.report import Problem, Report
from geomodel.corridors.shapes import Corridor
from geomodel.ground.base import Ground
from geomodel.ground.storage import load_ground
from geomodel.voxels.building import voxelise
from geomodel.voxels.faces import voxels_within
from geomodel.voxels.model import VoxelModel
from geomodel.voxels.recipes import Recipe
from geomodel.voxels.storage import load_voxels, save_voxels
from geomodel.voxels.writing import write_voxels
from geomodel.voxels.zones import Zone, zone_voxels
from portal.jobs.workbench import Exported, Workbench, export_file

FOLDER = "voxels"


def build_voxels(
    bench: Workbench, ground_file: Path, recipe: Recipe, corridors: Sequence[Corridor]
) -> dict[str, Any]:
    """Return a summary of what was stored."""
    ground, report = load_ground(ground_file), Report()
    options = _possible(recipe, ground, report).options
    voxels = voxelise(ground, **options, corridors=corridors, progress=bench.progress)
    save_voxels(voxels, bench.folder / FOLDER)
    return _summary(voxels) | {"problems": [*map(asdict, (*report.problems, *voxels.problems))]}


def nothing(bench: Workbench) -> None:
    """The work of a project that has no ground, or wants no voxels."""


def export_voxels(
    bench: Workbench, folder: Path, form: str, zones: Sequence[Zone], corridor: Corridor | None
) -> Exported:
    voxels = load_voxels(folder)
    voxels = voxels.only(voxels_within(voxels, corridor)) if corridor else voxels
    zoning = zone_voxels(voxels, zones) if zones else None

    def write(path: Path) -> Sequence[Problem]:
        write_voxels(voxels, path, zoning=zoning)
        return zoning.problems if zoning else ()

    return export_file(bench, f"voxels.{form}", write, "voxels-csv" * (form == "csv"))


def _possible(recipe: Recipe, ground: Ground, report: Report) -> Recipe:
    """A unit or a mass may have gone since it was named, and that must not stop a rebuild."""
    names = {None, *(name for mass, _ in ground.solids for name in (mass.unit, mass.name, mass.id))}
    for gone in {recipe.only, *recipe.cells} - names:
        report.warn("voxels", f"The ground has no '{gone}' any more, so that setting is ignored.")
    cells = {name: cell for name, cell in recipe.cells.items() if name in names}
    return replace(recipe, only=recipe.only if recipe.only in names else None, cells=cells)


def _summary(voxels: VoxelModel) -> dict[str, Any]:
    coarse, volumes = voxels.grids[0], voxels.volumes()
    return {
        "count": len(voxels),
        "crs": voxels.crs,
        "low": coarse.origin.tolist(),
        "high": (coarse.origin + coarse.cell * coarse.is_filled.shape).tolist(),
        "largest_cell": coarse.cell.tolist(),
        "smallest_cell": np.min([grid.cell for grid in voxels.grids], axis=0).tolist(),
        "units": [
            {"unit": u.code, "colour": u.colour, "volume_m3": volumes[u.code]}
            for u in voxels.legend
        ],
        "inclusions": [each.code for each in voxels.inclusions],
        "properties": [
            {"name": f.name, "title": f.label, "unit": f.unit, "tests": f.tests}
            for f in voxels.fields
        ],
    }
