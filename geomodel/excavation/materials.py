"""What members are made of. Concrete follows EN 1992-1-1, table 3.1, and steel EN 1993-1-1."""

from dataclasses import dataclass
from typing import Literal

Concrete = Literal["C25/30", "C30/37", "C35/45", "C40/50", "C45/55", "C50/60"]
Steel = Literal["S235", "S275", "S355", "S460"]
Tendon = Literal["Y1860", "B500"]


@dataclass(frozen=True, slots=True)
class Material:
    name: str
    group: str
    colour: str
    density_kg_m3: float
    modulus_mpa: float
    poissons_ratio: float


_CONCRETE_GPA = {"C25/30": 31, "C30/37": 33, "C35/45": 34, "C40/50": 35, "C45/55": 36, "C50/60": 37}
_STEEL_GPA = {"S235": 210, "S275": 210, "S355": 210, "S460": 210, "Y1860": 195, "B500": 200}

GROUT = Material("Grout", "grout", "#e3d9b8", 2000, 20_000, 0.2)
SOIL_CEMENT = Material("Soil-cement", "soil-cement", "#b5a78f", 1900, 300, 0.3)
MATERIALS = {
    **{n: Material(n, "concrete", "#c4c6c8", 2500, 1e3 * e, 0.2) for n, e in _CONCRETE_GPA.items()},
    **{n: Material(n, "steel", "#c2502f", 7850, 1e3 * e, 0.3) for n, e in _STEEL_GPA.items()},
}
