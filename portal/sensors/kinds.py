"""Telling what a channel measures from its unit, else from its name."""

import re

from portal.sensors.models import SensorKind

_BY_UNIT = {
    SensorKind.ACCELERATION: r"m?m/s(\^?2|²)|m?g|gal",
    SensorKind.STRAIN: r"[uµμ](m/m|e|ε|strain)|microstrain",
    SensorKind.TEMPERATURE: r"(°|deg ?)[cf]",
    SensorKind.FREQUENCY: r"hz",
    SensorKind.FORCE: r"[km]?n",
    SensorKind.PRESSURE: r"[hk]?pa|m?bar|psi",
    SensorKind.TILT: r"[muµ]?rad|mm/m|arcsec",
}
_BY_NAME = {
    SensorKind.ACCELERATION: r"acc",
    SensorKind.STRAIN: r"strain",
    SensorKind.TEMPERATURE: r"temp",
    SensorKind.DISPLACEMENT: r"disp|deflect|lvdt|settle",
    SensorKind.TILT: r"tilt|inclin",
    SensorKind.HUMIDITY: r"humid",
    SensorKind.WIND: r"wind(?!ow)",
    SensorKind.WATER_LEVEL: r"water.?level",
}


def guess_kind(name: str, unit: str) -> SensorKind:
    kinds = [kind for kind, pattern in _BY_UNIT.items() if re.fullmatch(pattern, unit.lower())]
    kinds += [k for k, word in _BY_NAME.items() if re.search(f"(?<![a-z])({word})", name.lower())]
    return kinds[0] if kinds else SensorKind.OTHER
