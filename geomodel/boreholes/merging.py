"""What becomes of a hole that is imported again."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from geomodel.boreholes.checks import in_depth_order, record_depth
from geomodel.boreholes.records import DETAILS, Borehole

_VALUES = ("ground_level", "depth", "diameter_mm", *DETAILS)


def merged(old: Borehole, new: Borehole) -> Borehole:
    """Return the old hole with all that the new one gives. A log or a survey replaces the old."""
    given = {name: v for name in _VALUES if (v := getattr(new, name)) is not None and v != ""}
    if new.has_position:
        given |= {"x": new.x, "y": new.y}
    # A survey overrules a collar's angles. Without one, a collar that has none is vertical.
    if new.survey or (not old.survey and (new.inclination_deg is not None or new.has_position)):
        given |= {name: getattr(new, name) for name in ("inclination_deg", "azimuth_deg", "survey")}
    return replace(
        old,
        intervals=new.intervals or old.intervals,
        samples=_overlaid(old.samples, new.samples, "kind"),
        measurements=_overlaid(old.measurements, new.measurements, "name"),
        water=_overlaid(old.water, new.water, "kind", "date"),
        extras={**old.extras, **new.extras},
        **given,
    )


def _overlaid(old: Sequence[Any], new: Sequence[Any], *kind: str) -> tuple[Any, ...]:
    """New records replace the old ones of their kind, over the depths that they span."""
    depths = defaultdict(list)
    for record in new:
        depths[tuple(getattr(record, name) for name in kind)].append(record_depth(record))
    spans = {key: (min(each), max(each)) for key, each in depths.items()}

    def is_replaced(record: Any) -> bool:
        low, high = spans.get(tuple(getattr(record, name) for name in kind), (1, 0))
        return low <= record_depth(record) <= high

    return in_depth_order([*(record for record in old if not is_replaced(record)), *new])
