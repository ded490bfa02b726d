"""Turns drafts into boreholes, saying what is wrong with each."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from geomodel.boreholes.records import Borehole, Interval
from geomodel.boreholes.rows import Draft
from geomodel.core.report import Report, some_of

_SAME_DEPTH = 0.0051
_DEEPEST = 13_000.0
_HIGHEST_LEVEL = 9_000.0


def checked(draft: Draft, in_degrees: bool, report: Report) -> Borehole:
    """Return the hole, without the values that cannot be true."""
    x, y = _position(draft, in_degrees, report)
    level = draft.values.get("z")
    if level is not None and abs(level) > _HIGHEST_LEVEL:
        report.error(draft.where, f"The ground level {level:g} of {draft.id} was left out.")
        level = None
    elif level is None and x is not None:
        report.warn(draft.where, f"{draft.id} has no ground level.")
    inclination, azimuth = _angles(draft, report)
    intervals = _intervals(draft, report)
    return Borehole(
        draft.id, x, y, level, intervals, draft.values.get("depth"), inclination, azimuth
    )


def report_lookalikes(holes: Sequence[Borehole], report: Report) -> None:
    """Warn of names that are probably one name typed in two ways. They are kept apart."""
    units = [interval.unit for hole in holes for interval in hole.intervals if interval.unit]
    for kind, names in (("holes", [hole.id for hole in holes]), ("units", units)):
        spellings = defaultdict(list)
        for name in dict.fromkeys(names):
            plain = unicodedata.normalize("NFKC", name).casefold()
            spellings["".join(plain.split()).rstrip(".")].append(f"'{name}'")
        for alike in (each for each in spellings.values() if len(each) > 1):
            report.warn(kind, f"{some_of(alike)} are taken as different. If not, spell them alike.")


def no_position(hole_id: str) -> str:
    return f"{hole_id} has no position."


def _position(draft: Draft, in_degrees: bool, report: Report) -> tuple[float | None, float | None]:
    values = draft.values
    x, y = values.get("x"), values.get("y")
    if in_degrees:
        x, y = values.get("longitude", x), values.get("latitude", y)
    if x is None or y is None:
        report.warn(draft.where, no_position(draft.id))
        return None, None
    return x, y


def _angles(draft: Draft, report: Report) -> tuple[float | None, float | None]:
    inclination, azimuth = draft.values.get("inclination"), draft.values.get("azimuth")
    # Files write 0 for a vertical hole about as often as 90.
    if inclination is None or abs(inclination) in (0, 90):
        return None, None
    if abs(inclination) > 90:
        report.warn(
            draft.where,
            f"{draft.id} has the impossible inclination {inclination:g}° and is taken as vertical.",
        )
        return None, None
    if azimuth is None:
        report.warn(
            draft.where,
            f"{draft.id} is inclined at {inclination:g}° with no azimuth. It is drawn vertical.",
        )
    elif abs(inclination) < 45:
        report.warn(
            draft.where,
            f"The inclination {inclination:g}° of {draft.id} is taken from the horizontal. "
            f"If it is from the vertical, write {90 - abs(inclination):g}.",
        )
    # Mining tables give a downward dip as negative.
    return abs(inclination), azimuth


def _intervals(draft: Draft, report: Report) -> tuple[Interval, ...]:
    kept: list[Interval] = []
    reached = None
    for where, interval in sorted(draft.intervals, key=lambda pair: (pair[1].top, pair[1].base)):
        span = f"{draft.id} from {interval.top:g} to {interval.base:g} m"
        if interval.base <= interval.top:
            report.error(
                where,
                f"{span}: left out, as the base is not below the top. Give depths, not levels.",
            )
        elif interval.top < 0 or interval.base > _DEEPEST:
            report.error(where, f"{span}: these are not depths below ground, so it was left out.")
        elif kept and interval == kept[-1]:
            report.warn(where, f"{span} is given twice and was kept once.")
        else:
            if reached is not None and interval.top > reached + _SAME_DEPTH:
                report.warn(where, f"{span}: nothing is logged from {reached:g} m down to it.")
            if reached is not None and interval.top < reached - _SAME_DEPTH:
                report.warn(where, f"{span} overlaps the log above, which ends at {reached:g} m.")
            kept.append(interval)
            reached = max(reached or 0, interval.base)
    return tuple(kept)
