"""Borehole records into rows, and back. Any number of holes takes the same few queries."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any
from uuid import UUID

from django.contrib.gis.geos import Point
from django.db.models import QuerySet

from geomodel.boreholes import records
from geomodel.boreholes.coding import Rule, unit_by
from geomodel.boreholes.records import DETAILS, INTERVAL_TEXTS, as_json, hole_from_json
from geomodel.boreholes.rule_files import rule_from_json
from geomodel.boreholes.writers.sheets import as_surveyed
from geomodel.core.crs import WGS84, metres_per_unit, reproject, within_area
from portal.accounts.models import User
from portal.boreholes.models import Borehole, BoreholeImport, Coding, Interval, Revision
from portal.projects.models import Project

LISTS = ("survey", "water", "samples", "measurements")
_NUMBERS = ("ground_level", "depth", "inclination_deg", "azimuth_deg", "diameter_mm")
_COLUMNS = ("name", "crs", "x", "y", "location", "details", "extras", *_NUMBERS, *LISTS)
_OF_INTERVALS = ("top", "base", *INTERVAL_TEXTS, "extras")
_IDS_AT_ONCE = 30_000


@dataclass(frozen=True, slots=True)
class Stored:
    """A hole with the CRS that it was surveyed in. As in every record, x and y are not in feet."""

    hole: records.Borehole
    crs: str = ""

    def as_json(self) -> dict[str, Any]:
        return {"crs": self.crs, **as_json(self.hole)}

    @classmethod
    def from_json(cls, values: dict[str, Any]) -> "Stored":
        return cls(hole_from_json({n: v for n, v in values.items() if n != "crs"}), values["crs"])

    @property
    def digest(self) -> str:
        """The same for equal records, though a database may hand back 2 for 2.0."""
        text = json.dumps(json.loads(json.dumps(self.as_json()), parse_int=float), sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True, slots=True)
class Change:
    row: Borehole
    old: Stored | None
    new: Stored


def load(rows: QuerySet[Borehole], *, coded: bool = False) -> list[tuple[Borehole, Stored]]:
    """Return each row with its record. If `coded`, intervals have their model units."""
    logs: defaultdict[UUID, list[records.Interval]] = defaultdict(list)
    columns = ("borehole", "model_unit" if coded else "unit", *_OF_INTERVALS)
    for owner, unit, *values in Interval.objects.filter(borehole__in=rows).values_list(*columns):
        logs[owner].append(
            records.Interval(unit=unit or None, **dict(zip(_OF_INTERVALS, values, strict=True)))
        )
    return [(row, _record(row, logs[row.pk])) for row in rows]


def load_one(row: Borehole, *, coded: bool = False) -> Stored:
    return load(Borehole.with_deleted.filter(pk=row.pk), coded=coded)[0][1]


def with_estimate(row: Borehole, hole: records.Borehole) -> records.Borehole:
    if hole.ground_level is not None or row.estimated_level is None:
        return hole
    source: Any = row.level_source
    return replace(hole, ground_level=row.estimated_level, level_source=source)


def rules_of(project: Project) -> list[Rule]:
    coding = Coding.objects.filter(project=project).first()
    return [rule_from_json(each) for each in coding.rules] if coding else []


def save(
    project: Project,
    changes: Sequence[Change],
    actor: User | None,
    cause: str,
    source: BoreholeImport | None = None,
) -> None:
    """Store each new record in its row, and a revision that has the old one."""
    for change, location in zip(changes, _locations([c.new for c in changes]), strict=True):
        _fill(change.row, change.new, location)
    rows = [change.row for change in changes]
    Borehole.with_deleted.bulk_create(
        rows, update_conflicts=True, unique_fields=["id"], update_fields=_COLUMNS
    )
    relogged = [c for c in changes if c.old is None or c.old.hole.intervals != c.new.hole.intervals]
    for ids in in_batches([change.row.pk for change in relogged if change.old]):
        Interval.objects.filter(borehole__in=ids).delete()
    rules = rules_of(project)
    Interval.objects.bulk_create(
        Interval(
            borehole=change.row,
            unit=each.unit or "",
            model_unit=unit_by(each, rules) or "",
            **{name: getattr(each, name) for name in _OF_INTERVALS},
        )
        for change in relogged
        for each in change.new.hole.intervals
    )
    Revision.objects.bulk_create(revision(change, actor, cause, source) for change in changes)


def revision(
    change: Change, actor: User | None, cause: str, source: BoreholeImport | None = None
) -> Revision:
    return Revision(
        borehole=change.row,
        actor_name=actor.username if actor else "",
        cause=cause,
        source=source,
        changes=list(_differences(change.old, change.new)) if change.old else [],
        before=change.old and change.old.as_json(),
        digest=change.new.digest,
    )


def in_batches(ids: Sequence[Any]) -> Iterator[Sequence[Any]]:
    return (ids[start : start + _IDS_AT_ONCE] for start in range(0, len(ids), _IDS_AT_ONCE))


def in_metres(value: float | None, crs: str) -> float | None:
    size = metres_per_unit(crs) if crs else 1
    return value if value is None or size == 1 else round(value * size, 9)


def _record(row: Borehole, log: Iterable[records.Interval]) -> Stored:
    values = {name: getattr(row, name) for name in (*_NUMBERS, *LISTS, "extras")} | row.details
    hole = hole_from_json(
        {"id": row.name, "x": in_metres(row.x, row.crs), "y": in_metres(row.y, row.crs), **values}
    )
    return Stored(replace(hole, intervals=tuple(log)), row.crs)


def _fill(row: Borehole, stored: Stored, location: Point | None) -> None:
    hole = stored.hole
    row.name, row.crs, row.location = hole.id, stored.crs, location
    row.x, row.y = as_surveyed(hole, stored.crs)
    row.details = {name: text for name in DETAILS if (text := getattr(hole, name))}
    for name in (*_NUMBERS, "extras"):
        setattr(row, name, getattr(hole, name))
    for name in LISTS:
        setattr(row, name, [as_json(each) for each in getattr(hole, name)])


def _locations(holes: Sequence[Stored]) -> list[Point | None]:
    found: list[Point | None] = [None] * len(holes)
    for crs in {each.crs for each in holes} - {""}:
        places = [n for n, each in enumerate(holes) if each.crs == crs and each.hole.has_position]
        degrees = reproject(records.plan_positions([holes[n].hole for n in places]), crs, WGS84)
        for place, point, fits in zip(
            places, degrees.tolist(), within_area(degrees, WGS84), strict=True
        ):
            found[place] = Point(point, srid=4326) if fits else None
    return found


def _differences(old: Stored, new: Stored) -> Iterator[dict[str, Any]]:
    """A list is given by its length."""
    before, after = (
        each.as_json() | dict(zip("xy", as_surveyed(each.hole, each.crs), strict=True))
        for each in (old, new)
    )
    for name in (name for name in before if before[name] != after[name]):
        was, now = (
            len(v) if isinstance(v, list | dict) else v for v in (before[name], after[name])
        )
        yield {"field": "name" if name == "id" else name, "old": was, "new": now}
