"""Writes the sample's files. It needs no Django."""

from pathlib import Path

import numpy as np
import shapely
from scipy.interpolate import RegularGridInterpolator

from geomodel.boreholes.reading import read_boreholes
from geomodel.ground.building import build_ground_model
from portal.sample.bridge import write_bridge
from portal.sample.building import write_building
from portal.sample.landscape import write_landscape
from portal.sample.valley import PLACEMENT, write_boreholes


def write_sample_files(folder: Path) -> list[Path]:
    """Write the boreholes, and the structures that stand on the ground modelled from them."""
    tables = write_boreholes(folder)
    model = build_ground_model(read_boreholes(tables, crs=PLACEMENT.crs))

    # Asked once for a grid, as each question to the model costs about as much as this one.
    axes = np.arange(-200.0, 221, 2), np.arange(-120.0, 121, 2)
    grid = np.stack(np.meshgrid(*axes, [0], indexing="ij"), axis=-1)
    levels = model.ground_levels(PLACEMENT.to_map(grid.reshape(-1, 3))[:, :2])
    surface = RegularGridInterpolator(axes, levels.reshape(grid.shape[:2]))

    def ground(x: float, y: float) -> float:
        return float(surface((x, y)))

    outline = shapely.force_3d(model.outline())
    extent = shapely.force_2d(shapely.transform(outline, PLACEMENT.from_map, include_z=True))
    models = [folder / f"{name}.ifc" for name in ("Alder Crossing", "Control house", "Landscape")]
    write_bridge(models[0], ground)
    write_building(models[1], ground)
    write_landscape(models[2], ground, extent)
    return [*tables, *models]
