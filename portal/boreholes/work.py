"""Reads uploaded borehole files, in a job's child process."""

from typing import Any

from geomodel.boreholes.collars import check_area
from geomodel.boreholes.reading import read_boreholes
from geomodel.boreholes.records import Site
from geomodel.core.errors import MissingCrs
from geomodel.core.report import some_of
from portal.jobs.workbench import Workbench


def read_site(bench: Workbench, **options: Any) -> Site:
    bench.progress(0.3, "Reading boreholes")
    site = read_boreholes(bench.files, **options)
    if site.crs is None and any(hole.has_position for hole in site.boreholes):
        raise MissingCrs(
            f"{some_of([file.name for file in bench.files])}: the project has no coordinate "
            "system yet. Say which one the eastings and northings are in."
        )
    check_area(site)
    return site
