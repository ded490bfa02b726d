import csv
import io

import pytest
from python_calamine import CalamineWorkbook

from tests.ifc_text import METRES, box, guid, model, product, relation

MILLIMETRES = METRES.replace(".LENGTHUNIT.,$", ".LENGTHUNIT.,.MILLI.")
CUBIC_YARD = (
    "@CONVERSIONBASEDUNIT(@DIMENSIONALEXPONENTS(3,0,0,0,0,0,0),.VOLUMEUNIT.,'CUBIC YARD',"
    "@MEASUREWITHUNIT(IFCVOLUMEMEASURE(0.764554858),@SIUNIT(*,.VOLUMEUNIT.,$,.CUBIC_METRE.)))"
)
LENGTH, EXTERNAL = "property:Length (m)", "property:IsExternal"


def described(number, group, **values):
    members = ",".join(f"@PROPERTYSINGLEVALUE('{n}',$,{v},$)" for n, v in values.items())
    properties = f"@PROPERTYSET('{guid(f'{group[-12:]}{number}')}',$,'{group}',$,({members}))"
    return relation("DEFINESBYPROPERTIES", f"(#{number})", properties)


HOUSE = model(
    product(10, "WALL", "=Süd", box(high=(2, 1, 1))),
    product(11, "CURTAINWALL", "Glass", box(high=(3, 1, 1))),
    product(12, "SLAB", "Roof", box(high=(4, 1, 1))),
    described(10, "Pset_WallCommon", IsExternal="IFCBOOLEAN(.T.)", Code="IFCLABEL('12')"),
    described(10, "Sizes", Length="IFCLENGTHMEASURE(2.)", Code="IFCLABEL('B')"),
    described(11, "Sizes", Length="IFCLENGTHMEASURE(2.9999999)", Rating="IFCLABEL('90')"),
    described(12, "Pset_SlabCommon", IsExternal="IFCBOOLEAN(.F.)", Rating="IFCLABEL('none')"),
)
SHED = model(
    product(10, "WALL", "Shed", box(high=(5000, 1000, 1000))),
    described(10, "Sizes", Length="IFCLENGTHMEASURE(5000.)"),
    described(10, "Place", Northing="IFCREAL(5400002.5)"),
    described(10, "Earthworks", Fill="IFCVOLUMEMEASURE(1.)").replace(
        "(1.),$", f"(1.),{CUBIC_YARD}"
    ),
    units=MILLIMETRES,
)


@pytest.fixture(autouse=True)
def models(worker):
    worker.take({"House.ifc": HOUSE, "Shed.ifc": SHED})


def ask(api, *conditions, path="query", **more):
    listed = [dict(zip(("field", "operator", "value"), each, strict=False)) for each in conditions]
    return api.post(f"elements/{path}/", {"conditions": listed, **more})


def test_conditions_hold_across_models_sets_and_units(api):
    expected = {
        (("class", "=", "wall"),): ["=Süd", "Shed"],
        (("class", "=", "Curtain wall"),): ["Glass"],
        (("class", "!=", "IfcWall"), ("volume", ">", "3.5")): ["Roof"],
        (("name", "contains", "SUD"),): ["=Süd"],
        (("model", "=", "shed"),): ["Shed"],
        (("material", "=", "Steel"),): [],
        (("property:Northing", ">", "5400000"),): ["Shed"],
        (("property:Fill (m³)", "=", "0.764554858"),): ["Shed"],
        ((LENGTH, ">=", "3"),): ["Glass", "Shed"],
        ((LENGTH, "<", "3"),): ["=Süd"],
        ((LENGTH, "!=", "3"),): ["=Süd", "Shed"],
        ((LENGTH, "missing"),): ["Roof"],
        ((EXTERNAL, "exists"),): ["=Süd", "Roof"],
        ((EXTERNAL, "=", "No"),): ["Roof"],
        (("property:Pset_WallCommon.IsExternal", "exists"),): ["=Süd"],
        (("property:Rating", ">", "60"),): ["Glass"],
    }

    found = {each: [row["cells"][0] for row in ask(api, *each).json()["rows"]] for each in expected}

    assert found == expected


