"""Abaqus input, in metres, kilonewtons, tonnes and seconds. It has a model, and no steps."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO

import numpy as np

from geomodel.core.arrays import Ints
from geomodel.core.profiles import area_of
from geomodel.excavation.mesh.model import MeshPart, PitMesh
from geomodel.excavation.mesh.text import write_table

_TYPES = {
    ("solid", 4): "C3D4",
    ("solid", 10): "C3D10",
    ("shell", 3): "S3",
    ("shell", 6): "STRI65",
    ("beam", 2): "B31",
    ("beam", 3): "B32",
    ("bar", 2): "T3D2",
}
_PER_LINE = 16


def write_abaqus(mesh: PitMesh, names: Sequence[str], path: Path) -> None:
    blocks = mesh.cells.values()
    parts, stages = mesh.cell_data["part"], mesh.cell_data["stage"]
    is_soil = parts < len(mesh.units)
    with path.open("w", encoding="ascii") as file:
        file.write("*HEADING\nAn excavation from Lithospan, in m, kN, t and s\n*NODE\n")
        numbers = np.arange(1, len(mesh.points) + 1)
        write_table(file, "%d, %.6f, %.6f, %.6f", np.column_stack([numbers, mesh.points]))
        first = 1
        for cells in blocks:
            count, corners = cells.nodes.shape
            # Abaqus has a beam's middle node between its ends.
            nodes = (
                cells.nodes[:, [0, 2, 1]] if (cells.shape, corners) == ("beam", 3) else cells.nodes
            )
            file.write(f"*ELEMENT, TYPE={_TYPES[cells.shape, corners]}\n")
            rows = np.column_stack([np.arange(first, first + count), nodes + 1])
            write_table(file, ", ".join(["%d"] * (corners + 1)), rows)
            first += count
        for name, nodes in mesh.boundaries.items():
            _write_set(file, "NSET", name.upper(), nodes)
        _write_set(file, "ELSET", "GROUND", np.flatnonzero(is_soil))
        for number, name in enumerate(names):
            _write_set(file, "ELSET", name, np.flatnonzero(parts == number))
        for stage in np.unique(stages).tolist():
            _write_set(
                file,
                "ELSET",
                f"DIG_{stage}",
                np.flatnonzero(is_soil & (stages == stage) & (stage > 0)),
            )
            _write_set(
                file, "ELSET", f"INSTALL_{stage}", np.flatnonzero(~is_soil & (stages == stage))
            )
        for number in np.unique(parts).tolist():
            file.writelines(f"{line}\n" for line in _section(mesh.parts[number], names[number]))


def _write_set(file: IO[str], keyword: str, name: str, rows: Ints) -> None:
    if len(rows):
        file.write(f"*{keyword}, {keyword}={name}\n")
        full = len(rows) // _PER_LINE * _PER_LINE
        for block in (rows[:full].reshape(-1, _PER_LINE), rows[None, full:]):
            write_table(file, ", ".join(["%d"] * block.shape[1]), block[: block.size] + 1)


def _section(part: MeshPart, name: str) -> Iterator[str]:
    modulus, ratio = 1000 * (part.modulus_mpa or 0), part.poissons_ratio
    tonnes = (part.density_kg_m3 or 0) / 1000
    if part.section and ratio is not None:
        about_level, about_upright, torsion = part.moments
        yield f"*BEAM GENERAL SECTION, ELSET={name}, SECTION=GENERAL, DENSITY={tonnes:g}"
        yield f"{area_of(part.section):g}, {about_upright:g}, 0, {about_level:g}, {torsion:g}"
        yield "0, 0, -1"
        yield f"{modulus:g}, {modulus / 2 / (1 + ratio):g}"
        return
    kind = "SHELL" if part.thickness_m else "SOLID"
    yield f"*{kind} SECTION, ELSET={name}, MATERIAL={name}"
    if size := part.thickness_m or part.area_m2:
        yield f"{size:g}"
    if part.is_embedded:
        yield f"*EMBEDDED ELEMENT, HOST ELSET=GROUND\n{name}"
    yield f"*MATERIAL, NAME={name}"
    yield f"*DENSITY\n{tonnes:g}" if tonnes else "** No test gives its density."
    is_elastic = modulus and ratio is not None
    yield f"*ELASTIC\n{modulus:g}, {ratio:g}" if is_elastic else "** Add its elastic constants."
