"""The dimensions that several kinds share. Each gives its section and its material."""

from typing import Self

from pydantic import model_validator

from geomodel.core.profiles import HSection, Rectangle, Section, Tube
from geomodel.excavation.materials import Concrete, Steel
from geomodel.excavation.parameters import Definition, number, refusal


class OfConcrete(Definition):
    width: float = number(0.8, 0.2, 5)
    height: float = number(0.8, 0.2, 5)
    material: Concrete = "C30/37"

    @property
    def section(self) -> Section:
        return Rectangle(self.width, self.height)


class OfTube(Definition):
    diameter: float = number(0.609, 0.1, 2.5)
    thickness: float = number(0.016, 0.003, 0.045)
    material: Steel = "S355"

    @property
    def section(self) -> Section:
        return Tube(self.diameter, self.thickness)


class OfHSection(Definition):
    """`web` and `flange` are thicknesses."""

    section_depth: float = number(0.4, 0.1, 1.2)
    flange_width: float = number(0.4, 0.08, 0.8)
    web: float = number(0.013, 0.004, 0.06)
    flange: float = number(0.021, 0.005, 0.12)
    material: Steel = "S355"

    @property
    def section(self) -> HSection:
        return HSection(self.section_depth, self.flange_width, self.web, self.flange)

    @model_validator(mode="after")
    def _has_a_web(self) -> Self:
        if 2 * self.flange >= self.section_depth:
            raise refusal("flange", "Two flanges so thick fill the whole depth of the section.")
        return self
