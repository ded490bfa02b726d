"""The units of an IFC file."""

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util import unit as ifc_unit

_PREFIXES = {"GIGA": "G", "MEGA": "M", "KILO": "k", "DECI": "d", "CENTI": "c", "MILLI": "m"}
_SYMBOLS = {
    "METRE": "m", "SQUARE_METRE": "m²", "CUBIC_METRE": "m³", "GRAM": "g", "SECOND": "s",
    "NEWTON": "N", "PASCAL": "Pa", "WATT": "W", "JOULE": "J", "HERTZ": "Hz", "RADIAN": "rad",
    "DEGREE_CELSIUS": "°C", "KELVIN": "K", "AMPERE": "A", "VOLT": "V", "LUX": "lx", "LUMEN": "lm",
    "DEGREE": "°", "FOOT": "ft", "SQUARE_FOOT": "ft²", "CUBIC_FOOT": "ft³", "INCH": "in",
}  # fmt: skip
_POWERS = {1: "", 2: "²", 3: "³"}


class Units:
    """Looks up the units that a file assigns to its kinds of measure."""

    def __init__(self, model: ifcopenshell.file) -> None:
        assignments = [project.UnitsInContext for project in model.by_type("IfcProject")]
        self._assigned = {
            unit.UnitType: unit
            for assignment in assignments[:1]
            for unit in (assignment.Units if assignment else ())
            if not unit.is_a("IfcMonetaryUnit")
        }

    @property
    def length_m(self) -> float:
        """The file's length unit in metres."""
        return size_in_si(self._assigned.get("LENGTHUNIT"))

    def symbol_for(self, measure: str, own: entity_instance | None = None) -> str:
        """Return the symbol of a value's `own` unit, else of the file's unit for its measure."""
        kind = measure.removeprefix("Ifc").removesuffix("Measure").upper()
        kind = kind.removeprefix("POSITIVE").removeprefix("NONNEGATIVE")
        unit = own or self._assigned.get(f"{kind}UNIT")
        return _symbol(unit) if unit else ""


def size_in_si(unit: entity_instance | None) -> float:
    """Return how many metres a length unit is; 1 if there is none."""
    if unit is None:
        return 1.0
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        value = getattr(factor.ValueComponent, "wrappedValue", factor.ValueComponent)
        return float(value) * size_in_si(factor.UnitComponent)
    return float(ifc_unit.get_prefix_multiplier(getattr(unit, "Prefix", None)))


def _symbol(unit: entity_instance) -> str:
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
    name, prefix = str(unit.Name), getattr(unit, "Prefix", None) or ""
    symbol = _SYMBOLS.get(name.upper().replace(" ", "_"), name.lower())
    return _PREFIXES.get(prefix, prefix.lower()) + symbol
