"""The ground model file: a zip of `model.json` and NumPy arrays. See docs/formats.md."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from geomodel.boreholes.records import Unit, as_json, hole_from_json
from geomodel.boreholes.statistics import Statistics
from geomodel.core.archives import MOST_UNPACKED_BYTES, check_archive
from geomodel.core.colour import Colour
from geomodel.core.errors import TruncatedFile, UnreadableFile, UnsupportedVersion, WrongKindOfFile
from geomodel.core.files import AnyPath, staged
from geomodel.core.mesh import Mesh
from geomodel.core.report import Problem
from geomodel.core.scene import Element, Part, Property, Scene
from geomodel.formats.geology import STRATUM
from geomodel.ground.base import Ground
from geomodel.ground.block import Block, Body
from geomodel.ground.evidence import Evidence
from geomodel.ground.imported import ImportedGround
from geomodel.ground.model import GroundModel
from geomodel.ground.plan import Plan
from geomodel.ground.scenes import paths_of
from geomodel.ground.scores import validation_from_json
from geomodel.ground.signature import MANIFEST, is_ground_model

FORMAT = "lithospan-ground-model"
VERSION = 2

_Json = dict[str, Any]

_HOLES = "holes.json"
_LISTS = ("holes", "unlogged")
_DOUBTS = ("margins", "water")


def save_ground_model(model: Ground, path: AnyPath) -> None:
    """Write a model as one file."""
    evidence = model.evidence
    shapes, arrays = (
        _of_block(model.block) if isinstance(model, GroundModel) else _of_solids(model.scene())
    )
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
        **shapes,
        "materials": evidence.materials,
        "statistics": [*map(asdict, evidence.statistics)],
        "validation": asdict(model.validation),
        "problems": [*map(asdict, model.problems)],
    }
    arrays |= {n: array for n in _DOUBTS if (array := getattr(evidence, n)) is not None}
    holes = {name: [*map(as_json, getattr(evidence, name))] for name in _LISTS}
    with (
        staged(Path(path)) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr(MANIFEST, json.dumps(manifest))
        archive.writestr(_HOLES, json.dumps(holes))
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, array)


def _of_block(block: Block) -> tuple[_Json, _Json]:
    inclusions = [
        {"unit": b.unit, "kind": b.kind, "host": b.host, "holes": b.holes, "prisms": len(b.tops)}
        for b in block.inclusions
    ]
    plan = block.plan
    arrays = {"points": plan.points, "triangles": plan.triangles, "levels": block.levels}
    for name in ("triangles", "tops", "bases") if block.inclusions else ():
        arrays[f"prism_{name}"] = np.concatenate([getattr(b, name) for b in block.inclusions])
    return {"beds": block.beds, "inclusions": inclusions}, arrays


def _of_solids(scene: Scene) -> tuple[_Json, _Json]:
    solids = [
        {
            "id": each.id,
            "name": each.name,
            **each.attributes,
            "faces": len(each.mesh.faces),
            "properties": [*map(asdict, each.properties)],
        }
        for each in scene.elements
    ]
    mesh = Mesh.joined([each.mesh for each in scene.elements])
    return {"solids": solids}, {"vertices": mesh.vertices, "faces": mesh.faces}


def load_ground_model(path: AnyPath) -> GroundModel:
    """Read a model that was built from boreholes. `read_ground` takes imported geology too."""
    if not isinstance(model := load_ground(path), GroundModel):
        raise WrongKindOfFile(f"{Path(path).name}: this is imported geology. Use read_ground.")
    return model


def load_ground(path: AnyPath) -> Ground:
    file = Path(path)
    if not is_ground_model(file):
        raise WrongKindOfFile(
            f"{file.name}: this is not a ground model. Make one with 'lithospan model'."
        )
    try:
        with zipfile.ZipFile(file) as archive:
            check_archive(archive, file.name, MOST_UNPACKED_BYTES)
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


def _model(manifest: _Json, archive: zipfile.ZipFile) -> Ground:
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
    holes = json.loads(archive.read(_HOLES)) if manifest["version"] > 1 else {}
    logged, unlogged = (tuple(map(hole_from_json, holes.get(name, ()))) for name in _LISTS)
    evidence = Evidence(
        logged,
        tuple(Statistics(**each) for each in manifest.get("statistics", ())),
        arrays.get("margins"),
        arrays.get("water"),
        manifest.get("materials", {}),
        unlogged,
    )
    problems = tuple(Problem(**problem) for problem in manifest["problems"])
    if "solids" in manifest:
        elements = (*_elements(manifest["solids"], arrays, legend),)
        return ImportedGround(manifest["crs"], legend, elements, evidence, problems)
    return GroundModel(
        manifest["crs"],
        manifest["method"],
        manifest.get("weights", {manifest["method"]: 1.0}),
        legend,
        validation_from_json(manifest["validation"]),
        _block(manifest, arrays, legend),
        evidence,
        problems,
    )


def _block(manifest: _Json, arrays: _Json, legend: Sequence[Unit]) -> Block:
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
    return Block(Plan(points, triangles), levels, beds, tuple(inclusions))


def _elements(solids: list[_Json], arrays: _Json, legend: Sequence[Unit]) -> Iterator[Element]:
    paths, start = paths_of(legend, legend), 0
    colours = {unit.code: Colour.from_hex(unit.colour) for unit in legend}
    for each in solids:
        faces, unit = arrays["faces"][start : (start := start + each["faces"])], each["unit"]
        part = Part(Mesh(arrays["vertices"], faces).compacted(), colours[unit])
        attributes = {"unit": unit, "kind": each["kind"]}
        properties = tuple(Property(**values) for values in each["properties"])
        yield Element(
            each["id"], STRATUM, each["name"], (part,), paths[unit], attributes, properties
        )
