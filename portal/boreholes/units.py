"""A project's list of units, and the rules that code its intervals. Callers rebuild the ground."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from uuid import UUID

from geomodel.boreholes import records
from geomodel.boreholes.coding import Rule, intervals_of, unit_by
from geomodel.boreholes.order import infer_order
from geomodel.boreholes.palette import unit_colours
from geomodel.boreholes.principal import kinds_of_units
from geomodel.core.errors import InvalidOption
from geomodel.core.report import some_of
from portal.accounts.models import User
from portal.boreholes.models import Coding, Interval, Unit
from portal.boreholes.storage import in_batches
from portal.projects import changes
from portal.projects.models import Project

_DESCRIBING = ("top", "base", "description", "legend", "uscs", "lithology")


def logged_intervals(
    project: Project, unit: str = "unit"
) -> list[tuple[UUID, UUID, records.Interval]]:
    """Return the id of each interval, that of its hole, and as much of it as rules look at."""
    rows = Interval.objects.filter(borehole__project=project, borehole__deleted_at=None)
    return [
        (
            key,
            hole,
            records.Interval(unit=code or None, **dict(zip(_DESCRIBING, values, strict=True))),
        )
        for key, hole, code, *values in rows.values_list("id", "borehole", unit, *_DESCRIBING)
    ]


def list_units_in_use(project: Project, described: Sequence[records.Unit] = ()) -> list[str]:
    """Add the model units that the list lacks, and those `described`. Return their codes."""
    known = dict(project.units.values_list("code", "colour"))
    logs = defaultdict(list)
    for _, hole, interval in logged_intervals(project, "model_unit"):
        logs[hole].append(interval)
    holes = [records.Borehole("", intervals=tuple(log)) for log in logs.values()]
    about = {unit.code: unit for unit in described}
    if ({i.unit for i in intervals_of(holes)} | about.keys()) - {None} <= known.keys():
        return []
    kinds = kinds_of_units(intervals_of(holes))
    chosen = {code: unit.colour for code, unit in about.items() if unit.colour} | known
    colours = unit_colours([*infer_order(holes), *about], chosen)
    added = [about.get(code) or records.Unit(code) for code in colours if code not in known]
    Unit.objects.bulk_create(
        Unit(
            project=project,
            **asdict(unit)
            | {"colour": colours[unit.code], "kind": unit.kind or kinds.get(unit.code, "")},
        )
        for unit in added
    )
    return [unit.code for unit in added]


def codes_in_use(project: Project) -> set[str]:
    rows = Interval.objects.filter(borehole__project=project, borehole__deleted_at=None)
    parents = project.units.values_list("parent", flat=True)
    return {*rows.order_by().values_list("model_unit", flat=True).distinct(), *parents}


def set_rules(project: Project, actor: User | None, rules: Sequence[Rule]) -> None:
    """Store the rules, and code every interval by them. What was logged is never altered."""
    coding, _ = Coding.objects.get_or_create(project=project)
    as_lists = [
        {n: list(v) if isinstance(v, tuple) else v for n, v in asdict(r).items()} for r in rules
    ]
    changes.update(coding, actor, {"rules": as_lists})
    by_unit = defaultdict(list)
    for key, _, interval in logged_intervals(project):
        by_unit[unit_by(interval, rules) or ""].append(key)
    for unit, keys in by_unit.items():
        for some in in_batches(keys):
            Interval.objects.filter(pk__in=some).update(model_unit=unit)


def set_order(project: Project, actor: User, codes: Sequence[str]) -> None:
    """Put units in an order from the top down. The place of any other is inferred."""
    units = list(project.units.all())
    if unknown := sorted(set(codes) - {unit.code for unit in units}):
        raise InvalidOption(
            f"The project has no unit {some_of(unknown)}. Give codes from its list."
        )
    for unit in units:
        unit.position = codes.index(unit.code) if unit.code in codes else None
    Unit.objects.bulk_update(units, ["position"])
    changes.record(project, actor, "updated", Unit, "Order of the units", {"order": list(codes)})


def chosen_order(project: Project) -> list[str]:
    return list(project.units.exclude(position=None).values_list("code", flat=True))
