"""Samples and results in AGS 4: in the standard's groups where they fit, and else in our own."""

from collections import Counter
from collections.abc import Sequence

from geomodel.boreholes.quantities import QUANTITIES, SPT
from geomodel.boreholes.records import Borehole, Measurement
from geomodel.boreholes.writers.ags_groups import Group, Heading, group, key
from geomodel.boreholes.writers.sheets import Cell

HOLE = key("LOCA_ID", "ID")
_SAMPLE = (
    HOLE, key("SAMP_TOP", "DP", "m"), key("SAMP_REF"), key("SAMP_TYPE", "PA"), key("SAMP_ID", "ID"),
)  # fmt: skip
_SPECIMEN = (*_SAMPLE, key("SPEC_REF"), key("SPEC_DPTH", "DP", "m"))
_SPAN = (HOLE, key("TOP", "DP", "m"), key("BASE", "DP", "m"))
_LABORATORY = (
    "LLPL",
    "LNMC",
    "LDEN",
    "LPDN",
    "CONG",
    "PTST",
    "TREG",
    "TRIT",
    "RUCS",
    "RTEN",
    "RPLT",
)
_STAGED = {"PTST", "TRIT"}
# As the standard orders the two groups whose order is not that of the quantities.
_ORDER = ("SATR", "IVR", "UCS", "E", "MU")
_HOMES = {name: each.ags.split()[0] for name, each in QUANTITIES.items() if each.ags}

_Cells = dict[str, Cell]


def result_groups(holes: Sequence[Borehole]) -> list[Group]:
    writer = _Writer()
    for hole in holes:
        writer.add(hole)
    return list(writer.groups.values())


def _results(name: str) -> list[Heading]:
    found = [
        Heading(home, "U", QUANTITIES[each].unit.replace("³", "3").replace("°", "deg"))
        for each, home in _HOMES.items()
        if home.startswith(name)
    ]
    return sorted(found, key=lambda h: _ORDER.index(h.name[5:]) if h.name[5:] in _ORDER else 0)


class _Writer:
    def __init__(self) -> None:
        made = [
            group("SAMP", *_SAMPLE, Heading("BASE", "DP", "m"), Heading("DESC")),
            group(
                "ISPT",
                *(*_SPAN[:2], Heading("MAIN", "DP"), Heading("NVAL", "DP"), Heading("REP")),
                Heading("BASE", "DP", "m", meaning="Depth to the base of the tested length"),
                Heading("XREF", "YN", meaning="Whether the test met refusal"),
            ),
            group("CORE", *_SPAN, *_results("CORE")),
            group("SCPG", HOLE, key("TESN")),
            group("SCPT", HOLE, key("SCPG_TESN"), key("DPTH", "DP", "m"), *_results("SCPT")),
            group("TRIG", *_SPECIMEN),
            *(
                group(name, *_SPECIMEN, *[key("TESN")] * (name in _STAGED), *_results(name))
                for name in _LABORATORY
            ),
            group(
                "XTST",
                HOLE,
                key("NUM", meaning="Number of the result in its hole"),
                Heading("NAME", meaning="Property"),
                Heading("TOP", "DP", "m", meaning="Depth to the top"),
                Heading("BASE", "DP", "m", meaning="Depth to the base"),
                key("VAL", "U", meaning="Value"),
                Heading("UNIT", meaning="Unit of the value"),
                Heading("TEXT", meaning="Result as reported"),
                Heading("REFU", "YN", meaning="Whether the test met refusal"),
                Heading("SAMP", meaning="Sample reference"),
                meaning="Results that have no place in a standard group",
            ),
        ]
        self.groups = {each.name: each for each in made}
        self._rows: dict[tuple[Cell, ...], _Cells] = {}

    def add(self, hole: Borehole) -> None:
        samples, seen = [], Counter[tuple[Cell, ...]]()
        for number, each in enumerate(hole.samples, start=1):
            cells: _Cells = {"LOCA_ID": hole.id, "SAMP_TOP": each.top}
            cells |= {"SAMP_REF": each.reference, "SAMP_TYPE": each.kind}
            seen[name := tuple(cells.values())] += 1
            cells["SAMP_ID"] = f"{hole.id}/{number}" if seen[name] > 1 else ""
            self.groups["SAMP"].add(**cells, BASE=each.base, DESC=each.description)
            samples.append((each, cells))
        for number, result in enumerate(hole.measurements, start=1):
            taken = (
                c
                for s, c in reversed(samples)
                if s.reference == result.sample and s.top <= result.top
            )
            if not self._add_standard(
                hole, result, next(taken, None) if result.name[:4] != "cpt_" else None
            ):
                self.groups["XTST"].add(
                    **{"LOCA_ID": hole.id, "NUM": str(number), "NAME": result.name},
                    **{"TOP": result.top, "BASE": result.base, "VAL": result.value},
                    **{"UNIT": result.unit, "TEXT": result.text, "SAMP": result.sample},
                    REFU="Y" * result.is_refusal,
                )

    def _add_standard(self, hole: Borehole, result: Measurement, sample: _Cells | None) -> bool:
        """Return whether a standard group has taken all that there is to the result."""
        home = _HOMES.get(result.name, "")
        name, at = home[:4], {"LOCA_ID": hole.id}
        if result.name == SPT and not result.sample:
            cells: _Cells = {"ISPT_MAIN" if result.is_refusal else home: result.value}
            cells |= {"ISPT_REP": result.text, "ISPT_BASE": result.base}
            cells["ISPT_XREF"] = "Y" if result.is_refusal else "N"
            return self._fill(name, {**at, "ISPT_TOP": result.top}, cells)
        if result.value is None or result.text or result.is_refusal:
            return False
        value: _Cells = {home: result.value}
        if name == "CORE" and result.base is not None and not result.sample:
            return self._fill(name, {**at, "CORE_TOP": result.top, "CORE_BASE": result.base}, value)
        if name == "SCPT" and result.base is None and not result.sample:
            self._fill("SCPG", {**at, "SCPG_TESN": "1"}, {})
            return self._fill(name, {**at, "SCPG_TESN": "1", "SCPT_DPTH": result.top}, value)
        if name not in _LABORATORY or sample is None or result.base is not None:
            return False
        specimen: _Cells = {**sample, "SPEC_DPTH": result.top, "SPEC_REF": "1"}
        while not self._fill(name, specimen, value):
            specimen["SPEC_REF"] = str(int(specimen["SPEC_REF"] or 0) + 1)
        return name != "TRIT" or self._fill("TRIG", specimen, {})

    def _fill(self, name: str, keys: _Cells, cells: _Cells) -> bool:
        """Put cells into the row with some keys, unless it has one of them already."""
        if (row := self._rows.get(identity := (name, *keys.values()))) is None:
            row = self._rows[identity] = dict(keys)
            self.groups[name].rows.append(row)
        if is_free := row.keys().isdisjoint(cells):
            row.update(cells)
        return is_free
