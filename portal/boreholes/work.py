"""Reads and writes borehole files, in a job's child process."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from geomodel.boreholes.coding import intervals_of, starting_rules
from geomodel.boreholes.collars import check_area
from geomodel.boreholes.readers.columns import Column
from geomodel.boreholes.reading import SiteReader
from geomodel.boreholes.records import Site, plan_positions
from geomodel.boreholes.writing import write_boreholes
from geomodel.core.crs import WGS84, crs_label, reproject, within_area
from geomodel.core.errors import LithospanError, MissingCrs
from geomodel.core.report import some_of
from geomodel.tables.table import Table
from portal.jobs.workbench import Exported, Workbench, export_file

_EXAMPLES = 3


@dataclass(frozen=True, slots=True)
class Read:
    site: Site
    preview: dict[str, Any] | None = None


def read_site(bench: Workbench, reader: SiteReader, is_review: bool) -> Read:
    """In a review, whatever stands in the way is shown with the columns, so it can be mended."""
    bench.progress(0.3, "Reading boreholes")
    site, fault = Site(()), None
    try:
        site = reader.read(bench.files)
        if site.crs is None and any(hole.has_position for hole in site.boreholes):
            raise MissingCrs(
                f"{some_of([file.name for file in bench.files])}: the project has no coordinate "
                "system yet. Say which one the eastings and northings are in."
            )
        check_area(site)
    except LithospanError as error:
        if not is_review or not (reader.tables or site.boreholes):
            raise
        fault = {"code": error.code, "message": str(error)}
    if not is_review:
        return Read(site)
    tables = [_table(table, columns) for table, columns in reader.tables]
    return Read(site, {"fault": fault, "tables": tables, **_summary(site)})


def export_site(bench: Workbench, site: Site, to: str, stem: str) -> Exported:
    bench.progress(0.3, "Writing")
    if to != "pdf":
        return export_file(
            bench, f"{stem}.{to}", partial(write_boreholes, site, to), stem * (to == "csv")
        )
    from geomodel.drawings.logs import write_logs

    return export_file(bench, f"{stem}.pdf", partial(write_logs, site))


def _table(table: Table, columns: list[Column]) -> dict[str, Any]:
    described = []
    for column in columns:
        cells = list(dict.fromkeys(filter(None, table.column(column.index))))[:_EXAMPLES]
        if heading := table.headings[column.index].text or (cells and column.name):
            said = {"heading": heading, "field": column.field, "unit": column.unit}
            described.append(said | {"examples": [cell[:60] for cell in cells]})
    return {"name": table.source, "row_count": len(table.rows), "columns": described}


def _summary(site: Site) -> dict[str, Any]:
    holes = site.boreholes
    placed = [hole for hole in holes if hole.has_position and site.crs]
    degrees = reproject(plan_positions(placed), site.crs or WGS84, WGS84)
    intervals = list(intervals_of(holes))
    return {
        "crs": site.crs or "",
        "crs_name": crs_label(site.crs) if site.crs else "",
        "collars": [
            {"name": hole.id, "longitude": longitude, "latitude": latitude}
            for hole, (longitude, latitude), fits in zip(
                placed, degrees.tolist(), within_area(degrees, WGS84), strict=True
            )
            if fits
        ],
        "hole_count": len(holes),
        "interval_count": len(intervals),
        "uncoded_count": sum(not interval.unit for interval in intervals),
        "sample_count": sum(len(hole.samples) for hole in holes),
        "result_count": sum(len(hole.measurements) for hole in holes),
        "starting_units": [rule.unit for rule in starting_rules(site)],
    }
