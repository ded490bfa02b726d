"""IFC's axis placements and transformation operators, as 4 by 4 matrices.

Attributes are read by position here and in the other busy paths: by name is three times slower.
"""

import math

import numpy as np

from geomodel.core.arrays import Floats, cross
from geomodel.ifc.schema import Entity

Triple = tuple[float, float, float]

_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def triple(point_or_direction: Entity | None, default: Triple = (0.0, 0.0, 0.0)) -> Triple:
    """Return a point's coordinates or a direction's ratios, with 0 for a missing z."""
    if point_or_direction is None:
        return default
    values: Triple = point_or_direction.get_argument(0)
    return values if len(values) == 3 else (values[0], values[1], 0.0)


def frame_of(placement: Entity | None) -> Floats:
    """Return the matrix of an IfcAxis2Placement2D or 3D."""
    if placement is None:
        return np.eye(4)
    origin, second = triple(placement.get_argument(0)), placement.get_argument(1)
    if placement.is_a() == "IfcAxis2Placement2D":
        return frame(origin, _Z, triple(second, _X))
    return frame(origin, triple(second, _Z), triple(placement.get_argument(2), _X))


def frame(origin: Triple, axis: Triple, towards: Triple) -> Floats:
    """Return the matrix whose z is `axis`, and whose x is as near to `towards` as it can be."""
    zx, zy, zz = _unit(axis)
    for px, py, pz in (towards, _X, _Y):
        along = px * zx + py * zy + pz * zz
        across = px - along * zx, py - along * zy, pz - along * zz
        if math.hypot(*across) > 1e-9:
            break
    xx, xy, xz = _unit(across)
    return np.array(
        [
            (xx, zy * xz - zz * xy, zx, origin[0]),
            (xy, zz * xx - zx * xz, zy, origin[1]),
            (xz, zx * xy - zy * xx, zz, origin[2]),
            (0.0, 0.0, 0.0, 1.0),
        ]
    )


def operator_matrix(operator: Entity) -> Floats:
    """Return the matrix of an IfcCartesianTransformationOperator, which may scale and mirror."""
    first, second, origin, scale, *more = (operator.get_argument(n) for n in range(len(operator)))
    third = more.pop(0) if "3D" in operator.is_a() else None
    matrix = frame(triple(origin), triple(third, _Z), triple(first, _X))
    if second is not None and first is None and third is None:
        x = cross(np.array(triple(second)), np.array(_Z))
        matrix = frame(triple(origin), _Z, tuple(x)) if "2D" in operator.is_a() else matrix
    if second is not None and matrix[:3, 1] @ triple(second) < 0:
        matrix[:3, 1] *= -1
    scale = 1.0 if scale is None else scale
    others = [scale if each is None else each for each in (*more, None, None)]
    matrix[:3, :3] *= (scale, *others[:2])
    return matrix


def placed(points: Floats, matrix: Floats) -> Floats:
    """Return points in a plane or in space under a matrix, in space."""
    return points @ matrix[:3, : points.shape[-1]].T + matrix[:3, 3]


def _unit(vector: Triple) -> Triple:
    length = math.hypot(*vector)
    if not 0 < length < math.inf:
        raise ValueError("a direction has no length")
    return vector[0] / length, vector[1] / length, vector[2] / length