def test_sums_and_ids_are_of_all_results_and_not_of_one_page(api):
    found = ask(api, ("volume", "exists"), limit=1, offset=3).json()

    sums = {each["field"]: (each["sum"], each["count"]) for each in found["columns"]}
    assert (found["count"], [row["cells"][0] for row in found["rows"]]) == (4, ["Shed"])
    assert (sums["volume"], sums[LENGTH]) == (pytest.approx((14, 4)), pytest.approx((10, 3)))
    assert sorted(map(len, found["ids"].values())) == [1, 3]


def test_a_name_with_two_values_on_one_element_is_offered_by_its_set(api):
    fields = {each["field"]: each for each in api.get("elements/fields/").json()}

    assert {"property:Sizes.Code", "property:Pset_WallCommon.Code"} <= fields.keys()
    assert "property:Code" not in fields
    assert (fields[EXTERNAL]["kind"], fields[EXTERNAL]["count"]) == ("flag", 2)
    assert fields["class"]["values"] == ["IfcCurtainWall", "IfcSlab", "IfcWall"]


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        (("property:Lenght (m)", ">", "1"), f"Did you mean '{LENGTH}'"),
        ((LENGTH, ">", "1,5"), "'1,5' is not a number"),
        ((EXTERNAL, "=", "perhaps"), "is yes or no"),
    ],
)
def test_a_condition_that_cannot_be_meant_is_refused(api, condition, words):
    assert words in ask(api, condition).json()["message"]


def test_exports_have_every_row_and_keep_names_as_text(api):
    text, book = (
        ask(api, ("class", "=", "IfcWall"), path="export", format=each).getvalue()
        for each in ("csv", "xlsx")
    )

    rows = [*csv.DictReader(io.StringIO(text.decode("utf-8-sig")))]
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(book)).get_sheet_by_index(0).to_python()
    assert [(row["Name"], float(row["Length (m)"])) for row in rows] == [("'=Süd", 2), ("Shed", 5)]
    assert [row[0] for row in sheet] == ["Name", "=Süd", "Shed"]


def test_a_legend_gives_each_element_one_colour_or_counts_it_as_missing(api):
    by_class, by_length = (
        api.post("elements/colours/", {"field": each}).json() for each in ("class", LENGTH)
    )

    assert [each["count"] for each in by_class["entries"]] == [2, 1, 1]
    assert [(e["least"], e["most"]) for e in by_length["entries"]] == [(2, 2), (3, 3), (5, 5)]
    assert len({entry["colour"] for entry in by_length["entries"]}) == 3
    assert by_length["missing"] == 1


def test_a_deleted_structure_is_no_longer_found(api):
    ask(api)
    api.delete(f"assets/{api.rows('assets/')[0]['id']}/")

    assert ask(api).json()["count"] == 1


def test_the_volume_of_an_assembly_is_not_summed_once_for_each_part(api, worker):
    truss = model(
        product(10, "ELEMENTASSEMBLY", "Truss", rest="$,$,$"),
        product(11, "BEAM", "Chord", box()),
        product(12, "BEAM", "Strut", box()),
        product(13, "BEAM", "Purlin", box()),
        relation("AGGREGATES", "#10", "(#11,#12)"),
        described(10, "Sizes", NetVolume="IFCVOLUMEMEASURE(7.)"),
        described(
            13, "Sizes", NetVolume="IFCVOLUMEMEASURE(1.)", CrossSectionArea="IFCAREAMEASURE(1.)"
        ),
    )
    worker.take({"Truss.ifc": truss})
    asked = ["NetVolume (m³)", "Assembly: NetVolume (m³)", "CrossSectionArea (m²)"]

    found = ask(api, columns=[f"property:{each}" for each in asked]).json()["columns"]

    sums = {each["field"]: (each["sum"], each["count"]) for each in found}
    assert [sums[f"property:{each}"] for each in asked] == [(1, 1), (None, 2), (None, 1)]
