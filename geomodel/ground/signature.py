"""Tells a saved ground model from other files, without loading what builds one."""

from pathlib import Path

from geomodel.core.files import read_bytes

MANIFEST = "model.json"
"""The first member of the zip."""


def is_ground_model(path: Path) -> bool:
    """Whether a file starts as a saved model does, even if the rest is missing."""
    start = read_bytes(path, 64)
    return start.startswith(b"PK") and start[30:].startswith(MANIFEST.encode())
