"""A pit's mesh, with what a solver needs to know of its parts."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats, Ints
from geomodel.core.profiles import Section, moments_of
from geomodel.core.report import Problem, counted
from geomodel.core.volume_mesh import Cells


@dataclass(frozen=True, slots=True)
class MeshPart:
    """A stratum, or members that are alike. What the boreholes do not give is None.

    A shell has a `thickness_m`, a beam a `section`, and a bar an `area_m2`. A section that
    `lies_flat` is turned a quarter, as a waler's is.
    """

    name: str
    material: str = ""
    density_kg_m3: float | None = None
    modulus_mpa: float | None = None
    poissons_ratio: float | None = None
    cohesion_kpa: float | None = None
    friction_angle_deg: float | None = None
    shear_strength_kpa: float | None = None
    permeability_m_s: float | None = None
    thickness_m: float | None = None
    area_m2: float | None = None
    section: Section | None = None
    is_embedded: bool = False
    lies_flat: bool = False

    @property
    def moments(self) -> tuple[float, float, float]:
        """A beam's second moments about its level and upright axes, and its torsion constant."""
        first, second, torsion = moments_of(self.section) if self.section else (0, 0, 0)
        return (second, first, torsion) if self.lies_flat else (first, second, torsion)


@dataclass(frozen=True, slots=True)
class Quality:
    """Of the tetrahedra, from 0 for a flat one to 1 for a regular one. Slivers are under 0.02."""

    least: float
    median: float
    sliver_share: float


@dataclass(frozen=True, slots=True, eq=False)
class PitMesh:
    """`points` are in map metres. The first of the `parts` are the ground's `units`, in order.

    `cells` has "solid", and any of "shell", "beam" and "bar". A solid's stage is the one that digs
    it, or 0; a member's is the one after which it goes in. `boundaries` has the nodes of the
    "base" and the "sides". `volumes` has each unit's in the mesh and in the model.
    """

    name: str
    points: Floats
    cells: Mapping[str, Cells]
    parts: tuple[MeshPart, ...]
    units: tuple[str, ...]
    boundaries: Mapping[str, Ints]
    quality: Quality
    volumes: Mapping[str, tuple[float, float]]
    origin: tuple[float, float, float]
    problems: tuple[Problem, ...] = ()

    @property
    def cell_data(self) -> dict[str, Ints]:
        """For all cells in turn: "part", "stage", and "unit", which is -1 for a support."""
        parts = np.concatenate([each.parts for each in self.cells.values()])
        stages = np.concatenate([each.stages for each in self.cells.values()])
        return {
            "unit": np.where(parts < len(self.units), parts, -1),
            "stage": stages,
            "part": parts,
        }

    @property
    def point_data(self) -> dict[str, Ints]:
        """For each boundary, 1 at its nodes and 0 at the others."""
        return {
            n: np.bincount(own, minlength=len(self.points)) for n, own in self.boundaries.items()
        }

    @property
    def summary(self) -> str:
        count = counted(len(self.cells["solid"].nodes), "tetrahedron", "tetrahedra")
        return (
            f"It has {count}. Their quality is {self.quality.median:.2f} at the median, and "
            f"{self.quality.sliver_share:.2%} are slivers."
        )
