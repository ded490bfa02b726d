"""Draws the boreholes and builds the ground model, in a job's child process."""

import shutil
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import shapely

from geomodel.boreholes.collars import placed
from geomodel.boreholes.cylinders import borehole_scene
from geomodel.boreholes.order import completed_order
from geomodel.boreholes.records import Site
from geomodel.core.crs import WGS84, reproject
from geomodel.core.errors import InvalidOption, LimitExceeded, MissingCrs, UnusableData
from geomodel.core.progress import stage
from geomodel.core.report import Problem, Report, counted
from geomodel.core.terrain import Terrain, read_terrain
from geomodel.formats.registry import FORMATS, write_scene
from geomodel.ground.base import Ground
from geomodel.ground.building import build_ground_model
from geomodel.ground.importing import ground_of, with_boreholes
from geomodel.ground.model import GroundModel
from geomodel.ground.scenes import WATER_ID
from geomodel.ground.storage import load_ground, save_ground_model
from geomodel.ground.strata import Stratum
from geomodel.ground.surfaces import TerrainMissesSite
from portal.jobs.workbench import Exported, Workbench, export_file
from portal.layers.drawing import Drawing, draw, local_outline_wkb
from portal.lifeline import end_with_parent
from portal.structures.work import Given, read_model

MODEL_FILE, IMPORTED_FILE = "model.lsgm", "imported.lsgm"


class Format(NamedTuple):
    label: str
    to: str
    ending: str
    schema: str = "IFC4X3"


EXPORT_FORMATS = {
    "ifc": Format("IFC 4.3", "ifc", ".ifc"),
    "ifc4": Format("IFC4 with proxies", "ifc", ".ifc", "IFC4"),
    "citygml": Format("CityGML 3.0", "citygml", ".gml"),
    "cityjson": Format("CityJSON", "cityjson", ".city.json"),
    "dxf": Format("DXF", "dxf", ".dxf"),
    "geodatabase": Format("Multipatch geodatabase", "multipatch", ".gdb"),
    "shapefile": Format("Multipatch shapefile", "multipatch", ".shp"),
    "glb": Format("glTF", "glb", ".glb"),
}


@dataclass(frozen=True, slots=True)
class Wishes:
    """`order` has the units whose order somebody has chosen. The outline is WKB in degrees."""

    order: list[str]
    terrain: Terrain | None
    method: str
    outline: bytes | None
    margin: float | None
    base: float | None
    imported: Path | None = None


@dataclass(frozen=True, slots=True)
class Modelled:
    """`strata` has each stratum with its outline as WKB in degrees."""

    solids: Drawing
    contacts: Drawing | None
    water: Drawing | None
    method: str
    accuracy: float | None
    contact_rmse_m: float | None
    borehole_count: int
    strata: list[tuple[Stratum, bytes]]


@dataclass(frozen=True, slots=True)
class Drawn:
    """As much as the boreholes allow. The report says why a part is missing.

    `estimates` has the level of each hole that lacks one, and where that is from.
    """

    report: Report
    estimates: dict[str, tuple[float, str]] = field(default_factory=dict)
    boreholes: Drawing | None = None
    model: Modelled | None = None


def open_terrain(bench: Workbench, crs: str | None) -> Terrain:
    return read_terrain(bench.files[0], crs=crs)


def build_ground(bench: Workbench, site: Site, wishes: Wishes) -> Drawn:
    ground, lacks = Drawn(Report(list(site.problems))), Report()
    with _second_process() as second:
        holes = second.submit(_draw_holes, site, wishes.terrain, bench.folder / "boreholes")
        # Imported geology stands without any hole.
        with _warning_if_lacking(Report()):
            for hole in placed(site, wishes.terrain).boreholes:
                if hole.level_source and hole.ground_level is not None:
                    ground.estimates[hole.id] = hole.ground_level, hole.level_source
        with _warning_if_lacking(lacks):
            if wishes.imported:
                model = with_boreholes(load_ground(wishes.imported), site)
            else:
                model = _built(bench, site, wishes)
                lacks.problems += model.problems
            ground = replace(ground, model=_drawn(bench, model, lacks, second))
        with _warning_if_lacking(Report() if wishes.imported else lacks):
            drawing, problems = holes.result()
            ground.report.problems += problems
            ground = replace(ground, boreholes=drawing)
    ground.report.problems += lacks.problems
    return ground


def redraw_model(bench: Workbench, file: Path) -> Modelled:
    with _second_process() as second:
        return _drawn(bench, load_ground(file), Report(), second)


