"""Tables as people save and type them."""

import csv
import io
from itertools import pairwise

import pytest
import xlwt
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geomodel import Borehole, ColumnChoice, Interval, Measurement, Station, Water
from geomodel.boreholes import reading
from geomodel.core import errors
from tests.samples import workbook

HEADINGS = [
    ["id", "Hole ID", "BHID", "borehole", "Location ID"],
    ["x", "Easting", "EASTING (m)", "East_m"],
    ["y", "Northing", "north [m]"],
    ["z", "Ground level (m OD)", "RL", "Elevation"],
    ["top", "From (m)", "Depth Top", "DEPTH_FROM"],
    ["base", "To", "Depth Bottom (m bgl)"],
    ["unit", "Geology", "STRATUM"],
    ["description", "Desc."],
]
WORDS = st.text("abcéüß ,;\"'", min_size=1, max_size=12).map(lambda text: f"q{text}z")


@st.composite
def holes(draw):
    found = []
    for number in range(draw(st.integers(1, 3))):
        depths = [0, *sorted(draw(st.sets(st.integers(1, 4000), min_size=1, max_size=3)))]
        log = (
            Interval(top / 100, base / 100, draw(st.sampled_from("AB")), draw(WORDS))
            for top, base in pairwise(depths)
        )
        x, y = (draw(st.integers(400_000_000, 400_900_000)) / 1000 for _ in "xy")
        found.append(Borehole(f"BH{number}", x, y, draw(st.integers(-90, 90)) + 0.25, tuple(log)))
    return tuple(found)


@st.composite
def typed(draw):
    """Holes, and the rows that somebody has typed of them."""
    site, mark = draw(holes()), draw(st.sampled_from(".,"))
    group = draw(st.sampled_from(["", " ", "," if mark == "." else "."]))
    leaves_blanks, order = draw(st.booleans()), draw(st.permutations(range(8)))

    def number(value):
        return f"{value:_}".replace(".", mark).replace("_", group)

    rows = [[draw(st.sampled_from(each)) for each in HEADINGS]]
    for hole in site:
        for index, i in enumerate(hole.intervals):
            collar = [hole.id, *map(number, (hole.x, hole.y, hole.ground_level))]
            collar = [""] * 4 if index and leaves_blanks else collar
            rows.append([*collar, number(i.top), number(i.base), i.unit, i.description])
            rows += [[""] * 8] * draw(st.integers(0, 1))
    title = draw(st.sampled_from([[], [["Ground investigation 2026"], []]]))
    return site, title + [[row[n] for n in order] for row in rows]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    typed(),
    st.sampled_from(",;\t|"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252", "xlsx"]),
    st.sampled_from(["\n", "\r\n"]),
)
def test_however_a_table_is_saved_it_gives_the_same_holes(read, table, delimiter, encoding, end):
    site, rows = table
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(rows)

    content = workbook(Log=rows) if encoding == "xlsx" else text.getvalue().encode(encoding)

    assert read(content).boreholes == site


UNTIDY = """Location ID\tEasting\tNorthing\tDepth Top\tDepth Bottom\tGeology (UCSC)\tSPT(In-situ)\tFriction angle (ϕ)
A\t512,340\t4,100,250\t0\t1.5\tSandy silt (ML)\tloose fill\t17.5
\t\t\t1.5\t3\tSandy silt (ML)\t22\t24
B\t512,460\t4,100,310\t0\t2\tSilty gravel (GM)\trefusal\t31
2\t4\tSilty gravel (GM)\t41\t33.5\t\t\t
"""  # noqa: E501


def test_a_table_from_a_paper_is_read_and_its_shifted_row_is_reported(read):
    site = read(UNTIDY)
    a, b = site.boreholes

    assert (a.x, a.y, a.ground_level) == (512_340, 4_100_250, None)
    assert a.intervals[1] == Interval(1.5, 3, "ML", "Sandy silt", uscs="ML")
    assert Measurement("spt_n", 0, 1.5, text="loose fill") in a.measurements
    assert b.measurements == (
        Measurement("friction_angle", 0, 2, 31, "°"),
        Measurement("spt_n", 0, 2, text="refusal", is_refusal=True),
    )
    (fault,) = (problem for problem in site.problems if problem.severity == "error")
    assert (fault.where, "3 columns too far to the left" in fault.message) == ("0.txt, row 5", True)


