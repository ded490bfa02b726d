"""Draws the boreholes and builds the ground model, in a job's child process."""

from dataclasses import dataclass, field, replace

import shapely

from geomodel.boreholes.collars import placed
from geomodel.boreholes.cylinders import borehole_scene
from geomodel.boreholes.order import completed_order
from geomodel.boreholes.records import Site
from geomodel.core.errors import LimitExceeded, UnusableData
from geomodel.core.report import Report
from geomodel.core.terrain import Terrain, read_terrain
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
    """As much as the boreholes allow. The report says why a part is missing.

    `estimates` has the level of each hole that lacks one, and where that is from.
    """

    report: Report
    estimates: dict[str, tuple[float, str]] = field(default_factory=dict)
    boreholes: Drawing | None = None
    model: Modelled | None = None


def open_terrain(bench: Workbench, crs: str | None) -> Terrain:
    return read_terrain(bench.files[0], crs=crs)


def build_ground(bench: Workbench, site: Site, order: list[str], terrain: Terrain | None) -> Ground:
    """`order` has the units whose order somebody has chosen."""
    report, colours = Report(list(site.problems)), {unit.code: unit.colour for unit in site.units}
    ground = Ground(report)
    try:
        for hole in placed(site, terrain).boreholes:
            if hole.level_source and hole.ground_level is not None:
                ground.estimates[hole.id] = hole.ground_level, hole.level_source
        bench.progress(0.1, "Drawing boreholes")
        scene = borehole_scene(site, colours=colours, terrain=terrain)
        report.problems += scene.problems
        ground = replace(
            ground, boreholes=draw(scene, bench.folder / "boreholes", site.crs, report)
        )
        bench.progress(0.4, "Joining contacts")
        model = build_ground_model(
            site,
            order=completed_order(order, site.boreholes) if order else None,
            colours=colours,
            terrain=terrain,
        )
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