def import_geology(bench: Workbench, given: Given) -> tuple[str, list[Problem]]:
    """Keep an IFC file's strata as a model, and return how many there are, in words."""
    scene = read_model(bench, given)
    if scene.placement.crs is None:
        raise MissingCrs(
            f"{bench.files[0].name}: it does not say where the geology is. Name its coordinate "
            "system, or import it as a structure and place that first."
        )
    save_ground_model(ground := ground_of(scene), bench.folder / IMPORTED_FILE)
    return counted(len(ground.legend), "stratum", "strata"), [*ground.problems]


def export_ground(
    bench: Workbench, file: Path, form: str, out_crs: str, split_mb: float | None
) -> Exported:
    ground, (_, to, ending, schema) = load_ground(file), EXPORT_FORMATS[form]
    is_whole = any(writer.is_whole for writer in FORMATS[to].values())
    scene = ground.whole_scene() if is_whole else ground.scene()
    scene = replace(scene, companions={}) if to == "glb" else scene
    bench.progress(0.3, "Writing")
    write = partial(write_scene, scene, to, crs=out_crs or None, schema=schema, split_mb=split_mb)
    is_several = to in ("citygml", "multipatch") or split_mb
    return export_file(bench, f"ground{ending}", write, f"ground-{form}" if is_several else "")


def _second_process() -> Executor:
    return ProcessPoolExecutor(1, get_context("fork"), end_with_parent)


@contextmanager
def _warning_if_lacking(report: Report) -> Iterator[None]:
    try:
        yield
    except (UnusableData, LimitExceeded) as lack:
        report.warn("ground model", str(lack))


def _draw_holes(site: Site, terrain: Terrain | None, folder: Path) -> tuple[Drawing, list[Problem]]:
    colours = {unit.code: unit.colour for unit in site.units}
    scene = borehole_scene(site, colours=colours, terrain=terrain)
    report = Report(list(scene.problems))
    return draw(scene, folder, site.crs, report), report.problems


def _built(bench: Workbench, site: Site, wishes: Wishes) -> GroundModel:
    """A wish that cannot be met is reported, and must not keep new holes out of the model."""
    outline, unmet = None, Report()
    if wishes.outline and site.crs:
        to_map = partial(reproject, source=WGS84, target=site.crs)
        outline = shapely.transform(shapely.from_wkb(wishes.outline), to_map)
    try:
        return build_ground_model(
            site,
            order=completed_order(wishes.order, site.boreholes) if wishes.order else None,
            method=wishes.method,
            terrain=wishes.terrain,
            outline=outline,
            margin=wishes.margin,
            base=wishes.base,
            progress=stage(bench.progress, 0.2, 0.75),
        )
    except TerrainMissesSite as fault:
        unmet.error("ground model", f"{fault} The model was built without it.")
        wishes = replace(wishes, terrain=None)
    except InvalidOption as fault:
        if wishes.outline is None and wishes.base is None:
            raise
        unmet.error("ground model", f"{fault} The model has the usual extent and base.")
        wishes = replace(wishes, outline=None, base=None)
    model = _built(bench, site, wishes)
    return replace(model, problems=(*unmet.problems, *model.problems))


def _drawn(bench: Workbench, model: Ground, report: Report, second: Executor) -> Modelled:
    bench.progress(0.75, "Drawing strata")
    scene = model.scene()
    surfaces = scene.companions.get("contacts", replace(scene, elements=()))
    tops = tuple(each for each in surfaces.elements if each.id != WATER_ID)
    water = replace(surfaces, name="Groundwater", elements=surfaces.elements[len(tops) :])
    contacts, table = (
        second.submit(draw, each, bench.folder / name, model.crs, Report())
        if each.elements
        else None
        for name, each in (("contacts", replace(surfaces, elements=tops)), ("water", water))
    )
    solids = draw(scene, bench.folder / "strata", model.crs, report)
    # The layer's copy goes when the layer does, and the other stays as a version.
    save_ground_model(model, bench.folder / MODEL_FILE)
    shutil.copy(bench.folder / MODEL_FILE, bench.folder / "strata")
    outlines = [
        shapely.multipolygons(shapely.get_parts(model.outline(s.name))) for s in model.strata
    ]
    return Modelled(
        replace(solids, downloads=solids.downloads | {"model": MODEL_FILE}),
        contacts.result() if contacts else None,
        table.result() if table else None,
        model.method,
        model.validation.accuracy,
        model.validation.contact_rmse_m,
        len(model.evidence.holes),
        [(s, local_outline_wkb(scene, o)) for s, o in zip(model.strata, outlines, strict=True)],
    )
