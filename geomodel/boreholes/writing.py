"""The formats that borehole records are written in."""

from collections.abc import Callable
from pathlib import Path

from geomodel.boreholes.records import Site
from geomodel.boreholes.writers.ags import write_ags
from geomodel.boreholes.writers.geopackage import write_geopackage
from geomodel.boreholes.writers.spreadsheets import FURTHER_TABLES, write_csv, write_xlsx
from geomodel.core.errors import InvalidOption, UnusableData
from geomodel.core.files import AnyPath, staged
from geomodel.core.report import Problem, Report

WRITERS: dict[str, Callable[[Site, Path, Report], None]] = {
    "ags": write_ags,
    "csv": write_csv,
    "xlsx": write_xlsx,
    "gpkg": write_geopackage,
}
"""Each format's name is also the ending of its file."""

OTHER_NAMES = {"ags4": "ags", "geopackage": "gpkg"}


def write_boreholes(site: Site, to: str, path: AnyPath) -> list[Problem]:
    """Write the records as "ags" (version 4), "csv", "xlsx" or "gpkg", and return any remarks.

    Reading them back gives the same records. An estimated ground level is not written.
    """
    to, target, report = OTHER_NAMES.get(to, to), Path(path), Report()
    if to not in WRITERS:
        raise InvalidOption(
            f"'{to}' is not a format of records. Choose one of {', '.join(WRITERS)}."
        )
    if target.suffix.lower() != f".{to}":
        raise InvalidOption(f"{path}: the name of this kind of file must end in .{to}.")
    if not site.boreholes:
        raise UnusableData("There are no boreholes to write.")
    beside = [target.with_stem(f"{target.stem}_{name}") for name in FURTHER_TABLES]
    with staged(target, beside if to == "csv" and target.exists() else ()) as draft:
        WRITERS[to](site, draft, report)
    return report.problems
