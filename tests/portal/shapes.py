"""GeoJSON at the synthetic site."""

import numpy as np

from geomodel.core.crs import WGS84, reproject
from tests.ground_sites import on_map


def shape(kind, *points):
    degrees = reproject(np.array(on_map(*points)), "EPSG:27700", WGS84).tolist()
    nested = {"Point": degrees[0], "LineString": degrees, "Polygon": [[*degrees, degrees[0]]]}
    return {"type": kind, "coordinates": nested[kind]}


CAVE = {
    "name": "Cave",
    "kind": "void",
    "shape": "sphere",
    "centre": shape("Point", (30, 30)),
    "top_level": 49,
    "base_level": 45,
}
