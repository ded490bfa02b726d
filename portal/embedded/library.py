"""Finds the one shared library that holds GDAL, GEOS, SpatiaLite and SQLite."""

import ctypes
import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from geomodel.core.errors import BrokenInstallation

# One from each library. The wheel does not promise to export them.
_SYMBOLS = ("GDALVersionInfo", "GEOSversion", "spatialite_init_ex", "sqlite3_open_v2")


@cache
def wheel_folder() -> Path:
    spec = find_spec("pyogrio")
    if spec is None or spec.origin is None:
        raise unusable("pyogrio is not installed")
    return Path(spec.origin).parent


@cache
def library_path() -> str:
    """Load the library, show it its data files, and return its path."""
    folder = wheel_folder()
    path = next(folder.with_name("pyogrio.libs").glob("libgdal*.so*"), None)
    if path is None:
        raise unusable("the installed pyogrio does not bring its own GDAL")
    library = ctypes.CDLL(str(path))
    if lacking := [name for name in _SYMBOLS if not hasattr(library, name)]:
        raise unusable(f"{path.name} lacks {', '.join(lacking)}")
    # Set by call, since pyproj would follow the environment variables to the wrong proj.db.
    library.CPLSetConfigOption(b"GDAL_DATA", os.fsencode(folder / "gdal_data"))
    library.OSRSetPROJSearchPaths((ctypes.c_char_p * 2)(os.fsencode(folder / "proj_data"), None))
    return str(path)


def unusable(cause: str) -> BrokenInstallation:
    return BrokenInstallation(
        f"The built-in database cannot start: {cause}. It needs the pinned pyogrio wheel for "
        "Linux. Install that, or use PostGIS by setting LITHOSPAN_DATABASE_URL."
    )
