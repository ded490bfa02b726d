"""The scene: what every producer returns and every writer takes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.colour import Colour
from geomodel.core.mesh import Mesh, is_rigid
from geomodel.core.placement import Placement
from geomodel.core.report import Problem

Value = str | float | int | bool | None

_IDENTITY = np.eye(4)
_ONE_SITE_M = 50_000
_POINTS_AT_ONCE = 1_000_000


@dataclass(frozen=True, slots=True)
class Property:
    """A named value in a property set. `unit` is empty where there is none."""

    group: str
    name: str
    value: Value
    unit: str = ""

    @property
    def label(self) -> str:
        return f"{self.group}.{self.name}" + (f" [{self.unit}]" if self.unit else "")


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

    @property
    def matrix(self) -> Floats:
        return _IDENTITY if self.transform is None else self.transform

    @property
    def is_rigid(self) -> bool:
        return self.transform is None or is_rigid(self.transform)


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
        if all(part.shape.is_closed and part.is_rigid for part in self.parts):
            return abs(sum(part.shape.volume for part in self.parts))
        mesh = self.mesh
        # Faces of several colours may close only together.
        return abs(mesh.volume) if mesh.is_closed or mesh.welded().is_closed else None


@dataclass(frozen=True, slots=True)
class Skipped:
    """An element of the source that is not in the scene."""

    id: str
    reason: str


@dataclass(frozen=True, eq=False)
class Scene:
    """Elements under one placement, with what their producer had to say.

    `companions` are scenes that belong with this one but go to files of their own, such as a
    ground model's contact surfaces. `tree` has every place, each after the one that holds it.
    `boundaries` has the elements that bound a room, by id, and whether they part it from outside.
    `level` is that of detail, from 0 for a footprint to 4 for everything. `renumbered` has the ids
    that were given to elements whose own was missing or taken.
    """

    name: str
    elements: tuple[Element, ...]
    placement: Placement = field(default_factory=Placement)
    skipped: tuple[Skipped, ...] = ()
    problems: tuple[Problem, ...] = ()
    companions: Mapping[str, "Scene"] = field(default_factory=dict)
    tree: tuple[Branch, ...] = ()
    boundaries: Mapping[str, bool] = field(default_factory=dict)
    level: int = 4
    renumbered: tuple[str, ...] = ()

    @property
    def bounds(self) -> Floats:
        """The lowest and the highest corner, in the scene's coordinates."""
        boxes = self.element_bounds
        return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])

    @property
    def middle(self) -> Floats:
        """The middle of most of it: an element that has strayed far away does not move this."""
        middles = self.element_bounds.mean(axis=1)
        usual = np.quantile(middles, 0.5, axis=0, method="higher")
        near = self.element_bounds[np.abs(middles - usual).max(axis=1) <= _ONE_SITE_M]
        return (
            np.asarray((near.min(axis=(0, 1)) + near.max(axis=(0, 1))) / 2) if len(near) else usual
        )

    @cached_property
    def element_bounds(self) -> Floats:
        """The lowest and the highest corner of each element."""
        uses: defaultdict[Mesh, list[tuple[int, Floats]]] = defaultdict(list)
        for number, element in enumerate(self.elements):
            for part in element.parts:
                uses[part.shape].append((number, part.matrix))
        owners, lows, highs = [], [], []
        for shape, placed in uses.items():
            for start in range(0, len(placed), step := _POINTS_AT_ONCE // len(shape.vertices) + 1):
                owners += [number for number, _ in placed[start : start + step]]
                rows = np.concatenate([matrix[:3] for _, matrix in placed[start : start + step]])
                along_axes = rows[:, :3] @ shape.vertices.T
                lows.append(along_axes.min(axis=1) + rows[:, 3])
                highs.append(along_axes.max(axis=1) + rows[:, 3])
        boxes = np.full((len(self.elements), 2, 3), [[np.inf], [-np.inf]])
        np.minimum.at(boxes[:, 0], owners, np.concatenate(lows).reshape(-1, 3))
        np.maximum.at(boxes[:, 1], owners, np.concatenate(highs).reshape(-1, 3))
        return boxes

    def placed(self, placement: Placement, problems: Sequence[Problem] = ()) -> "Scene":
        """Return the scene under another placement, with more problems."""
        scene = replace(self, placement=placement, problems=(*self.problems, *problems))
        vars(scene)["element_bounds"] = self.element_bounds
        return scene

    @property
    def attribute_types(self) -> dict[str, type]:
        """Each attribute that any element has, and whether it is `str` or `float`."""
        return {
            name: str if isinstance(value, str) else float
            for element in self.elements
            for name, value in element.attributes.items()
        }
