"""Cross-sections of members, and their constants. x is across, and y is up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.polygons import signed_area

Outline = Sequence[tuple[float, float]]


@dataclass(frozen=True, slots=True)
class Rectangle:
    width: float
    height: float


@dataclass(frozen=True, slots=True)
class Tube:
    diameter: float
    wall: float


@dataclass(frozen=True, slots=True)
class HSection:
    """Its web stands along y. `web` and `flange` are thicknesses."""

    depth: float
    width: float
    web: float
    flange: float


Section = Rectangle | Tube | HSection
Profile = Section | Outline | float
"""A number is the radius of a circle. An outline runs counter-clockwise."""


def rings_of(profile: Profile, sides: int = 16) -> list[Floats]:
    """Return the outline, counter-clockwise, and any hole, clockwise."""
    angles = np.linspace(0, 2 * np.pi, sides, endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    match profile:
        case int() | float():
            return [profile * circle]
        case Tube(diameter, wall):
            return [diameter / 2 * circle, (diameter / 2 - wall) * circle[::-1]]
        case Rectangle(width, height):
            return [np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [width / 2, height / 2]]
        case HSection(depth, width, web, flange):
            inside = depth - 2 * flange
            lower = np.array([[width, -depth], [width, -inside], [web, -inside]])
            right = np.vstack([lower, lower[::-1] * [1, -1]])
            return [np.vstack([right, -right]) / 2]
    return [np.array(profile, dtype=np.float64)]


def area_of(profile: Profile) -> float:
    """That of the true shape, without facets."""
    if isinstance(profile, int | float):
        return math.pi * profile**2
    if isinstance(profile, Tube):
        return math.pi * profile.wall * (profile.diameter - profile.wall)
    return signed_area(rings_of(profile)[0])


def moments_of(section: Section) -> tuple[float, float, float]:
    """Return the second moments about x and about y, and Saint-Venant's torsion constant."""
    match section:
        case Tube(diameter, wall):
            moment = math.pi * (diameter**4 - (diameter - 2 * wall) ** 4) / 64
            return moment, moment, 2 * moment
        case Rectangle(width, height):
            thin, wide = sorted((width, height))
            torsion = wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12))
            return width * height**3 / 12, height * width**3 / 12, torsion
        case HSection(depth, width, web, flange):
            inside = depth - 2 * flange
            return (
                (width * depth**3 - (width - web) * inside**3) / 12,
                (2 * flange * width**3 + inside * web**3) / 12,
                (2 * width * flange**3 + inside * web**3) / 3,
            )
