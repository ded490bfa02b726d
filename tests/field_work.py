"""What a tablet sends."""

import io
import itertools
from uuid import UUID

import numpy as np
from PIL import Image

from tests.samples import EASTING, NORTHING

_numbers = itertools.count(1)


def new_id():
    return str(UUID(int=next(_numbers)))


def change(log, values, *replaces):
    key = new_id()
    return {"id": key, "log": log, "at": UUID(key).int, "values": values, "replaces": [*replaces]}


def entry(kind, key=None, **values):
    key = key or new_id()
    return {f"{key}/{name}": value for name, value in {"kind": kind, **values}.items()}


def whole_hole(name="F1", east=20):
    position = {"source": "typed", "crs": "EPSG:27700", "x": EASTING + east, "y": NORTHING + 30}
    header = {"name": name, "position": position, "ground_level": 50, "is_finished": True}
    return header | entry("layer", top=0, base=2, unit="CLAY", text="Firm CLAY")


def photo(form="JPEG", side=900):
    """Noise, which takes several pieces to send."""
    pixels = np.random.default_rng(0).integers(0, 256, (side, side, 3), dtype=np.uint8)
    Image.fromarray(pixels).save(content := io.BytesIO(), form)
    return content.getvalue()
