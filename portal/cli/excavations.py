"""Commands on excavations. Each imports its library late."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import geomodel
from geomodel.core.errors import InvalidOption, UnreadableFile
from geomodel.core.files import read_bytes
from geomodel.core.report import Report, counted
from geomodel.excavation.signature import is_excavation_toml
from portal.cli import options, output

if TYPE_CHECKING:
    from geomodel import Pit

GroundFile = Annotated[
    Path | None, Option("--ground", metavar="MODEL", help="The ground that an excavation is in.")
]


@dataclass(frozen=True, slots=True)
class Meshing:
    size: float | None = None
    order: int = 1
    margin: float | None = None
    local: bool = False


def is_toml(source: Path) -> bool:
    from geomodel.tables.text import decode_text

    if source.suffix.lower() == ".toml":
        return True
    try:
        return is_excavation_toml(decode_text(read_bytes(source, 8192), source.name, Report()))
    except UnreadableFile:
        return False


def read_pit(
    source: Path,
    ground: Path | None,
    crs: str | None = None,
    at: str | None = None,
    turn: float | None = None,
) -> "Pit":
    from geomodel.core.placement import Placement, parse_position
    from geomodel.excavation.definition import Position
    from geomodel.excavation.siting import position_of

    own = geomodel.read_excavation(source)
    position = own.position
    if at:
        placement = Placement.at(parse_position(at), turn or 0)
        position = position_of(placement.in_crs(str(placement.export_crs)))
    elif turn is not None:
        raise InvalidOption("--turn goes with --at. In the file, it is 'turn' under [position].")
    elif crs and not (own.position and own.position.crs):
        position = Position.of((own.position or Position()).as_dict() | {"crs": crs}, "position")
    own = own.model_copy(update={"position": position})
    return geomodel.Pit(own, geomodel.read_ground(ground) if ground else None)


def convert_to_mesh(pit: "Pit", out: Path, wishes: Meshing, as_json: bool) -> None:
    from geomodel.excavation.mesh.writing import check_mesh_path

    check_mesh_path(out)
    with output.progress_bar() as progress:
        mesh = geomodel.mesh_pit(
            pit, size=wishes.size, order=wishes.order, margin=wishes.margin, progress=progress
        )
        progress(0.8, "Writing")
        problems = [*mesh.problems, *geomodel.write_mesh(mesh, out, local=wishes.local)]
    counts, quality = {shape: len(each.nodes) for shape, each in mesh.cells.items()}, mesh.quality
    units = [
        {"name": n, "volume_m3": a, "model_volume_m3": b} for n, (a, b) in mesh.volumes.items()
    ]
    more = {"nodes": len(mesh.points), "cells": counts, "quality": asdict(quality), "units": units}
    words = f"Wrote the mesh to {out}. {mesh.summary}"
    output.converted(words, (len(pit.members),) * 2, problems, as_json, more)


def excavation(
    source: Annotated[Path, Argument(metavar="INPUT", help="An excavation in TOML or IFC.")],
    ground: GroundFile = None,
    beside: Annotated[
        list[Path] | None, Option(metavar="IFC", help="A structure to check for clashes.")
    ] = None,
    out: Annotated[Path | None, Option(help="Write all of it as an .xlsx.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """Print an excavation's quantities, and where its members are in the ground."""
    from geomodel.excavation.survey import NO_DESIGN_CHECK

    pit = read_pit(source, ground)
    others = [geomodel.read_ifc(f, crs=pit.placement.crs, properties=False) for f in beside or ()]
    survey = geomodel.survey_pit(pit, others)
    if out:
        geomodel.write_quantities(survey, out)
    output.show_problems(survey.problems)
    if as_json:
        output.show_json(asdict(survey), survey.problems)
        return
    if survey.soil:
        rows = ((d.stage, d.floor_depth_m, d.unit, round(d.volume_m3)) for d in survey.soil)
        output.show_table(["Stage", "Floor (m)", "Stratum", "Dug (m³)"], rows)
        output.say("")
    members = (
        (
            q.kind,
            q.material,
            q.count,
            round(q.length_m, 1),
            round(q.volume_m3, 1),
            round(q.mass_kg / 1e3, 1),
        )
        for q in survey.quantities
    )
    output.show_table(
        ["Member", "Material", "Count", "Length (m)", "Volume (m³)", "Mass (t)"], members
    )
    output.say("")
    for unit in dict.fromkeys(toe.unit for toe in survey.toes if ground):
        depths = [toe.embedment_m for toe in survey.toes if toe.unit == unit]
        words = f"in {unit}" if unit else "below the model"
        output.say(f"{counted(len(depths), 'toe')} {words}, embedded {min(depths):g} m or more.")
    for name in dict.fromkeys(name for bond in survey.bonds for name in bond.lengths_m):
        output.say(
            f"{sum(b.lengths_m.get(name, 0) for b in survey.bonds):.1f} m of bond in {name}."
        )
    output.say(NO_DESIGN_CHECK)
