"""Gmsh's format 4.1. Each part in each stage is an entity, and a physical group."""

from collections.abc import Sequence
from pathlib import Path
from typing import IO

import numpy as np

from geomodel.core.arrays import Ints
from geomodel.excavation.mesh.model import PitMesh
from geomodel.excavation.mesh.text import write_table

_TYPES = {(3, 4): 4, (3, 10): 11, (2, 3): 2, (2, 6): 9, (1, 2): 1, (1, 3): 8}
_DIMENSIONS = {"solid": 3, "shell": 2, "beam": 1, "bar": 1}
_TEN_NODES = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]

_Group = tuple[int, str, Ints]
"""A dimension, a name, and the nodes of its cells."""


def write_gmsh(mesh: PitMesh, names: Sequence[str], path: Path) -> None:
    groups, order, first = list[_Group](), [], 0
    for shape, cells in mesh.cells.items():
        keys = cells.parts * (base := int(cells.stages.max()) + 1) + cells.stages
        for key in np.unique(keys).tolist():
            rows, (part, stage) = np.flatnonzero(keys == key), divmod(key, base)
            dug = f"_DIG_{stage}" if stage and shape == "solid" else ""
            groups.append((_DIMENSIONS[shape], names[part] + dug, cells.nodes[rows]))
            order.append(first + rows)
        first += len(keys)
    with path.open("w", encoding="ascii") as file:
        _write_entities(file, mesh, groups)
        count = len(mesh.points)
        file.write(f"$Nodes\n1 {count} 1 {count}\n3 1 0 {count}\n")
        write_table(file, "%d", np.arange(1, count + 1))
        write_table(file, "%.6f %.6f %.6f", mesh.points)
        file.write(f"$EndNodes\n$Elements\n{len(groups)} {first} 1 {first}\n")
        first = 1
        for tag, (dimension, _, nodes) in enumerate(groups, start=1):
            count, corners = nodes.shape
            file.write(f"{dimension} {tag} {_TYPES[dimension, corners]} {count}\n")
            own = nodes[:, _TEN_NODES] if corners == len(_TEN_NODES) else nodes
            rows = np.column_stack([np.arange(first, first + count), own + 1])
            write_table(file, "%d" + " %d" * corners, rows)
            first += count
        file.write("$EndElements\n")
        for name, values in mesh.cell_data.items():
            _write_data(file, "ElementData", name, values[np.concatenate(order)])
        for name, values in mesh.point_data.items():
            _write_data(file, "NodeData", name, values)


def _write_entities(file: IO[str], mesh: PitMesh, groups: Sequence[_Group]) -> None:
    tagged = sorted((dimension, tag, name) for tag, (dimension, name, _) in enumerate(groups, 1))
    file.write(f"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n{len(groups)}\n")
    file.writelines(f'{dimension} {tag} "{name}"\n' for dimension, tag, name in tagged)
    counts = np.bincount([dimension for dimension, *_ in tagged]).tolist()
    file.write(f"$EndPhysicalNames\n$Entities\n{' '.join(map(str, counts))}\n")
    box = " ".join(f"{each:.6f}" for each in (*mesh.points.min(axis=0), *mesh.points.max(axis=0)))
    file.writelines(f"{tag} {box} 1 {tag} 0\n" for _, tag, _ in tagged)
    file.write("$EndEntities\n")


def _write_data(file: IO[str], section: str, name: str, values: Ints) -> None:
    file.write(f'${section}\n1\n"{name}"\n1\n0\n3\n0\n1\n{len(values)}\n')
    write_table(file, "%d %d", np.column_stack([np.arange(1, len(values) + 1), values]))
    file.write(f"$End{section}\n")
