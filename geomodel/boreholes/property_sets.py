"""Test results as the property sets of Khan et al. (2023), and the way back from other names."""

import re
from collections.abc import Iterable, Iterator

from geomodel.boreholes.quantities import QUANTITIES, converted, has_several_units, unit_size
from geomodel.boreholes.readers.fields import FIELDS
from geomodel.boreholes.statistics import Statistics
from geomodel.core.scene import Property
from geomodel.tables.headers import Heading
from geomodel.tables.numbers import evident_mark, parse_number

COMMON, PHYSICAL, MECHANICAL = "Common properties", "Physical properties", "Mechanical properties"

_PHYSICAL = {
    "liquid_limit", "plastic_limit", "plasticity_index", "moisture_content", "unit_weight",
    "density", "dry_density", "specific_gravity", "void_ratio", "saturation", "permeability",
}  # fmt: skip
# Those of IFC's own sets and of the paper, with their misspellings. One letter may mean anything.
_NAMES = {key: name for name in QUANTITIES for key in FIELDS[name].spellings.split() if key[1:]} | {
    "cohesionbehaviour": "cohesion",
    "loadbearingcapacity": "bearing_capacity",
    "poisonsratio": "poissons_ratio",
    "angleofinternafriction": "friction_angle",
}


def typical_values(statistics: Iterable[Statistics]) -> Iterator[Property]:
    """Yield the median of each property."""
    for each in (each for each in statistics if each.median is not None):
        known = PHYSICAL if each.name in _PHYSICAL else MECHANICAL
        group = known if each.name in QUANTITIES else "Other properties"
        yield Property(group, each.label, each.median, each.unit)


def quantity_of(stated: Property) -> str | None:
    key = re.sub(r"^(?:stratum|geomass|borehole|soil|rock(?!quality))", "", _heading(stated).key)
    return _NAMES.get(key)


def value_of(stated: Property, name: str) -> float | None:
    """Return a number or a text such as "90 kPa" in the quantity's unit, if it is believable."""
    quantity, number, unit = QUANTITIES[name], stated.value, stated.unit or _heading(stated).unit
    if isinstance(number, str):
        text = re.fullmatch(r"\s*([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*([^\d\s.,-]\S*)?\s*", number)
        mark = text and (evident_mark([text[1]]) or ("," not in text[1] and "."))
        number = parse_number(text[1], mark) if text and mark else None
        unit = (text and text[2]) or unit
    elif quantity.unit == "%" and not unit and isinstance(number, float) and number <= 1:
        unit = "ratio"
    if number is None or isinstance(number, bool) or (size := unit_size(quantity, unit)) is None:
        return None
    value = converted(float(number), size)
    return value if quantity.usual[0] <= value <= quantity.usual[1] else None


def lacks_unit(stated: Property, name: str) -> bool:
    """Whether its value would be another in another customary unit, and it states none."""
    is_bare = not re.search(r"[^\d\s.,eE+-]", str(stated.value))
    return (
        has_several_units(QUANTITIES[name])
        and is_bare
        and not (stated.unit or _heading(stated).unit)
    )


def _heading(stated: Property) -> Heading:
    return Heading.parse(stated.name)
