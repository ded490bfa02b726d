"""Draws the boreholes and builds the ground model, in a job's child process."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import shapely

from geomodel.boreholes.cylinders import borehole_scene
from geomodel.boreholes.records import Site
from geomodel.core.errors import LimitExceeded, UnusableData
from geomodel.core.report import Report
from geomodel.ground.building import build_ground_model
from geomodel.ground.model import GroundModel, Stratum
from geomodel.ground.storage import save_ground_model
from geomodel.ground.validation import Validation
from portal.jobs.workbench import Workbench
from portal.layers.drawing import Drawing, draw, local_outline_wkb

_MODEL_FILE = "model.lsgm"


@dataclass(frozen=True, slots=True)
class Modelled:
    """`strata` has each stratum with its outline as WKB in degrees."""

    solids: Drawing
    contacts: Drawing
    method: str
    validation: Validation
    strata: list[tuple[Stratum, bytes]]


@dataclass(frozen=True, slots=True)
class Ground:
    """As much as the boreholes allow. The report says why a part is missing."""

    report: Report
    boreholes: Drawing | None = None
    model: Modelled | None = None


def build_ground(bench: Workbench, site: Site, colours: Mapping[str, str]) -> Ground:
    report = Report(list(site.problems))
    ground = Ground(report)
    try:
        bench.progress(0.1, "Drawing boreholes")
        scene = borehole_scene(site, colours=colours)
        report.problems += scene.problems
        ground = Ground(report, draw(scene, bench.folder / "boreholes", site.crs, report))
        bench.progress(0.4, "Joining contacts")
        model = build_ground_model(site, colours=colours)
    except (UnusableData, LimitExceeded) as lack:
        report.warn("ground model", str(lack))
        return ground
    report.problems += model.problems
    bench.progress(0.7, "Drawing strata")
    return replace(ground, model=_drawn(bench, model, report))


def _drawn(bench: Workbench, model: GroundModel, report: Report) -> Modelled:
    scene = model.scene()
    solids = draw(scene, bench.folder / "strata", model.crs, report)
    save_ground_model(model, bench.folder / "strata" / _MODEL_FILE)
    outlines = [
        shapely.multipolygons(shapely.get_parts(model.outline(s.name))) for s in model.strata
    ]
    return Modelled(
        replace(solids, downloads=solids.downloads | {"model": _MODEL_FILE}),
        draw(scene.companions["contacts"], bench.folder / "contacts", model.crs, report),
        model.method,
        model.validation,
        [(s, local_outline_wkb(scene, o)) for s, o in zip(model.strata, outlines, strict=True)],
    )