def test_a_comma_that_could_be_either_mark_is_asked_about(read):
    text = "id;x;y\nA;512,340;410,250\n"

    with pytest.raises(errors.AmbiguousNumbers, match="row 2"):
        read(text)
    assert read(text, decimal=",").boreholes[0].x == 512.34


SHEETS = {
    "Notes": [["Made by the contractor"]],
    "Collars": [["Site"], ["Hole", "E", "N", "RL", "Rig"], [101, 400000.123456, 3e5, "12,5", "R2"]],
    "Geology": [["Hole", "Depth (ft)", "", "Soil type"], ["", "From", "To"], [101, 0, 10, "=CLAY"]],
    "Survey": [["Hole", "Depth", "Dip", "Azimuth"], [101, 0, -60, 90], [101, 3.048, -50, 95]],
}


def old_workbook():
    book, buffer = xlwt.Workbook(), io.BytesIO()
    for name, rows in SHEETS.items():
        sheet = book.add_sheet(name)
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(line, column, cell)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("content", [workbook(**SHEETS), old_workbook()], ids=["xlsx", "xls"])
def test_a_workbook_has_collars_intervals_and_a_survey_on_its_sheets(read, content):
    site = read(content)
    (hole,) = site.boreholes

    assert (hole.id, hole.x, hole.ground_level, hole.extras) == (
        "101",
        400000.123456,
        12.5,
        {"Rig": "R2"},
    )
    assert hole.intervals == (Interval(0, 3.048, "=CLAY"),)
    assert hole.survey == (Station(0, 60, 90), Station(3.048, 50, 95))
    # The log is in feet, which puts the lengths that state no unit in doubt.
    assert [problem.where for problem in site.problems] == [
        f"0.txt, sheet '{name}'" for name in ("Notes", "Collars", "Survey")
    ]


def test_a_sheet_without_ids_is_the_log_of_the_hole_that_it_is_named_for(read):
    site = read(workbook(BH7=[["From", "To", "Description"], [0, 2, "Stiff CLAY"]]))

    assert site.boreholes == (Borehole("BH7", intervals=(Interval(0, 2, None, "Stiff CLAY"),)),)


@pytest.mark.parametrize(
    "text",
    [
        "id,base,unit\nA,2,X\nA,5,Y\n",
        "id,depth,unit\nA,2,X\nA,5,Y\n",
        "id,thickness,unit\nA,2,X\nA,3,Y\n",
        "id,top,unit,total depth\nA,0,X,5\nA,2,Y,5\n",
        "id,z,top (m OD),base (m OD),unit\nA,10,10,8,X\nA,10,8,5,Y\n",
    ],
)
def test_intervals_may_be_given_by_one_end_by_thickness_or_by_levels(read, text):
    assert read(text).boreholes[0].intervals == (Interval(0, 2, "X"), Interval(2, 5, "Y"))


def test_results_come_in_our_units_and_unknown_columns_are_kept(read):
    text = (
        "id,depth,UCS (kPa),Cohesion (psi),k (cm/s),Density (kg/m3),PL,pH,Odour\n"
        "A,3,2500,10,1e-5,1950,NP,7.5,none\nA,4,,,,,,,tar\n"
    )

    found = {m.name: (m.value, m.unit, m.text) for m in read(text).boreholes[0].measurements}

    assert found == {
        "compressive_strength": (2.5, "MPa", ""),
        "cohesion": (68.94757, "kPa", ""),
        "permeability": (1e-7, "m/s", ""),
        "density": (1.95, "Mg/m³", ""),
        "plastic_limit": (None, "%", "NP"),
        "pH": (7.5, "", ""),
        "Odour": (None, "", "tar"),
    }


