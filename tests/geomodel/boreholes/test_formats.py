"""AGS, GEF, BRO XML and IFC."""

from math import sqrt

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geomodel import Interval, Measurement, Sample, Unit, Water
from geomodel.core import errors
from tests import ifc_text as ifc


def ags4(**groups):
    """Each group is its headings, with any unit after a colon, and then its rows."""
    lines = []
    for name, (headings, *rows) in groups.items():
        names, units = zip(*(each.partition(":")[::2] for each in headings.split()), strict=True)
        full = [each if "_" in each else f"{name}_{each}" for each in names]
        lines += [["GROUP", name], ["HEADING", *full], ["UNIT", *units]]
        lines += [["DATA", *row] for row in rows]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines)


def test_an_ags_file_gives_the_whole_record(read):
    text = ags4(
        PROJ=["ID NAME CLNT", ["P1", "Quay", "Port"]],
        ABBR=["HDNG CODE DESC", ["GEOL_GEOL", "ALV", "Alluvium"]],
        LOCA=[
            "LOCA_ID NATE NATN GREF GL STAR TERM",
            ["A", 4e5, 3e5, "OSGB", 9, "2026-03-04", "Done"],
        ],
        GEOL=[
            "LOCA_ID TOP BASE DESC GEOL",
            ["A", 0, 9, "Soft CLAY", "ALV"],
            ["A", 2, "", "Shells", ""],
        ],
        SAMP=["LOCA_ID TOP REF TYPE BASE", ["A", 1, "7", "U", 1.45]],
        TRIG=["LOCA_ID SAMP_TOP SAMP_REF TYPE", ["A", 1, "7", "UU"]],
        RUCS=["LOCA_ID SAMP_TOP SAMP_REF SPEC_DPTH E:GPa", ["A", 1, "7", 1.2, 3.5]],
        WSTG=["LOCA_ID DPTH", ["A", 4]],
        WSTD=["LOCA_ID WSTG_DPTH POST", ["A", 4, 2.5], ["A", 4, "Dry"]],
        FRAC=["LOCA_ID FROM", ["A", 8]],
    )

    site = read(text)
    (hole,) = site.boreholes

    assert (site.crs, site.units) == ("EPSG:27700", (Unit("ALV", "Alluvium"),))
    assert (hole.project, hole.client, hole.start_date) == ("Quay", "Port", "2026-03-04")
    assert (hole.extras, hole.intervals[0].extras) == (
        {"LOCA_TERM": "Done"},
        {"Notes": "At 2 m: Shells"},
    )
    assert hole.samples == (Sample(1, 1.45, "7", "U"),)
    assert hole.measurements == (
        Measurement("elastic_modulus", 1.2, None, 3500, "MPa", sample="7"),
    )
    assert hole.water == (Water(2.5), Water(4, "strike"))
    assert site.problems[0].message == "These groups were not read: FRAC."


@pytest.mark.parametrize(
    ("cells", "value", "is_refusal"),
    [
        (["23", "23", "450", ""], 23, False),
        (["62", "62", "300", ""], 62, False),
        (["", "12", "450", ""], 12, False),
        (["", "50", "345", "50/195"], 50, True),
        (["", "200", "350", "49,75,76/50mm"], 200, True),
        (["82", "82", "300", "82/150mm (30,37,40,42,0,0)"], 82, True),
        (["50/20", "50", "170", ""], 50, True),
        (["", "", "", "N = 11"], 11, False),
        (["", "0", "105", "50/105*"], 50, True),
        (["", "25", "", "25/0mm - Abandoned"], 25, True),
        (["0", "0", "125", "0 (55 for 125mm/,,,)"], None, True),
        (["0", "0", "450", "N=0 (0,0/0,0,0,0)"], 0, False),
    ],
)
def test_an_spt_in_ags_is_told_from_a_refusal(read, cells, value, is_refusal):
    text = ags4(ISPT=["LOCA_ID TOP NVAL MAIN NPEN REP", ["A", 3, *cells]])

    (result,) = read(text).boreholes[0].measurements

    assert (result.value, result.is_refusal) == (value, is_refusal)


