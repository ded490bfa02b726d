"""Storing what an import has read, and taking it back."""

import math
from dataclasses import asdict, replace

import numpy as np
from django.contrib.gis.geos import Point
from django.db import transaction
from django.utils import timezone

from geomodel.boreholes import records
from geomodel.boreholes.coding import starting_rules
from geomodel.boreholes.merging import merged
from geomodel.boreholes.positions import no_position
from geomodel.boreholes.rule_files import rule_from_json
from geomodel.core.crs import is_geographic, utm_zone
from geomodel.core.report import Report, counted, some_of
from portal.accounts.models import User
from portal.boreholes import storage, units
from portal.boreholes.models import Borehole, BoreholeImport
from portal.boreholes.services import redraw
from portal.boreholes.storage import Change, Stored
from portal.failures import Conflict
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import lock

_SAME_SPOT_DEG = 1e-5


def store_site(entry: BoreholeImport, site: records.Site, report: Report) -> None:
    """Add a site's holes. Of one that is known by name, only what the site gives is replaced."""
    job = entry.job
    project, actor = job.project, job.created_by
    known = {row.name: (row, stored) for row, stored in storage.load(project.boreholes.all())}
    spots = {name: row.location for name, (row, _) in known.items()}
    all_holes = [_change(project, known.get(h.id), h, site.crs or "") for h in site.boreholes]
    changed = [each for each in all_holes if each.new != each.old]
    earlier_rules = storage.rules_of(project)
    storage.save(project, changed, actor, f"Imported from {job.title}", entry)
    _report(all_holes, spots, report)

    if job.options.get("starting_rules"):
        added = [rule for rule in starting_rules(site) if rule not in earlier_rules]
        units.set_rules(project, actor, [*earlier_rules, *added])
        entry.side_effects["rules"] = [asdict(rule) for rule in added]
    entry.side_effects["units"] = units.list_units_in_use(project, site.units)
    points = [each.row.location.coords for each in all_holes if each.row.location]
    if not project.crs and site.crs and points:
        crs = utm_zone(*np.median(points, axis=0)) if is_geographic(site.crs) else site.crs
        changes.update(project, actor, {"crs": crs})
        entry.side_effects["crs"] = crs
    entry.save()
    detail = {
        "created": [each.new.hole.id for each in changed if each.old is None],
        "updated": [each.new.hole.id for each in changed if each.old],
    }
    changes.record(
        project, actor, "imported", Borehole, counted(len(all_holes), "borehole"), detail
    )


@transaction.atomic
def undo(entry: BoreholeImport, actor: User) -> None:
    """Put every hole back as it was, unless one has been changed since."""
    project = entry.job.project
    lock(project)
    entry.refresh_from_db()
    if entry.preview is not None or entry.undone_at:
        raise Conflict("There is nothing to undo: this was only a preview, or is undone already.")
    revisions = {each.borehole_id: each for each in entry.revisions.all()}
    present = storage.load(project.boreholes.filter(revisions__source=entry))
    if later := [row.name for row, stored in present if stored.digest != revisions[row.pk].digest]:
        raise Conflict(
            f"These holes have been changed since, which would be lost: {some_of(later)}. "
            "Undo the later imports first, or edit or delete the holes."
        )
    earlier = [(row, stored, revisions[row.pk].before) for row, stored in present]
    restored = [Change(row, now, Stored.from_json(was)) for row, now, was in earlier if was]
    storage.save(project, restored, actor, f"The import of {entry} was undone")
    for some in storage.in_batches([row.pk for row, _, was in earlier if not was]):
        Borehole.objects.filter(pk__in=some).update(deleted_at=timezone.now())
    _undo_side_effects(entry, project, actor)
    entry.undone_at = timezone.now()
    entry.save(update_fields=["undone_at"])
    changes.record(project, actor, "undone", Borehole, f"Import of {entry}")
    redraw(project, actor)


def _undo_side_effects(entry: BoreholeImport, project: Project, actor: User) -> None:
    effects = entry.side_effects
    if added := [*map(rule_from_json, effects.get("rules", ()))]:
        kept = [rule for rule in storage.rules_of(project) if rule not in added]
        units.set_rules(project, actor, kept)
    project.units.filter(code__in=set(effects["units"]) - units.codes_in_use(project)).delete()
    units.list_units_in_use(project)
    if effects.get("crs") == project.crs and not project.boreholes.exists():
        changes.update(project, actor, {"crs": ""})


def _change(
    project: Project, known: tuple[Borehole, Stored] | None, hole: records.Borehole, crs: str
) -> Change:
    if known is None:
        return Change(Borehole(project=project), None, Stored(hole, crs * hole.has_position))
    row, old = known
    new = replace(old, hole=merged(old.hole, hole), crs=crs if hole.has_position else old.crs)
    return Change(row, old, new)


def _report(holes: list[Change], spots: dict[str, Point | None], report: Report) -> None:
    settled = {text for each in holes if each.row.location for text in no_position(each.row.name)}
    report.problems[:] = [problem for problem in report.problems if problem.message not in settled]
    for each in holes:
        hole, was, now = each.new.hole, spots.get(each.row.name), each.row.location
        if hole.has_position and now is None:
            report.warn(hole.id, "The coordinates are not on the Earth, so the hole is not drawn.")
        elif each.old and was and now and math.dist(was.coords, now.coords) > _SAME_SPOT_DEG:
            report.warn(
                hole.id,
                f"The hole was at {each.old.hole.x:.10g}, {each.old.hole.y:.10g} and has moved. "
                "If this is another hole, undo this import and give it another id.",
            )
        if each.old:
            _report_shortened_log(each.old.hole, hole, report)
        if each.old and each.old.hole.inclination_deg and not hole.inclination_deg:
            report.warn(
                hole.id,
                f"The hole was inclined at {each.old.hole.inclination_deg:g}° and is now vertical, "
                "as the file gives it no inclination. If that is wrong, undo this import.",
            )
    if updated := [each.row.name for each in holes if each.old and each.new != each.old]:
        report.info("boreholes", f"These were in the project and were updated: {some_of(updated)}.")
    if same := sum(each.new == each.old for each in holes):
        report.info(
            "boreholes", f"{counted(same, 'hole was', 'holes were')} in the project, unchanged."
        )


def _report_shortened_log(was: records.Borehole, hole: records.Borehole, report: Report) -> None:
    old, new = ([end for i in each.intervals for end in (i.top, i.base)] for each in (was, hole))
    if old and new and (min(new) > min(old) or max(new) < max(old)):
        report.warn(
            hole.id,
            f"Its log from {min(old):g} to {max(old):g} m was replaced by one from {min(new):g} to "
            f"{max(new):g} m. To have both, import their files together.",
        )
