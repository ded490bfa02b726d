"""Brings the collars of several files into one CRS, and checks them against each other."""

from collections.abc import Sequence

import numpy as np

from geomodel.boreholes.readers.drafts import Draft
from geomodel.core.arrays import Floats, Mask
from geomodel.core.crs import WGS84, crs_label, is_geographic, reproject, within_area
from geomodel.core.report import Report

# A collar is astray when it is this many times farther out than nine in ten of the others.
_ASTRAY_FACTOR = 10
_ASTRAY_AT_LEAST = 2_000.0
_METRES_PER_DEGREE = 100_000


def no_position(hole_id: str) -> tuple[str, str]:
    """Return what is said of a hole that a collar table has, and of one that it lacks."""
    return (
        f"{hole_id} has no position.",
        f"{hole_id} has a log or tests, but is not among the holes. It is kept with no position.",
    )


def settle_positions(
    drafts: Sequence[Draft], given: str | None, swap_axes: bool, report: Report
) -> str | None:
    """Leave each draft's x and y in the CRS that is returned. A file's own overrules `given`."""
    has_collars = any(draft.has_collar_row for draft in drafts)
    for draft in drafts:
        _choose_coordinates(draft, given, swap_axes, report)
        if "x" not in draft.values:
            report.warn(
                draft.where, no_position(draft.id)[has_collars and not draft.has_collar_row]
            )
    placed = [draft for draft in drafts if "x" in draft.values]
    stated = list(dict.fromkeys(draft.crs for draft in placed))
    crs = given if None in stated or not stated else min(filter(None, stated), key=is_geographic)
    crs = crs or next(filter(None, stated), None)
    for source in (each for each in stated if each and crs and each != crs):
        own = [draft for draft in placed if draft.crs == source]
        for draft, (x, y) in zip(
            own, reproject(_xy(own), source, crs or source).tolist(), strict=True
        ):
            draft.values.update(x=round(x, 9), y=round(y, 9))
        report.info(own[0].where, f"Positions in {source} were brought into {crs}.")
    if given and crs and crs != given and not is_geographic(crs):
        report.info(placed[0].where, f"The file is in {crs_label(crs)}, so {given} was not used.")
    if placed:
        _report_strays(placed, crs, report)
    return crs


def astray(positions: Floats) -> Mask:
    """Return which collars, in metres, lie far from all the others."""
    finite = np.isfinite(positions).all(axis=1)
    distances = np.linalg.norm(positions - np.median(positions[finite], axis=0), axis=1)
    usual = np.quantile(distances[finite], 0.9, method="lower")
    is_far = distances > max(_ASTRAY_FACTOR * usual, _ASTRAY_AT_LEAST)
    return np.asarray(~finite | (is_far & (len(positions) > 3)))


def _choose_coordinates(draft: Draft, given: str | None, swap_axes: bool, report: Report) -> None:
    values, crs = draft.values, draft.crs or given
    in_degrees = crs is not None and is_geographic(crs)
    x, y = values.pop("x", None), values.pop("y", None)
    if {"longitude", "latitude"} <= values.keys() and (in_degrees or x is None or y is None):
        x, y, draft.crs = values["longitude"], values["latitude"], crs if in_degrees else WGS84
        in_degrees = True
    if x is None or y is None:
        return
    x, y = (y, x) if swap_axes else (x, y)
    if in_degrees and abs(y) > 90 >= abs(x):
        report.warn(draft.where, f"{draft.id} has the latitude {y:g}. Its axes may be swapped.")
    values.update(x=x, y=y)


def _xy(drafts: Sequence[Draft]) -> Floats:
    return np.array([(draft.values["x"], draft.values["y"]) for draft in drafts])


def _report_strays(drafts: Sequence[Draft], crs: str | None, report: Report) -> None:
    positions = _xy(drafts)
    middle = np.median(positions, axis=0)
    if crs and not is_geographic(crs):
        fits, fits_swapped = within_area(
            reproject(np.array([middle, middle[::-1]]), crs, WGS84), crs
        )
        if fits_swapped and not fits:
            report.warn(
                drafts[0].where,
                f"The holes, from {drafts[0].id} on, fit {crs_label(crs)} only if easting and "
                "northing are swapped. If they are, say so (--swap-axes).",
            )
    scale = _METRES_PER_DEGREE if crs and is_geographic(crs) else 1
    for index in np.flatnonzero(astray(positions * scale)):
        draft, position = drafts[index], positions[index]
        away, swapped = (
            np.linalg.norm(each - middle) * scale for each in (position, position[::-1])
        )
        cause = "Its axes seem to be swapped." if swapped < away / 10 else "Check its coordinates."
        report.warn(draft.where, f"{draft.id} lies {away / 1000:,.0f} km from the rest. {cause}")
