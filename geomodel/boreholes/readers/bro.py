"""XML from the Dutch register BRO: boreholes and CPTs. Its versions differ in namespace alone."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from geomodel.boreholes.quantities import QUANTITIES
from geomodel.boreholes.readers.drafts import Draft, Drafts
from geomodel.boreholes.records import Interval, Measurement, Sample, Water
from geomodel.core.crs import crs_code, is_geographic
from geomodel.core.errors import TruncatedFile, UnreadableFile, UnusableData
from geomodel.tables.numbers import parse_number

_CONE = {"coneResistance": "cpt_qc", "localFriction": "cpt_fs", "porePressureU2": "cpt_u2"}
_LABORATORY = {
    "waterContent": "moisture_content",
    "volumetricMassDensity": "density",
    "volumetricMassDensitySolids": "specific_gravity",
    "liquidLimit": "liquid_limit",
    "plasticLimit": "plastic_limit",
    "plasticityIndex": "plasticity_index",
}
_NAMES = (
    "geotechnicalSoilName",
    "soilNameNEN5104",
    "standardSoilName",
    "rockType",
    "specialMaterial",
)
_STATES = ("fineSoilConsistency", "organicSoilConsistency")
_VOID = -999999


def is_bro(text: str) -> bool:
    return text.lstrip().startswith("<") and "broservices.nl/xsd" in text[:8192]


def add_bro(drafts: Drafts, text: str, source: str) -> None:
    if "<!DOCTYPE" in text:
        raise UnreadableFile(f"{source}: a BRO file has no DOCTYPE. Download it again.")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except ElementTree.ParseError as error:
        raise TruncatedFile(f"{source}: the XML is cut off or damaged ({error}).") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    objects = root.findall(".//deliveredLocation/..")
    if not objects:
        raise UnusableData(f"{source}: this BRO file has no borehole and no CPT.")
    for each in objects:
        name = _text(each, "broId") or _text(each, "objectIdAccountableParty") or source
        draft = drafts.of(name, source)
        _add_header(drafts, draft, each)
        # A hole may be described in the field and again in the laboratory, which is the better.
        logs = each.findall(".//layer/..") or each.findall(".//soilLayer/..")
        logs.sort(key=lambda log: _text(log, "descriptionLocation") != "lab")
        if len(logs) > 1:
            drafts.report.warn(source, f"{name} is described {len(logs)} times, and one is read.")
        for number, layer in enumerate(logs[0].findall("./*[upperBoundary]") if logs else (), 1):
            _add_layer(drafts, draft, layer, f"{source}, layer {number}")
        for sample in each.iter("sampledInterval"):
            if (top := _number(sample, "beginDepth")) is not None:
                kind = _text(sample, "samplerType") or _text(sample, "samplingMethod")
                draft.add("samples", source, Sample(top, _number(sample, "endDepth"), kind=kind))
        for measurement in (*_laboratory(each), *_sounding(each)):
            draft.add("measurements", source, measurement)


def _text(element: Element, path: str) -> str:
    return (element.findtext(f".//{path}") or "").strip()


def _number(element: Element, path: str) -> float | None:
    return parse_number(_text(element, path))


def _add_header(drafts: Drafts, draft: Draft, hole: Element) -> None:
    located = hole.find("deliveredLocation//*[@srsName]")
    code = re.search(r"\d+$", located.get("srsName", "")) if located is not None else None
    draft.crs, draft.has_collar_row = crs_code(code[0]) if code else None, True
    first, second = [*map(parse_number, _text(hole, "deliveredLocation//pos").split()), None, None][
        :2
    ]
    x, y = (second, first) if draft.crs and is_geographic(draft.crs) else (first, second)
    diameter = _number(hole, "boredDiameter")
    values = {
        "x": x,
        "y": y,
        "z": _number(hole, "deliveredVerticalPosition/offset"),
        "depth": _number(hole, "finalDepthBoring") or _number(hole, "finalDepth"),
        "diameter": diameter and diameter / 1000,
    }
    for name, value in values.items():
        drafts.set_value(draft, name, value, draft.where)
    texts = {
        "start_date": _text(hole, "boringStartDate/date") or _text(hole, "researchReportDate/date"),
        "end_date": _text(hole, "boringEndDate/date"),
        "method": _text(hole, "boringTechnique") or _text(hole, "cptMethod"),
    }
    draft.texts |= {name: text for name, text in texts.items() if text}
    if datum := _text(hole, "verticalDatum"):
        draft.extras["verticalDatum"] = datum
    if (water := _number(hole, "groundwaterLevel")) is not None:
        draft.add("water", draft.where, Water(water, date=texts["end_date"]))


def _add_layer(drafts: Drafts, draft: Draft, layer: Element, where: str) -> None:
    top, base = _number(layer, "upperBoundary"), _number(layer, "lowerBoundary")
    if top is None or base is None:
        drafts.report.error(where, f"An interval of {draft.id} has no depths and was left out.")
        return
    said = {e.tag: e.text.strip() for e in layer.iter() if e.text and e.text.strip()}
    code = next((said.pop(name) for name in _NAMES if name in said), "")
    state = next((said.pop(name) for name in _STATES if name in said), "")
    extras = {name: text for name, text in said.items() if "Boundary" not in name}
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", code).capitalize()
    draft.add(
        "intervals", where, Interval(top, base, None, words, code, state=state, extras=extras)
    )


def _laboratory(hole: Element) -> Iterator[Measurement]:
    for tested in hole.iter("investigatedInterval"):
        top, base = _number(tested, "beginDepth"), _number(tested, "endDepth")
        for tag, name in _LABORATORY.items():
            if top is not None and (value := _number(tested, tag)) is not None:
                yield Measurement(name, top, base, value, QUANTITIES[name].unit)


def _sounding(hole: Element) -> Iterator[Measurement]:
    names = [parameter.tag for parameter in hole.findall(".//parameters/*")]
    for block in _text(hole, "cptResult/values").split(";"):
        numbers = zip(names, map(parse_number, block.split(",")), strict=False)
        row = {name: value for name, value in numbers if value is not None and value != _VOID}
        depth = row.get("depth", row.get("penetrationLength"))
        for tag, name in _CONE.items():
            if depth is not None and tag in row:
                yield Measurement(name, depth, None, row[tag], QUANTITIES[name].unit)
