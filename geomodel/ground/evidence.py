"""What a model keeps beside its shape: the logs that it came from, and its doubts."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from geomodel.boreholes.principal import principal_name
from geomodel.boreholes.records import Borehole, Interval
from geomodel.boreholes.statistics import Statistics
from geomodel.core.arrays import Floats
from geomodel.ground.sightings import kind_by_name


@dataclass(frozen=True, slots=True, eq=False)
class Evidence:
    """A model in the first format has none of it.

    `margins` has half the 90% interval of each contact at each node, and `water` a level at each.
    `materials` has the principal soil or rock of each unit, where the logs name one.
    `unlogged` are the holes that have tests but no units, as cone tests do.
    """

    holes: tuple[Borehole, ...] = ()
    statistics: tuple[Statistics, ...] = ()
    margins: Floats | None = None
    water: Floats | None = None
    materials: Mapping[str, str] = field(default_factory=dict)
    unlogged: tuple[Borehole, ...] = ()


def materials_of(holes: Iterable[Borehole]) -> dict[str, str]:
    lengths = Counter[tuple[str, str]]()
    for each in (each for hole in holes for each in hole.intervals):
        if each.unit and (name := principal_name(each)):
            lengths[each.unit, name] += round(1000 * (each.base - each.top))
    found = dict(pair for pair, _ in reversed(lengths.most_common()))
    # Made ground is that, whatever it is made of, and a cavity is nothing.
    named = ((unit, principal_name(Interval(0, 1, unit)) or name) for unit, name in found.items())
    return {unit: name for unit, name in named if kind_by_name(unit) != "cavity"}
