"""Where products stand in their model."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import ifcopenshell
import numpy as np

from geomodel.core.arrays import Floats
from geomodel.core.isolation import Failure, isolated
from geomodel.ifc.grid_placements import frame_on_grid, grid_of
from geomodel.ifc.meshing.axes import frame, frame_of, triple
from geomodel.ifc.meshing.reference import kernel_settings
from geomodel.ifc.meshing.scale import Scale
from geomodel.ifc.schema import Entity


class ProductFrames:
    """Turns object placements into matrices in metres, each only once."""

    def __init__(self, model: ifcopenshell.file, scale: Scale, seconds: float) -> None:
        self._model, self._scale, self._metres = model, scale, scale.metres
        self._known: dict[int, Floats] = {}
        self._evaluator = cache(self._new_evaluator)
        hard = [placement.id() for placement in _needing_kernel(model)]
        with isolated(self._by_kernel, hard, seconds) as crew:
            self._evaluated = dict(zip(hard, crew.finish(), strict=True))

    def of(self, placement: Entity | None) -> Floats:
        """Raises ValueError or RecursionError for one that cannot be followed."""
        if placement is None:
            return np.eye(4)
        if (matrix := self._known.get(key := placement.id())) is None:
            matrix = self._known[key] = self._resolve(placement)
        return matrix

    def _resolve(self, placement: Entity) -> Floats:
        if placement.is_a() == "IfcGridPlacement":
            on_grid = frame_on_grid(placement, self._scale)
            on_grid[:3, 3] *= self._metres
            return self.of(grid_of(placement).ObjectPlacement) @ on_grid
        evaluated = self._evaluated.get(placement.id())
        if isinstance(evaluated, Failure):
            raise ValueError(f"its {placement.is_a()} cannot be evaluated")
        if (relative := evaluated) is None:
            relative = frame_of(placement.get_argument(len(placement) - 1))
            relative[:3, 3] *= self._metres
        parent = placement.get_argument(0)
        return relative if parent is None else self.of(parent) @ relative

    def _by_kernel(self, number: int) -> Floats:
        placement = self._model.by_id(number)
        # The kernel can do all of this too, but builds the whole alignment anew each time.
        location, axis, towards = placement.RelativePlacement
        along, lateral, vertical, ahead, curve = location
        distance = getattr(along, "wrappedValue", along) * self._metres
        on_curve = np.array(self._evaluator(curve).evaluate(distance))
        offsets = np.array([ahead or 0, lateral or 0, vertical or 0]) * self._metres
        x, _, z, point = on_curve[:3].T
        up = triple(axis, tuple(z) if towards is None else (0.0, 0.0, 1.0))
        return frame(tuple(point + on_curve[:3, :3] @ offsets), up, triple(towards, tuple(x)))

    def _new_evaluator(self, curve: Entity) -> Any:
        wrapper = ifcopenshell.ifcopenshell_wrapper
        function = wrapper.map_shape(kernel_settings(), curve)
        if isinstance(function, wrapper.loop):
            function = wrapper.convert_loop_to_function_item(function)
        return wrapper.function_item_evaluator(kernel_settings(), function)


def _needing_kernel(model: ifcopenshell.file) -> Iterable[Entity]:
    if model.schema == "IFC4X3":
        yield from (p for p in model.by_type("IfcLinearPlacement") if not p.CartesianPosition)