PHRASES = st.lists(st.sampled_from(["CLAY", '4" pipe', "grün,", "it's", "a;b", "*x"]), min_size=1)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(PHRASES, st.data(), st.sampled_from(["utf-8", "cp1252", "utf-16"]))
def test_a_description_survives_continuation_rows_line_breaks_and_bare_quotes(
    read, phrases, data, encoding
):
    said = " ".join(phrases) + " end"
    cut = data.draw(
        st.sampled_from([n for n in range(1, len(said)) if '"' not in said[n - 1 : n + 1]])
    )
    version_3 = (
        '"**GEOL"\n"*HOLE_ID","*GEOL_TOP",\n"*GEOL_BASE","*GEOL_DESC","*GEOL_GEOL"\n'
        f'"A","0","1","{said[:cut]}",""\n"<CONT>","","","{said[cut:]}","X"\n'
    )
    broken = "\n".join([*phrases, "end"])
    quoted = broken.replace('"', data.draw(st.sampled_from(['"', '""'])))
    version_4 = ags4(GEOL=["LOCA_ID TOP BASE DESC GEOL", ["A", 0, 1, quoted, "X"]])

    for text, description in ((version_3, said), (version_4, broken)):
        assert read(text.encode(encoding)).boreholes[0].intervals == (
            Interval(0, 1, "X", description),
        )


GEF = """#GEFID= 1,1,0
#COLUMNSEPARATOR= ;
#RECORDSEPARATOR= !
#COLUMNINFO= 1, m, boven, 1
#COLUMNINFO= 2, {second}, 2
#COLUMNVOID= 2, -9999
#REPORTCODE= GEF-{kind}-Report,1,0,0
#TESTID= B1
#XYID= 31000, 155000.25, 463000
#ZID= 31000, -1.5
#MEASUREMENTTEXT= 13, Boor, Helmond, boorbedrijf
#EOH=
{rows}
"""


def test_a_gef_borehole_is_in_the_dutch_grid_whatever_is_assumed(read):
    text = GEF.format(second="m, onder", kind="BORE", rows="0;1.2;'Kz1';'GR';!\n1.2;3;'V';!")

    site = read(text, crs="27700")
    (hole,) = site.boreholes

    assert (site.crs, hole.x, hole.ground_level) == ("EPSG:28992", 155000.25, -1.5)
    assert hole.contractor == "Boor, Helmond"
    assert hole.intervals[0] == Interval(0, 1.2, None, "Slightly sandy CLAY (Kz1, GR)", "Kz1")


def test_a_gef_sounding_gives_its_cone_resistance_without_its_voids(read):
    text = GEF.format(second="kPa, conus", kind="CPT", rows="0.02;-9999;!\n0.04;1500;!\n0.06")

    site = read(text)

    assert site.boreholes[0].measurements == (Measurement("cpt_qc", 0.04, None, 1.5, "MPa"),)
    assert (site.problems[0].severity, site.problems[0].where) == ("error", "0.txt, row 15")


BRO = """<?xml version="1.0" encoding="UTF-8"?>
<r xmlns="http://www.broservices.nl/xsd/dsbhr-gt/2.1" xmlns:g="http://www.opengis.net/gml/3.2"><O>
<broId>BHR1</broId><deliveredVerticalPosition><offset>0.5</offset></deliveredVerticalPosition>
<deliveredLocation><location><g:Point srsName="urn:ogc:def:crs:EPSG::4258">
<g:pos>52.1 5.2</g:pos></g:Point></location></deliveredLocation>
<log><layer><upperBoundary>0</upperBoundary><lowerBoundary>2</lowerBoundary><soil>
<geotechnicalSoilName>zwakZandigeKlei</geotechnicalSoilName><colour>grijs</colour></soil></layer></log>
<cptResult><values>1.0,-999999,4.5;1.1,1.09,-999999;</values></cptResult>
<parameters><penetrationLength/><depth/><coneResistance/></parameters></O></r>"""


