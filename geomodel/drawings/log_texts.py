"""What a borehole log says: its header's facts, and the notes down its columns."""

from collections import defaultdict
from dataclasses import dataclass

from geomodel.boreholes.log_checks import NOTES
from geomodel.boreholes.paths import offsets_along
from geomodel.boreholes.quantities import QUANTITIES, SPT
from geomodel.boreholes.records import Borehole, Interval, Measurement, Site
from geomodel.boreholes.writers.sheets import as_surveyed, plan_unit
from geomodel.core.crs import crs_label, is_geographic, metres_per_unit
from geomodel.drawings.lettering import shortened, wrapped
from geomodel.drawings.notes import Note

SIZE, SMALL = 7, 6.3
_CORE = ("tcr", "scr", "rqd")
_SYMBOLS = {
    "liquid_limit": "LL", "plastic_limit": "PL", "plasticity_index": "PI", "moisture_content": "w",
    "unit_weight": "γ", "density": "ρ", "dry_density": "ρd", "specific_gravity": "Gs",
    "void_ratio": "e", "saturation": "Sr", "permeability": "k", "elastic_modulus": "E",
    "shear_modulus": "G", "poissons_ratio": "ν", "cohesion": "c", "friction_angle": "φ",
    "bearing_capacity": "q", "shear_strength": "su", "compressive_strength": "UCS",
    "tensile_strength": "σt", "point_load_index": "Is50",
}  # fmt: skip


