"""Tells ground models from other files, without loading what builds one."""

import re
from pathlib import Path

from geomodel.core.files import read_bytes

MANIFEST = "model.json"
"""The first member of the zip."""

_GEOLOGY = re.compile(rb"=\s*IFCGEOMODEL\s*\(|,'IfcGeomodel',")
_BUILT = re.compile(rb"=\s*IFC(BRIDGE|BUILDING|ROAD|RAILWAY|BEAM|COLUMN|PILE|SLAB|WALL)\s*\(")


def is_ground_model(path: Path) -> bool:
    """Whether a file starts as a saved model does, even if the rest is missing."""
    start = read_bytes(path, 64)
    return start.startswith(b"PK") and start[30:].startswith(MANIFEST.encode())


def holds_geology(start: bytes) -> bool:
    """Whether the start of an IFC file has a ground model, and nothing that is built."""
    return bool(_GEOLOGY.search(start)) and not _BUILT.search(start)