def test_bro_xml_gives_its_position_layers_and_sounding(read):
    site = read(BRO)
    (hole,) = site.boreholes

    assert (site.crs, hole.id, hole.x, hole.y, hole.ground_level) == (
        "EPSG:4258",
        "BHR1",
        5.2,
        52.1,
        0.5,
    )
    assert (hole.intervals[0].description, hole.intervals[0].extras) == (
        "Zwak zandige klei",
        {"colour": "grijs"},
    )
    assert hole.measurements == (Measurement("cpt_qc", 1, None, 4.5, "MPa"),)


@pytest.mark.parametrize("content", [BRO[:500], GEF[:200]], ids=["BRO", "GEF"])
def test_a_file_that_is_cut_off_is_refused(read, content):
    with pytest.raises(errors.TruncatedFile):
        read(content)


def test_an_inclined_ifc_borehole_gives_its_collar_depths_and_direction(read):
    def stratum(number, name, top, length):
        along = sqrt(0.5)
        place = ifc.at(4e5 + top * along, 3e5, 20 - top * along, up=(1, 0, -1), ahead=(0, 1, 0))
        rod = ifc.extruded("@CIRCLEPROFILEDEF(.AREA.,$,$,3.)", length)
        return ifc.product(number, "GEOTECHNICALSTRATUM", name, rod, placement=place)

    text = ifc.model(
        ifc.product(10, "BOREHOLE", "BH1", rest="$"),
        stratum(11, "CLAY", 0, 0.5),
        stratum(12, "SAND", 1, 4),
        ifc.relation("AGGREGATES", "#10", "(#11,#12)"),
        schema="IFC4X3_ADD2",
    )

    (hole,) = read(text).boreholes

    assert (hole.id, hole.x, hole.y, hole.ground_level) == ("BH1", 4e5, 3e5, 20)
    assert [(i.top, i.base, i.unit) for i in hole.intervals] == [(0, 0.5, "CLAY"), (1, 5, "SAND")]
    assert (hole.inclination_deg, hole.azimuth_deg) == (45, 90)


@pytest.mark.parametrize(
    ("blows", "value", "is_refusal"),
    [
        ([1, 2, 3, 4, 5, 6], 18, False),
        ([9, 9, 20, 30, "", ""], 50, True),
        ([29, 50, "", "", "", ""], None, True),
    ],
)
def test_an_spt_that_has_only_its_increments_is_worked_out(read, blows, value, is_refusal):
    text = ags4(ISPT=["LOCA_ID TOP INC1 INC2 INC3 INC4 INC5 INC6", ["A", 3, *blows]])

    (result,) = read(text).boreholes[0].measurements

    assert (result.value, result.is_refusal) == (value, is_refusal)


@pytest.mark.parametrize("delimiter", ",;\t")
def test_the_units_that_an_ags_file_states_are_followed(read, delimiter):
    text = ags4(
        LOCA=["LOCA_ID STAR:mm/dd/yyyy", ["A", "03/04/2020"]],
        HDIA=["LOCA_ID DPTH:m DIAM:m", ["A", 5, 0.15]],
        MOND=["LOCA_ID TYPE RDNG UNIT", ["A", "WDEP", 150, "cm"]],
    )

    (hole,) = read(text.replace(",", delimiter)).boreholes

    assert (hole.start_date, hole.diameter_mm, hole.water) == ("2020-03-04", 150, (Water(1.5),))


def test_holes_on_two_grids_are_pointed_out(read):
    text = ags4(LOCA=["LOCA_ID NATE NATN GREF", ["A", 1, 2, "OSI"], ["B", 1, 2, "ITM"]])

    assert "on the grids ITM, OSI" in read(text).problems[0].message


def test_a_continuation_neither_doubles_a_number_nor_joins_another_row(read):
    text = (
        '"**GEOL"\n"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC"\n'
        '"A","2","3","Cl"\n"<CONT>","2","3","ay"\n"A","3","4"\n"<CONT>","","","Sand"\n'
    )

    assert read(text).boreholes[0].intervals == (Interval(2, 3, None, "Clay"),)
