"""National datum and geoid grids, which an administrator puts in the folder LITHOSPAN_GRIDS."""

import os
from functools import cache
from pathlib import Path

import pyproj
from pyproj.exceptions import ProjError

from geomodel.core.errors import InvalidOption

_GEOID = (
    "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad "
    '+step +proj=vgridshift +grids="{}" +multiplier=1'
)


@cache
def grid_folder() -> Path | None:
    """Return the folder, if one is set, having told PROJ to look for datum grids in it."""
    if not (name := os.environ.get("LITHOSPAN_GRIDS", "").strip()):
        return None
    if not (folder := Path(name).resolve()).is_dir():
        raise InvalidOption(
            f"LITHOSPAN_GRIDS is '{name}', which is no folder. Mend it, or unset it."
        )
    pyproj.datadir.append_data_dir(folder)
    return folder


@cache
def national_geoids() -> dict[str, pyproj.Transformer]:
    """Return, by file name, what adds each geoid to a level. Outside its grid it gives infinity."""
    folder, found = grid_folder(), {}
    for path in sorted(folder.glob("geoid/*")) if folder else ():
        if path.suffix.lower() in (".tif", ".tiff", ".gtx"):
            try:
                found[path.name] = pyproj.Transformer.from_pipeline(_GEOID.format(path))
            except ProjError:
                raise InvalidOption(
                    f"{path}: PROJ cannot read this as a geoid grid. Replace it, or remove it."
                ) from None
    return found
