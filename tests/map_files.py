"""Small overlays and orthophotos at the flat site."""

import io
import json
import zipfile

import numpy as np
import pyogrio.raw
import rasterio
import shapely

from tests.samples import EASTING, NORTHING

PIPE = shapely.LineString([(EASTING, NORTHING + 50), (EASTING + 100, NORTHING + 50)])


def geojson(*geometries, crs=None, **properties):
    features = [{"type": "Feature", "geometry": g, "properties": properties} for g in geometries]
    system = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", **system, "features": features})


def write_pipe(path, crs="EPSG:27700", shape=PIPE, name="Süd <b>", **options):
    values = [np.array([name], dtype=object), np.array([0.3])]
    shapes = np.array([shape.wkb], dtype=object)
    kind = {"geometry_type": shape.geom_type, "crs": crs}
    pyogrio.raw.write(path, shapes, values, ["name", "bore"], **kind, **options)
    return path


def zipped_pipe(folder, without=(), **options):
    write_pipe(folder / "pipes.shp", **options)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("__MACOSX/gis/._pipes.shp", "hidden")
        for path in sorted(folder.glob("pipes.???")):
            if path.suffix not in without:
                archive.write(path, f"gis/pipes{path.suffix.upper()}")
    return content.getvalue()


def orthophoto(folder, dtype="uint8", crs="EPSG:27700", **more):
    """200 m square around the site: red in the west and blue in the east."""
    bands = np.full((3, 100, 100), 1, dtype)
    bands[0, :, :50] = bands[2, :, 50:] = 250 if dtype == "uint8" else 4000
    corner = rasterio.Affine(2, 0, EASTING - 50, 0, -2, NORTHING + 150)
    with rasterio.open(
        path := folder / "Flight.tif", "w", "GTiff", 100, 100, 3, crs, corner, dtype, **more
    ) as file:
        file.write(bands)
    return path


def with_control_points(folder):
    point = rasterio.control.GroundControlPoint
    points = [point(y, x, EASTING + x, NORTHING - y) for x, y in [(0, 0), (9, 0), (0, 9)]]
    path = folder / "Scan.tif"
    rasterio.open(path, "w", "GTiff", 9, 9, 3, "EPSG:27700", dtype="uint8", gcps=points).close()
    return path
