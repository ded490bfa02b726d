"""Typed IFC values with their units, for values that have the symbol of a unit."""

import math
from functools import cache

import ifcopenshell

from geomodel.core.scene import Value
from geomodel.ifc.schema import Entity

_PLAIN = {bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal", str: "IfcLabel"}
_LONGEST_LABEL = 255
_SI = {
    "m": ("Length", None, "METRE"), "mm": ("Length", "MILLI", "METRE"),
    "cm": ("Length", "CENTI", "METRE"), "m²": ("Area", None, "SQUARE_METRE"),
    "m³": ("Volume", None, "CUBIC_METRE"), "kg": ("Mass", "KILO", "GRAM"),
    "Mg": ("Mass", "MEGA", "GRAM"), "s": ("Time", None, "SECOND"), "N": ("Force", None, "NEWTON"),
    "kN": ("Force", "KILO", "NEWTON"), "Pa": ("Pressure", None, "PASCAL"),
    "kPa": ("Pressure", "KILO", "PASCAL"), "MPa": ("Pressure", "MEGA", "PASCAL"),
    "rad": ("PlaneAngle", None, "RADIAN"),
}  # fmt: skip
_DERIVED = {
    "Mg/m³": ("MassDensity", {"Mg": 1, "m": -3}),
    "kg/m³": ("MassDensity", {"kg": 1, "m": -3}),
    "m/s": ("LinearVelocity", {"m": 1, "s": -1}),
    "kN/m²": ("PlanarForce", {"kN": 1, "m": -2}),
    "kN/m³": ("Numeric", {"kN": 1, "m": -3}),
}


class Measures:
    """Each value names its own unit, so that it stays as the laboratory gave it."""

    def __init__(self, file: ifcopenshell.file) -> None:
        self._add = file.create_entity
        self.unit = cache(self._unit)

    def typed(self, value: Value, symbol: str) -> tuple[Entity | None, Entity | None]:
        """Return a value, and its unit if it has one."""
        if value is None:
            return None, None
        if isinstance(value, str | bool) or not symbol:
            is_long = isinstance(value, str) and len(value) > _LONGEST_LABEL
            kind = next(name for plain, name in _PLAIN.items() if isinstance(value, plain))
            is_huge = kind == "IfcInteger" and abs(int(value)) >= 1 << 31
            return self._add("IfcLabel", str(value)) if is_huge else self._add(
                "IfcText" if is_long else kind, value
            ), None
        known = _SI.get(symbol) or _DERIVED.get(symbol)
        kind = known[0] if known else {"°": "PlaneAngle", "%": "Ratio"}.get(symbol, "Numeric")
        return self._add(f"Ifc{kind}Measure", float(value)), self.unit(symbol)

    def converted(self, name: str, size: float, base: str) -> Entity:
        """Return a unit that is so many metres or radians."""
        kind = _SI[base][0]
        factor = self._add(
            "IfcMeasureWithUnit", self._add(f"Ifc{kind}Measure", size), self.unit(base)
        )
        dimensions = self._add("IfcDimensionalExponents", int(base == "m"), *[0] * 6)
        return self._add("IfcConversionBasedUnit", dimensions, f"{kind.upper()}UNIT", name, factor)

    def _unit(self, symbol: str) -> Entity:
        if symbol in _SI:
            kind, prefix, name = _SI[symbol]
            return self._add("IfcSIUnit", UnitType=f"{kind.upper()}UNIT", Prefix=prefix, Name=name)
        if symbol in _DERIVED:
            kind, powers = _DERIVED[symbol]
            parts = [self._add("IfcDerivedUnitElement", self.unit(s), n) for s, n in powers.items()]
            named = ("USERDEFINED", symbol) if kind == "Numeric" else (f"{kind.upper()}UNIT",)
            return self._add("IfcDerivedUnit", parts, *named)
        if symbol == "°":
            return self.converted("degree", math.pi / 180, "rad")
        dimensions = self._add("IfcDimensionalExponents", *[0] * 7)
        return self._add("IfcContextDependentUnit", dimensions, "USERDEFINED", symbol)
