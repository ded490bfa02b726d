"""The ground model file: a zip of `model.json` and NumPy arrays. See docs/formats.md."""

import io
import json
import zipfile
import zlib
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from geomodel.core.errors import TruncatedFile, UnreadableFile, UnsupportedVersion, WrongKindOfFile
from geomodel.core.files import AnyPath, staged
from geomodel.core.report import Problem
from geomodel.ground.model import GroundModel
from geomodel.ground.plan import Plan
from geomodel.ground.signature import MANIFEST, is_ground_model
from geomodel.ground.validation import Validation

FORMAT = "lithospan-ground-model"
VERSION = 1


def save_ground_model(model: GroundModel, path: AnyPath) -> None:
    """Write a model as one file."""
    manifest = {
        "format": FORMAT,
        "version": VERSION,
        "crs": model.crs,
        "method": model.method,
        "units": [{"name": name, "colour": colour} for name, colour in model.colours.items()],
        "validation": asdict(model.validation),
        "problems": [asdict(problem) for problem in model.problems],
    }
    plan = model._plan
    arrays = {"points": plan.points, "triangles": plan.triangles, "levels": model._levels}
    with staged(Path(path)) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, array)


def load_ground_model(path: AnyPath) -> GroundModel:
    """Read a file that `save_ground_model` or `lithospan model` wrote."""
    file = Path(path)
    if not is_ground_model(file):
        raise WrongKindOfFile(
            f"{file.name}: this is not a ground model. Make one with 'lithospan model'."
        )
    try:
        with zipfile.ZipFile(file) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            if manifest["version"] > VERSION:
                raise UnsupportedVersion(
                    f"{file.name}: a newer Lithospan wrote this model (format "
                    f"{manifest['version']}; this one reads up to {VERSION}). Upgrade to open it."
                )
            return _model(manifest, archive)
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise TruncatedFile(
            f"{file.name}: the file is cut off or damaged. Copy it again."
        ) from None
    except (KeyError, TypeError, ValueError) as error:
        raise UnreadableFile(
            f"{file.name}: the model is damaged ({error}). Build it again."
        ) from None


def _model(manifest: dict[str, Any], archive: zipfile.ZipFile) -> GroundModel:
    points, triangles, levels = (
        np.load(io.BytesIO(archive.read(f"{name}.npy")), allow_pickle=False)
        for name in ("points", "triangles", "levels")
    )
    if levels.shape != (len(manifest["units"]) + 1, len(points)) or triangles.max() >= len(points):
        raise ValueError("its arrays do not fit each other")
    return GroundModel(
        manifest["crs"],
        manifest["method"],
        {unit["name"]: unit["colour"] for unit in manifest["units"]},
        Validation(**manifest["validation"]),
        Plan(points, triangles),
        levels,
        tuple(Problem(**problem) for problem in manifest["problems"]),
    )
