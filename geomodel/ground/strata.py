"""What is measured of each unit of a model, and of each of its solids."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.boreholes.records import Unit
from geomodel.boreholes.statistics import Statistics
from geomodel.core.ids import stable_global_id
from geomodel.ground.block import Block, Kind


@dataclass(frozen=True, slots=True)
class Mass:
    """One closed solid. An inclusion has the unit of its `host`, and the `holes` that met it."""

    id: str
    name: str
    unit: str
    kind: Kind
    volume_m3: float
    top_level: float
    base_level: float
    host: str = ""
    holes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Stratum:
    """All the masses of one unit. `colour` is "#rrggbb", and `area_m2` is in plan.

    The depths are those of its highest and its lowest point below the ground.
    """

    id: str
    name: str
    colour: str
    volume_m3: float
    area_m2: float
    max_thickness_m: float
    top_level: float
    base_level: float
    mean_thickness_m: float = 0.0
    least_depth_m: float = 0.0
    greatest_depth_m: float = 0.0
    masses: tuple[Mass, ...] = ()
    statistics: tuple[Statistics, ...] = ()


def stratum_id(unit: str) -> str:
    return stable_global_id("stratum", unit)


def masses_of(block: Block) -> dict[int, Mass]:
    """Return a mass for each body that is not empty. A unit's first has the id of its stratum."""
    masses, units, names = {}, set(), Counter[str]()
    for number, body in enumerate(block.bodies):
        if len(body.triangles):
            name = f"{body.unit} {body.kind} at {body.holes[0]}" if body.holes else body.unit
            names[name] += 1
            name += f" ({names[name]})" if names[name] > 1 else ""
            masses[number] = Mass(
                stable_global_id("mass", name) if body.unit in units else stratum_id(body.unit),
                name,
                body.unit,
                body.kind,
                float(block.volumes[number]),
                float(body.tops.max()),
                float(body.bases.min()),
                "" if body.host is None else block.beds[body.host],
                body.holes,
            )
            units.add(body.unit)
    return masses


def strata_of(
    block: Block, units: Sequence[Unit], statistics: Sequence[Statistics]
) -> Iterator[Stratum]:
    masses, plan = masses_of(block), block.plan
    for unit in units:
        if not (own := {n: mass for n, mass in masses.items() if mass.unit == unit.code}):
            continue
        triangles, tops, bases = (
            np.concatenate([getattr(block.bodies[number], name) for number in own])
            for name in ("triangles", "tops", "bases")
        )
        thickness = np.zeros(plan.triangles.shape)
        np.add.at(thickness, triangles, tops - bases)
        ground = block.levels[0][plan.triangles[triangles]]
        volume = sum(mass.volume_m3 for mass in own.values())
        area = float(plan.areas[thickness.any(axis=1)].sum())
        yield Stratum(
            id=stratum_id(unit.code),
            name=unit.code,
            colour=unit.colour,
            volume_m3=volume,
            area_m2=area,
            max_thickness_m=float(thickness.max()),
            top_level=float(tops.max()),
            base_level=float(bases.min()),
            mean_thickness_m=volume / area,
            least_depth_m=float((ground - tops).min()),
            greatest_depth_m=float((ground - bases).max()),
            masses=tuple(own.values()),
            statistics=tuple(each for each in statistics if each.stratum == unit.code),
        )
