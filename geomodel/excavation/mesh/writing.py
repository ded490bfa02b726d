"""Writes a mesh in the format that its name asks for, and its materials beside it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from geomodel.core.errors import InvalidOption
from geomodel.core.files import AnyPath, staged
from geomodel.core.profiles import area_of
from geomodel.core.report import Problem, some_of
from geomodel.excavation.mesh.abaqus import write_abaqus
from geomodel.excavation.mesh.gmsh import write_gmsh
from geomodel.excavation.mesh.model import MeshPart, PitMesh
from geomodel.excavation.mesh.text import set_names
from geomodel.formats.vtk import write_unstructured
from geomodel.tables.writing import Cell, write_rows

_VTK_TYPES = {4: 10, 10: 24, 6: 22, 2: 3}
_TRIANGLE, _CURVED_LINE = 5, 21
_COLUMNS = {
    "Material": "material",
    "Density (kg/m3)": "density_kg_m3",
    "Young's modulus (MPa)": "modulus_mpa",
    "Poisson's ratio": "poissons_ratio",
    "Cohesion (kPa)": "cohesion_kpa",
    "Friction angle (deg)": "friction_angle_deg",
    "Shear strength (kPa)": "shear_strength_kpa",
    "Permeability (m/s)": "permeability_m_s",
    "Thickness (m)": "thickness_m",
    "Area (m2)": "area_m2",
}
_MOMENTS = ("I about the level axis (m4)", "I about the upright axis (m4)", "J (m4)")


def _write_vtu(mesh: PitMesh, names: Sequence[str], path: Path) -> None:
    blocks = mesh.cells.values()
    counts, corners = zip(*(each.nodes.shape for each in blocks), strict=True)
    types = [
        _VTK_TYPES.get(n, _TRIANGLE if each.shape == "shell" else _CURVED_LINE)
        for each, n in zip(blocks, corners, strict=True)
    ]
    cells = {
        "connectivity": np.concatenate([each.nodes.ravel() for each in blocks]).astype(np.int32),
        "offsets": np.repeat(corners, counts).cumsum(dtype=np.int32),
        "types": np.repeat(types, counts).astype(np.uint8),
    }
    codes = {f"unit {unit}": number for number, unit in enumerate(mesh.units)}
    codes |= {f"part {name}": number for number, name in enumerate(names)}
    data, marks = (
        {k: v.astype(np.int16) for k, v in d.items()} for d in (mesh.cell_data, mesh.point_data)
    )
    write_unstructured(path, mesh.points, cells, data, codes, marks)


_WRITERS = {".vtu": _write_vtu, ".msh": write_gmsh, ".inp": write_abaqus}


def check_mesh_path(path: AnyPath) -> None:
    if Path(path).suffix.lower() not in _WRITERS:
        raise InvalidOption(f"{path}: the name of a mesh must end in {' or '.join(_WRITERS)}.")


def write_mesh(mesh: PitMesh, path: AnyPath, *, local: bool = False) -> list[Problem]:
    """Write a .vtu, a .msh or an .inp, and NAME_materials.csv. `local` puts the pit at 0, 0, 0."""
    check_mesh_path(path)
    if local:
        mesh = replace(mesh, points=mesh.points - mesh.origin)
    count = len(mesh.units)
    names = set_names(f"unit {p.name}" if n < count else p.name for n, p in enumerate(mesh.parts))
    rows = [_row(n, names[n], mesh.parts[n]) for n in np.unique(mesh.cell_data["part"]).tolist()]
    with staged(Path(path)) as draft:
        _WRITERS[draft.suffix.lower()](mesh, names, draft)
        headings = ["Part", "Set", "Name", *_COLUMNS, *_MOMENTS]
        write_rows(draft.with_name(f"{draft.stem}_materials.csv"), headings, rows)
    untested = [
        part.name
        for part in mesh.parts[:count]
        if part.name in mesh.volumes
        and None in (part.modulus_mpa, part.poissons_ratio, part.density_kg_m3)
    ]
    words = "No test gives its density, modulus or Poisson's ratio. Fill those in before solving."
    return [Problem("warning", some_of(untested), words)] if untested else []


def _row(number: int, name: str, part: MeshPart) -> dict[str, Cell]:
    row: dict[str, Cell] = {"Part": number, "Set": name, "Name": part.name}
    values = {heading: getattr(part, field) for heading, field in _COLUMNS.items()}
    if part.section:
        values |= {
            "Area (m2)": area_of(part.section),
            **dict(zip(_MOMENTS, part.moments, strict=True)),
        }
    return {
        **row,
        **{k: float(f"{v:.6g}") if isinstance(v, float) else v for k, v in values.items()},
    }
