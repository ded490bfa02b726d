"""Shaded pictures of triangles, drawn without a graphics card."""

import io

import numpy as np
from PIL import Image

from geomodel.core.arrays import Floats, Ints, cross, lengths, ranges
from geomodel.core.mesh import Mesh

_HEADING, _PITCH = np.radians([25, 26])
_FILLED = 0.9
_SAMPLES = 2
_PIXELS_AT_ONCE = 1 << 21
_LAMP = np.array([-0.62, 0.38, 0.68])


def oblique_png(mesh: Mesh, colours: Floats, size: tuple[int, int]) -> bytes:
    """Draw a mesh in east, north and up from the south-west, on a clear background.

    `colours` has red, green and blue from 0 to 1 for each face.
    """
    right = np.array([np.cos(_HEADING), -np.sin(_HEADING), 0])
    up = np.array([np.sin(_HEADING), np.cos(_HEADING), 0]) * np.sin(_PITCH) + [0, 0, np.cos(_PITCH)]
    axes = np.column_stack([right, up, cross(right, up)])
    seen, pixels = mesh.vertices @ axes, _SAMPLES * np.array(size)
    low, high = seen.min(axis=0), seen.max(axis=0)
    scale = _FILLED * (pixels / np.maximum(high - low, 1e-6)[:2]).min()
    corners = ((seen - (low + high) / 2) * scale + [*pixels / 2, 0])[mesh.faces]
    return _png(corners, colours, axes[2], pixels, _SAMPLES)


def plan_png(mesh: Mesh, colours: Floats, box: Floats, longest: int) -> bytes:
    """Draw it from above. The picture's edges are those of `box`: west, south, east and north."""
    sides = box[2:] - box[:2]
    pixels = np.ceil(longest * sides / sides.max()).astype(np.int64)
    scales = np.array([*pixels / sides, longest / sides.max()])
    corners = ((mesh.vertices - [*box[:2], 0]) * scales - [0.5, 0.5, 0])[mesh.faces]
    return _png(corners, colours, np.array([0.0, 0, 1]), pixels, 1)


def _png(corners: Floats, colours: Floats, up: Floats, pixels: Ints, samples: int) -> bytes:
    """`corners` are in pixels to the right, up and towards the viewer."""
    normals = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals *= np.sign(normals[:, 2:]) / np.maximum(lengths(normals), 1e-12)[:, None]
    light = 0.5 + 0.5 * (normals @ _LAMP).clip(0) + 0.16 * (normals @ up)
    shaded = np.column_stack([colours * light[:, None], np.ones(len(light))]).clip(0, 1)
    palette = (255 * np.vstack([shaded, np.zeros(4)])).astype(np.uint8)
    image = Image.fromarray(palette[_nearest(corners, normals, *pixels)[::-1]]).reduce(samples)
    image.save(file := io.BytesIO(), "png")
    return file.getvalue()


def _nearest(corners: Floats, normals: Floats, width: int, height: int) -> Ints:
    """Return the face that each pixel shows, or -1."""
    shown, depths = np.full(width * height, -1), np.full(width * height, -np.inf)
    facing = np.flatnonzero(normals[:, 2] > 1e-6)
    blocks = (np.ptp(corners[facing, :, :2], axis=1) + 1).prod(axis=1).cumsum() // _PIXELS_AT_ONCE
    for faces in np.split(facing, np.flatnonzero(np.diff(blocks)) + 1):
        which, columns, rows = _covered(corners[faces, :, :2], width, height)
        own, cells = faces[which], rows * width + columns
        (x, y, z), (nx, ny, nz) = corners[own, 0].T, normals[own].T
        near = z - (nx * (columns - x) + ny * (rows - y)) / nz
        np.maximum.at(depths, cells, near)
        is_first = depths[cells] == near
        shown[cells[is_first]] = own[is_first]
    return shown.reshape(height, width)


def _covered(triangles: Floats, width: int, height: int) -> tuple[Ints, Ints, Ints]:
    """Return the triangle, the column and the row of each whole-numbered point inside one."""

    def whole(lows: Floats, highs: Floats, most: int) -> tuple[Ints, Ints]:
        return ranges(*np.ceil([lows, highs]).clip(0, most).astype(np.int64))

    which, rows = whole(triangles[..., 1].min(axis=1), triangles[..., 1].max(axis=1), height)
    x, y = (triangles[which] - np.column_stack([0 * rows, rows])[:, None]).transpose(2, 0, 1)
    next_x, next_y = np.roll(x, 1, axis=1), np.roll(y, 1, axis=1)
    is_crossing = (y > 0) != (next_y > 0)
    at = x + (next_x - x) * y / np.where(is_crossing, y - next_y, np.nan)
    spans, columns = whole(np.nanmin(at, axis=1), np.nanmax(at, axis=1), width)
    return which[spans], columns, rows[spans]
