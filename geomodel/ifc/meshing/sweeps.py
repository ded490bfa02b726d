"""Profiles swept along a line, around an axis or along a curve. All are closed by construction."""

import math

import numpy as np

from geomodel.core.arrays import Floats, cross, lengths
from geomodel.core.mesh import Mesh
from geomodel.core.polygons import fill_rings, plane_axes
from geomodel.ifc.meshing.axes import frame_of, placed, triple
from geomodel.ifc.meshing.curves import curve_points
from geomodel.ifc.meshing.profiles import Region, circle, regions_of
from geomodel.ifc.meshing.scale import Scale, Unsupported
from geomodel.ifc.schema import Entity


def extruded(item: Entity, scale: Scale) -> list[Mesh]:
    profile, position, direction, depth = (item.get_argument(n) for n in range(4))
    along = np.array(triple(direction))
    along = along * (depth / lengths(along))
    if not abs(along[2]) > scale.hair:
        raise Unsupported("an extrusion has no depth")
    matrix = frame_of(position)
    return [prism(region, along, matrix) for region in regions_of(profile, scale)]


def prism(region: Region, along: Floats, matrix: Floats) -> Mesh:
    """Return the solid that a region in a frame's plane sweeps along a vector in that frame."""
    base = placed(np.concatenate(region), matrix)
    ends = [base, base + matrix[:3, :3] @ along]
    return _skinned(region, np.array(ends if along[2] > 0 else ends[::-1]))


def revolved(item: Entity, scale: Scale) -> list[Mesh]:
    angle = item.Angle * scale.radians
    if not 1e-6 < angle < math.tau + 1e-3:
        raise Unsupported("an angle of revolution is out of range")
    centre = np.array(triple(item.Axis.Location))
    axis = np.array(triple(item.Axis.Axis, (0.0, 0.0, 1.0)))
    axis = axis / lengths(axis)
    is_whole = angle > math.tau - 1e-5
    meshes = []
    for region in regions_of(item.SweptArea, scale):
        points = placed(np.concatenate(region), np.eye(4))
        onward = cross(axis, points - centre)
        if onward[:, 2].min() < -scale.hair and onward[:, 2].max() > scale.hair:
            raise Unsupported("a profile crosses its axis")
        outward = cross(onward, axis)
        steps = scale.steps(float(lengths(outward).max()), angle)
        turns = np.linspace(0, math.tau if is_whole else angle, steps + 1)[:, None, None]
        sections = points + (np.cos(turns) - 1) * outward + np.sin(turns) * onward
        sections = placed(sections, frame_of(item.Position))
        mesh = _skinned(region, sections if onward[:, 2].sum() > 0 else sections[::-1], is_whole)
        meshes.append(mesh.welded(scale.hair / 100))
    return meshes


def swept_disk(item: Entity, scale: Scale) -> list[Mesh]:
    """The whole directrix is swept, as in IfcOpenShell: exporters disagree on its parameters."""
    if item.Directrix.is_a("IfcConic") and item.EndParam is not None:
        raise Unsupported("a disk along part of a conic")
    path = curve_points(item.Directrix, scale)
    if len(path) < 2:
        raise Unsupported("a directrix has no length")
    ring = circle(item.Radius, scale)
    region = [ring, ring[::-1] * item.InnerRadius / item.Radius] if item.InnerRadius else [ring]
    directions = (path[1:] - path[:-1]) / lengths(path[1:] - path[:-1])[:, None]
    if ((directions[1:] * directions[:-1]).sum(axis=1) < -0.9).any():
        raise Unsupported("a directrix doubles back")
    # Each section is the one before, pushed along the bar to the plane that halves the next bend.
    mitres = np.concatenate([directions[:-1] + directions[1:], directions[-1:]])
    sections = [path[0] + np.concatenate(region) @ plane_axes(directions[0])]
    for point, direction, mitre in zip(path[1:], directions, mitres, strict=True):
        distances = (point - sections[-1]) @ mitre / (direction @ mitre)
        sections.append(sections[-1] + distances[:, None] * direction)
    return [_skinned(region, np.array(sections))]


def block(item: Entity, scale: Scale) -> list[Mesh]:
    base = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * (item.XLength, item.YLength)
    return [prism([base], np.array([0, 0, item.ZLength]), frame_of(item.Position))]


def cylinder(item: Entity, scale: Scale) -> list[Mesh]:
    return [
        prism([circle(item.Radius, scale)], np.array([0, 0, item.Height]), frame_of(item.Position))
    ]


def cone(item: Entity, scale: Scale) -> list[Mesh]:
    base = circle(item.BottomRadius, scale)
    sections = placed(np.array([base, 0 * base]), np.eye(4))
    sections[1, :, 2] = item.Height
    return [_skinned([base], placed(sections, frame_of(item.Position))).welded(scale.hair / 100)]


def _skinned(region: Region, sections: Floats, is_loop: bool = False) -> Mesh:
    """Join copies of a region, each lying on the side that the one before it faces."""
    count, size, _ = sections.shape
    ends = np.cumsum([len(ring) for ring in region])
    successor = np.arange(1, size + 1)
    successor[ends - 1] = ends - [len(ring) for ring in region]
    here = np.arange((count - 1) * size)
    ahead = here - here % size + np.tile(successor, count - 1)
    faces = np.array([here, ahead, ahead + size, here, ahead + size, here + size]).T.reshape(-1, 3)
    if is_loop:
        return Mesh(sections[:-1].reshape(-1, 3), faces % len(here))
    cap = fill_rings(region)
    return Mesh(sections.reshape(-1, 3), np.concatenate([faces, cap[:, ::-1], cap + len(here)]))