@dataclass(frozen=True, slots=True)
class LogTexts:
    """Lengths are written in the unit of the site's CRS."""

    hole: Borehole
    site: Site

    @property
    def unit(self) -> str:
        return plan_unit(self.site.crs)

    @property
    def metres(self) -> float:
        return metres_per_unit(self.site.crs) if self.site.crs and self.unit == "ft" else 1.0

    def length(self, metres: float) -> str:
        return f"{round(metres / self.metres, 2) + 0.0:.2f}"

    def level_at(self, depth: float) -> float | None:
        level = self.hole.ground_level
        return None if level is None else level + float(offsets_along(self.hole, [depth])[0, 2])

    def facts(self) -> list[tuple[str, str]]:
        hole, crs = self.hole, self.site.crs
        x, y = as_surveyed(hole, crs)
        position = ""
        if x is not None and y is not None:
            in_degrees = crs and is_geographic(crs)
            position = (
                f"{y:.6f}° N, {x:.6f}° E" if in_degrees else f"E {x:.2f}, N {y:.2f} {self.unit}"
            )
        level = "" if hole.ground_level is None else f"{self.length(hole.ground_level)} {self.unit}"
        angle = (
            "Vertical" if hole.inclination_deg is None else f"{hole.inclination_deg:g}° from level"
        )
        angle += "" if hole.azimuth_deg is None else f", towards {hole.azimuth_deg:g}°"
        method = [hole.method, f"{hole.diameter_mm:g} mm" if hole.diameter_mm else ""]
        return [
            ("Client", hole.client),
            ("Contractor", hole.contractor),
            ("Logged by", hole.logged_by),
            ("Dates", " to ".join(dict.fromkeys(filter(None, (hole.start_date, hole.end_date))))),
            ("Position", position),
            ("Coordinate system", crs_label(crs) if crs and position else ""),
            ("Ground level", level + " (estimated)" * bool(hole.level_source)),
            ("Depth", f"{self.length(hole.length)} {self.unit}"),
            ("Method and diameter", ", ".join(filter(None, method))),
            ("Inclination", "Surveyed" if hole.survey else angle),
            ("Seismic zone", hole.seismic_zone),
            ("Water", self._water()),
        ]

    def descriptions(self, width: float) -> list[Note]:
        log = self.hole.intervals
        above = [None, *(interval.unit for interval in log)]
        notes = [
            self._description(i, width, i.unit != unit) for i, unit in zip(log, above, strict=False)
        ]
        end = f"End of hole at {self.length(self.hole.length)} {self.unit}"
        remarks = wrapped(f"Remarks: {self.hole.remarks}", width, SIZE) * bool(self.hole.remarks)
        return [*notes, Note(self.hole.length, [end, *remarks], bold=1)]

    def _description(self, interval: Interval, width: float, starts_unit: bool) -> Note:
        name = next((u.name for u in self.site.units if u.code == interval.unit and u.name), "")
        title = f"{name} ({interval.unit})" if name and name != interval.unit else interval.unit
        is_named = title and (starts_unit or not interval.description)
        heading = wrapped(title or "", width, SIZE, is_bold=True) if is_named else []
        more = (interval.lithology, interval.uscs, interval.state, interval.age)
        extra = "; ".join(text for text in more if text and text != interval.unit)
        text = f"{interval.description} [{extra}]" if extra else interval.description
        lines = [*heading, *wrapped(f"{text}\n{interval.extras.get(NOTES, '')}", width, SIZE)]
        return Note(interval.top, lines or ["Not described"], len(heading))

    def contacts(self) -> list[Note]:
        """Return a note of two words, the level and the depth, for each boundary."""
        ends = sorted({end for i in self.hole.intervals for end in (i.top, i.base)} - {0})
        levels = ("" if (z := self.level_at(end)) is None else self.length(z) for end in ends)
        return [
            Note(end, [f"{level} {self.length(end)}"], is_centred=True)
            for end, level in zip(ends, levels, strict=True)
        ]

    def tests(self, width: float) -> list[Note]:
        """Return what was sampled and measured at each depth, but for the plotted tests."""
        said: defaultdict[float, list[str]] = defaultdict(list)
        for sample in self.hole.samples:
            said[sample.top].append(f"{sample.kind}\xa0{sample.reference}".strip() or "Sample")
        cores: defaultdict[float, dict[str, str]] = defaultdict(dict)
        for each in self.hole.measurements:
            if each.name in _CORE:
                cores[each.top][each.name] = _value(each)
            elif each.name in _SYMBOLS:
                unit = QUANTITIES[each.name].unit if each.value is not None else ""
                said[each.top].append(f"{_SYMBOLS[each.name]}={_value(each)}{unit}")
        for top, run in cores.items():
            said[top].append("Core=" + "/".join(run.get(name, "–") for name in _CORE))
        texts = ((depth, ", ".join(dict.fromkeys(each))) for depth, each in said.items())
        return [
            Note(d, wrapped(f"{self.length(d)} {text}", width, SMALL), is_centred=True)
            for d, text in texts
        ]

    def blows(self, width: float) -> list[Note]:
        return [
            Note(each.depth, shortened(_blows(each), width + SMALL, SMALL), is_centred=True)
            for each in self.hole.measurements
            if each.name == SPT
        ]

    def key(self) -> str:
        names = {each.name for each in self.hole.measurements}
        parts = [f"{s} {QUANTITIES[n].label.lower()}" for n, s in _SYMBOLS.items() if n in names]
        parts += ["Core: total recovery / solid recovery / RQD in %"] * bool(names & {*_CORE})
        parts += ["SPT: an open arrow is a refusal"] * (SPT in names)
        parts += ["Water: open at a strike, filled where it stood"] * bool(self.hole.water)
        return "; ".join(parts)

    def _water(self) -> str:
        parts = []
        for kind, word in (("strike", "Struck at"), ("level", "Stood at")):
            if depths := sorted({each.depth for each in self.hole.water if each.kind == kind}):
                ends = dict.fromkeys(map(self.length, (depths[0], depths[-1])))
                parts.append(f"{word} {' to '.join(ends)} {self.unit}")
        return ". ".join(parts) or "None recorded"


def _value(result: Measurement) -> str:
    return result.text if result.value is None else f"{result.value:g}"


def _blows(result: Measurement) -> str:
    if result.value is None:
        return "Refusal" if result.is_refusal else result.text
    return f"{'>' * result.is_refusal}{result.value:g}"
