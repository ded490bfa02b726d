"""The ground model file: a zip of `model.json` and NumPy arrays. See docs/formats.md."""

import io
import json
import zipfile
import zlib
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from geomodel.boreholes.records import Unit, as_json, hole_from_json
from geomodel.boreholes.statistics import Statistics
from geomodel.core.errors import TruncatedFile, UnreadableFile, UnsupportedVersion, WrongKindOfFile
from geomodel.core.files import AnyPath, staged
from geomodel.core.report import Problem
from geomodel.ground.block import Block, Body
from geomodel.ground.evidence import Evidence
from geomodel.ground.model import GroundModel
from geomodel.ground.plan import Plan
from geomodel.ground.scores import validation_from_json
from geomodel.ground.signature import MANIFEST, is_ground_model

FORMAT = "lithospan-ground-model"
VERSION = 2

_HOLES = "holes.json"
_DOUBTS = ("margins", "water")


def save_ground_model(model: GroundModel, path: AnyPath) -> None:
    """Write a model as one file."""
    block, evidence = model.block, model.evidence
    manifest = {
        "format": FORMAT,
        "version": VERSION,
        "crs": model.crs,
        "method": model.method,
        "weights": model.weights,
        "units": [
            {
                "name": u.code,
                "colour": u.colour,
                "title": u.name,
                "kind": u.kind,
                "parent": u.parent,
            }
            for u in model.legend
        ],
        "beds": block.beds,
        "inclusions": [
            {
                "unit": b.unit,
                "kind": b.kind,
                "host": b.host,
                "holes": b.holes,
                "prisms": len(b.tops),
            }
            for b in block.inclusions
        ],
        "materials": evidence.materials,
        "statistics": [*map(asdict, evidence.statistics)],
        "validation": asdict(model.validation),
        "problems": [*map(asdict, model.problems)],
    }
    arrays = {
        "points": block.plan.points,
        "triangles": block.plan.triangles,
        "levels": block.levels,
    }
    arrays |= {n: array for n in _DOUBTS if (array := getattr(evidence, n)) is not None}
    for name in ("triangles", "tops", "bases") if block.inclusions else ():
        arrays[f"prism_{name}"] = np.concatenate([getattr(b, name) for b in block.inclusions])
    with (
        staged(Path(path)) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr(MANIFEST, json.dumps(manifest))
        archive.writestr(_HOLES, json.dumps([*map(as_json, evidence.holes)]))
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
    except (LookupError, TypeError, ValueError) as error:
        raise UnreadableFile(
            f"{file.name}: the model is damaged ({error}). Build it again."
        ) from None


def _model(manifest: dict[str, Any], archive: zipfile.ZipFile) -> GroundModel:
    """What version 1 lacks has a default."""
    arrays = {
        name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
        for name in archive.namelist()
        if name.endswith(".npy")
    }
    legend = tuple(
        Unit(u["name"], u.get("title", ""), u["colour"], u.get("kind", ""), u.get("parent", ""))
        for u in manifest["units"]
    )
    beds = tuple(manifest.get("beds", [unit.code for unit in legend]))
    points, triangles, levels = arrays["points"], arrays["triangles"], arrays["levels"]
    if levels.shape != (len(beds) + 1, len(points)) or triangles.max() >= len(points):
        raise ValueError("its arrays do not fit each other")
    inclusions, start = [], 0
    for each in manifest.get("inclusions", ()):
        own = slice(start, start := start + each["prisms"])
        prisms = [arrays[f"prism_{name}"][own] for name in ("triangles", "tops", "bases")]
        cut = {"host": each["host"], "holes": tuple(each["holes"])}
        inclusions.append(Body(each["unit"], each["kind"], *prisms, **cut))
    holes = json.loads(archive.read(_HOLES)) if manifest["version"] > 1 else ()
    return GroundModel(
        manifest["crs"],
        manifest["method"],
        manifest.get("weights", {manifest["method"]: 1.0}),
        legend,
        validation_from_json(manifest["validation"]),
        Block(Plan(points, triangles), levels, beds, tuple(inclusions)),
        Evidence(
            tuple(map(hole_from_json, holes)),
            tuple(Statistics(**each) for each in manifest.get("statistics", ())),
            arrays.get("margins"),
            arrays.get("water"),
            manifest.get("materials", {}),
        ),
        tuple(Problem(**problem) for problem in manifest["problems"]),
    )