@pytest.mark.parametrize(
    ("cell", "value", "is_refusal"),
    [
        ("N=15 (1,2/3,4,4,4)", 15, False),
        ("N=9 (3 for 75mm/2,2,3,2)", 9, False),
        ("50/75mm", 50, True),
        ('50/3"', 50, True),
        (">50", 50, True),
        ("50 (7,6/50 for 285mm)", 50, True),
        ("R", None, True),
        ("4/5/6", None, False),
    ],
)
def test_a_blow_count_is_read_with_its_refusal(read, cell, value, is_refusal):
    (result,) = read(f"id\tdepth\tSPT\nA\t3\t{cell}\n").boreholes[0].measurements

    assert (result.value, result.is_refusal, result.text) == (value, is_refusal, cell)


def test_a_holes_header_and_water_are_read(read):
    text = (
        "id;lat;long;Client;Logged by;Date;Diameter;Water level (m);Seismic zone\n"
        "A;51°30'36\"N;0°07'30\"W;Port;JS;25/03/2026;150;2.5;2B\n"
    )

    site = read(text)
    (hole,) = site.boreholes

    assert (site.crs, hole.x, hole.y) == ("EPSG:4326", -0.125, 51.51)
    assert (hole.client, hole.logged_by, hole.seismic_zone) == ("Port", "JS", "2B")
    assert (hole.start_date, hole.diameter_mm, hole.water) == ("2026-03-25", 150, (Water(2.5),))


def test_a_date_that_could_be_either_is_kept_as_text_until_somebody_says(read):
    text = "id,x,y,z,date\nA,1,2,3,03/04/2026\n"

    unsettled = read(text)

    assert unsettled.boreholes[0].extras == {"date": "03/04/2026"}
    assert "--day-first" in unsettled.problems[0].message
    assert read(text, day_first=False).boreholes[0].start_date == "2026-03-04"


def test_headings_that_we_do_not_know_can_be_explained(read):
    text = "Nr;Anfang;Ende;Boden\nA;0;150;Ton\n"
    choices = ["Nr=id", "Anfang=top:cm", "Ende=base:cm", "Boden=unit"]

    with pytest.raises(errors.WrongKindOfFile, match=r"--column.*Anfang"):
        read(text)
    site = read(text, columns=[*map(ColumnChoice.parse, choices)])

    assert site.boreholes[0].intervals == (Interval(0, 1.5, "Ton"),)


COLLARS = "id,x,y,z\n" + "".join(f"H{n},40000{n},30000{n},5\n" for n in range(5))


@pytest.mark.parametrize(
    ("texts", "where", "says"),
    [
        ([COLLARS + "H2,400002,300002,5\n"], "0.txt, row 7", "H2 is listed twice"),
        ([COLLARS + "F,40000,300000,5\n"], "0.txt, row 7", "F lies 360 km from the rest. Check"),
        ([COLLARS + "S,300001,400001,5\n"], "0.txt, row 7", "axes seem to be swapped"),
        ([COLLARS + "N,,,5\n"], "0.txt, row 7", "N has no position"),
        ([COLLARS + "L,400000,300000,-9999\n"], "0.txt, row 7", "stands for no value"),
        ([COLLARS, "id,top,base\nZ,0,1\n"], "1.txt, row 2", "Z has a log or tests, but is not"),
        ([COLLARS, "id,at,dip,az\nH1,0,250,0\n"], "1.txt, row 2", "H1 has the impossible incl"),
        ([COLLARS, "id,depth,RQD\nH1,2,140\n"], "1.txt, row 2", "hardly possible"),
    ],
)
def test_a_check_names_the_hole_and_the_row(read, texts, where, says):
    assert [p.where for p in read(*texts, crs="27700").problems if says in p.message] == [where]


def test_a_site_with_swapped_axes_is_noticed_and_can_be_turned_round(read):
    text = "id,x,y,z\nA,5800000,545000,1\n"

    assert "--swap-axes" in read(text, crs="25832").problems[0].message
    assert read(text, crs="25832", swap_axes=True).boreholes[0].x == 545_000


def test_a_file_past_the_size_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(reading, "MOST_BYTES", 50)

    with pytest.raises(errors.LimitExceeded):
        read(COLLARS)


def test_a_damaged_workbook_is_refused_by_name(read):
    with pytest.raises(errors.UnreadableFile, match=r"^0\.txt.*damaged"):
        read(workbook(**SHEETS)[:3000])
