"""The units of an IFC file."""

from functools import cache

import ifcopenshell

from geomodel.core.errors import UnreadableFile
from geomodel.core.report import Report
from geomodel.ifc.meshing.scale import Scale
from geomodel.ifc.schema import MALFORMED, Entity

_PREFIXES = {
    "EXA": ("E", 1e18), "PETA": ("P", 1e15), "TERA": ("T", 1e12), "GIGA": ("G", 1e9),
    "MEGA": ("M", 1e6), "KILO": ("k", 1e3), "HECTO": ("h", 1e2), "DECA": ("da", 10.0),
    "DECI": ("d", 0.1), "CENTI": ("c", 1e-2), "MILLI": ("m", 1e-3), "MICRO": ("µ", 1e-6),
    "NANO": ("n", 1e-9), "PICO": ("p", 1e-12), "FEMTO": ("f", 1e-15), "ATTO": ("a", 1e-18),
    None: ("", 1.0),
}  # fmt: skip
_SYMBOLS = {
    "METRE": "m", "SQUARE_METRE": "m²", "CUBIC_METRE": "m³", "GRAM": "g", "SECOND": "s",
    "NEWTON": "N", "PASCAL": "Pa", "WATT": "W", "JOULE": "J", "HERTZ": "Hz", "RADIAN": "rad",
    "DEGREE_CELSIUS": "°C", "KELVIN": "K", "AMPERE": "A", "VOLT": "V", "LUX": "lx", "LUMEN": "lm",
    "DEGREE": "°", "FOOT": "ft", "SQUARE_FOOT": "ft²", "CUBIC_FOOT": "ft³", "INCH": "in",
}  # fmt: skip
_UNIT_KINDS = {
    "THERMALCONDUCTIVITY": "THERMALCONDUCTANCE",
    "SECTIONALAREAINTEGRAL": "SECTIONAREAINTEGRAL",
}
# What the standard takes a measure to be in where the file assigns it no unit.
_WITHOUT_UNIT = {
    "LENGTH": "m", "AREA": "m²", "VOLUME": "m³", "MASS": "kg", "TIME": "s", "FORCE": "N",
    "PRESSURE": "Pa", "POWER": "W", "PLANEANGLE": "rad", "MASSDENSITY": "kg/m³",
    "THERMALTRANSMITTANCE": "W/(m²·K)", "PLANARFORCE": "N/m²", "LINEARVELOCITY": "m/s",
}  # fmt: skip
_POWERS = {1: "", 2: "²", 3: "³"}


class Units:
    """Looks up the units that a file assigns to its kinds of measure."""

    def __init__(self, model: ifcopenshell.file, source: str, report: Report) -> None:
        stated = (project.UnitsInContext for project in model.by_type("IfcProject"))
        assignment = next(filter(None, (*stated, *model.by_type("IfcUnitAssignment"))), None)
        self._assigned = {
            "MONETARYUNIT" if unit.is_a() == "IfcMonetaryUnit" else unit.UnitType: unit
            for unit in reversed((assignment and assignment.Units) or ())
        }
        self.symbol_for = cache(self._symbol_for)
        length, angle = self._assigned.get("LENGTHUNIT"), self._assigned.get("PLANEANGLEUNIT")
        if length is None:
            report.warn(source, "The file states no unit of length, and was read as metres.")
        try:
            self.scale = Scale(size_in_si(length), size_in_si(angle))
        except MALFORMED:
            raise UnreadableFile(
                f"{source}: its unit of length or of angle has no usable size. Export it again."
            ) from None
        if assignment:
            _restate(model, assignment, list(self._assigned.values()))

    def _symbol_for(self, measure: str, own: Entity | None = None) -> str:
        """Return the symbol of a value's `own` unit, else of the file's unit for its measure."""
        kind = measure.removeprefix("Ifc").removesuffix("Measure").upper()
        kind = kind.removeprefix("POSITIVE").removeprefix("NONNEGATIVE")
        unit = own or self._assigned.get(f"{_UNIT_KINDS.get(kind, kind)}UNIT")
        return _symbol(unit) if unit else _WITHOUT_UNIT.get(kind, "")


def _restate(model: ifcopenshell.file, assignment: Entity, units: list[Entity]) -> None:
    """Leave the kernel one unit of each kind, with a typed factor. It takes a bare one for 1."""
    assignment.Units = units
    for unit in (each for each in units if each.is_a("IfcConversionBasedUnit")):
        factor = unit.ConversionFactor
        if factor and isinstance(factor.ValueComponent, int | float):
            factor.ValueComponent = model.create_entity("IfcReal", float(factor.ValueComponent))


def size_in_si(unit: Entity | None) -> float:
    """Return how many metres or radians a unit is; 1 if there is none."""
    if unit is None:
        return 1.0
    if not unit.is_a("IfcConversionBasedUnit"):
        return _PREFIXES[unit.Prefix][1]
    value, base = unit.ConversionFactor
    size = float(getattr(value, "wrappedValue", value)) * size_in_si(base)
    if not 1e-10 < size < 1e10:
        raise ValueError("a unit has no size")
    return size


def _symbol(unit: Entity) -> str:
    if unit.is_a("IfcDerivedUnit"):
        over, under = (
            "·".join(
                _symbol(part.Unit) + _POWERS.get(abs(part.Exponent), f"^{abs(part.Exponent)}")
                for part in unit.Elements
                if part.Exponent * sign > 0
            )
            for sign in (1, -1)
        )
        under = f"({under})" if "·" in under else under
        return f"{over or 1}/{under}" if under else over
    if unit.is_a("IfcMonetaryUnit"):
        return str(unit.Currency)
    if unit.is_a() == "IfcContextDependentUnit":
        return str(unit.Name)
    name, prefix = str(unit.Name), unit.Prefix if unit.is_a() == "IfcSIUnit" else None
    symbol = _SYMBOLS.get(name.upper().replace(" ", "_"), name.lower())
    return _PREFIXES[prefix][0] + symbol
