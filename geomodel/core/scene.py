"""The scene: what every producer returns and every writer takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh
from geomodel.core.placement import Placement
from geomodel.core.report import Problem

Value = str | float | int | bool | None


@dataclass(frozen=True, slots=True)
class Property:
    """A named value in a property set. `unit` is empty where there is none."""

    group: str
    name: str
    value: Value
    unit: str = ""


@dataclass(frozen=True, slots=True)
class Place:
    """A node of the spatial tree: a site, a bridge, a storey."""

    id: str
    ifc_class: str
    name: str


@dataclass(frozen=True, slots=True)
class Branch:
    """A place, the id of the place that holds it, and its own properties."""

    place: Place
    parent: str | None
    properties: tuple[Property, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Part:
    """One body in one colour. Parts may share a `shape`, each under its own `transform`."""

    shape: Mesh
    colour: Colour
    transform: Floats | None = None

    @property
    def mesh(self) -> Mesh:
        """The shape in the scene's coordinates."""
        return self.shape if self.transform is None else self.shape.transformed(self.transform)


@dataclass(frozen=True, slots=True, eq=False)
class Element:
    """Something that can be picked: a beam, a stratum, a logged interval.

    `path` leads from the root of the spatial tree. `attributes` are the few values that every
    output carries as columns; `properties` are all the rest.
    """

    id: str
    ifc_class: str
    name: str
    parts: tuple[Part, ...]
    path: tuple[Place, ...] = ()
    attributes: Mapping[str, str | float] = field(default_factory=dict)
    properties: tuple[Property, ...] = ()

    @property
    def mesh(self) -> Mesh:
        """All parts as one mesh, in the scene's coordinates."""
        return Mesh.joined([part.mesh for part in self.parts])

    @property
    def volume(self) -> float | None:
        """The enclosed volume, or None if the element is not a closed solid."""
        mesh = self.mesh
        # Faces of several colours may close only together.
        return abs(mesh.volume) if mesh.is_closed or mesh.welded().is_closed else None


@dataclass(frozen=True, slots=True)
class Skipped:
    """An element of the source that is not in the scene."""

    id: str
    reason: str


@dataclass(frozen=True, slots=True, eq=False)
class Scene:
    """Elements under one placement, with what their producer had to say.

    `companions` are scenes that belong with this one but go to files of their own, such as a
    ground model's contact surfaces. `tree` has every place, each after the one that holds it.
    """

    name: str
    elements: tuple[Element, ...]
    placement: Placement = field(default_factory=Placement)
    skipped: tuple[Skipped, ...] = ()
    problems: tuple[Problem, ...] = ()
    companions: Mapping[str, "Scene"] = field(default_factory=dict)
    tree: tuple[Branch, ...] = ()

    @property
    def bounds(self) -> Floats:
        """The lowest and the highest corner, in the scene's coordinates."""
        boxes = np.array([part.mesh.bounds for e in self.elements for part in e.parts])
        return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])

    @property
    def attribute_types(self) -> dict[str, type]:
        """Each attribute that any element has, and whether it is `str` or `float`."""
        return {
            name: str if isinstance(value, str) else float
            for element in self.elements
            for name, value in element.attributes.items()
        }
