import pytest

from geomodel.core.errors import AmbiguousNumbers, EmptyFile, TruncatedFile, WrongKindOfFile
from geomodel.core.report import Report
from geomodel.tables.delimited import read_table
from geomodel.tables.numbers import parse_number
from geomodel.tables.text import decode_text


def table_of(text, report=None):
    return read_table(text, "t.csv", lambda row, _: row[0].key == "id", report or Report())


@pytest.mark.parametrize(
    ("text", "mark", "number"),
    [
        ("1,234.5", ".", 1234.5),
        ("1.234,5", ",", 1234.5),
        ("1 234,5", ",", 1234.5),
        ("\N{MINUS SIGN}2e-3", ".", -0.002),
        (".5", ".", 0.5),
        ("\uff11\uff0e\uff15", ".", 1.5),
        ("10²", ".", None),
        ("1,5", ".", None),
        ("1_000", ".", None),
        ("inf", ".", None),
        ("1e999", ".", None),
    ],
)
def test_numbers(text, mark, number):
    assert parse_number(text, mark) == number


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode_is_read_without_a_remark(encoding):
    report = Report()

    assert decode_text("Löß\r\n°C\r".encode(encoding), "t", report) == "Löß\n°C\n"
    assert report.problems == []


def test_a_guessed_code_page_is_reported():
    report = Report()

    assert decode_text("Löß – grau".encode("cp1252"), "t", report) == "Löß – grau"
    assert "Windows-1252" in report.problems[0].message


def test_a_picture_is_named_as_one():
    with pytest.raises(WrongKindOfFile, match="PNG image"):
        decode_text(b"\x89PNG\r\n\x1a\n" + bytes(range(30)), "t", Report())


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|", " "])
def test_the_header_is_found_under_a_title_with_any_delimiter(delimiter):
    table = table_of("Site report\n\nid,top\nA,1\n\nB,2\n".replace(",", delimiter))

    assert (table.rows, table.lines) == ([["A", "1"], ["B", "2"]], [4, 6])


def test_a_row_with_too_many_cells_is_reported_and_not_shifted():
    report = Report()

    assert table_of("id,text\nA,soft, grey\nB,stiff\nC,hard\n", report).rows[0] == ["B", "stiff"]
    assert [(p.severity, p.where) for p in report.problems] == [("error", "t.csv, row 2")]


@pytest.mark.parametrize("text", ["id,top,base\nA,1,2\nB,1", 'id,text\nA,"soft\nB,stiff\n'])
def test_a_table_that_is_cut_off_is_refused(text):
    with pytest.raises(TruncatedFile):
        table_of(text)


def test_a_header_alone_is_an_empty_file():
    with pytest.raises(EmptyFile):
        table_of("id,top\n")


def test_a_number_that_could_be_either_is_asked_about():
    with pytest.raises(AmbiguousNumbers, match=r"1\.234 or 1234"):
        table_of("id;top\nA;1,234\n").decimal_mark(1, [1])


def test_another_column_can_settle_the_decimal_mark():
    assert table_of("id;top;base\nA;1,234;2,5\n").decimal_mark(1, [1, 2]) == ","


def test_one_stray_byte_does_not_garble_the_rest():
    assert decode_text("Löß ".encode() + b"5\xb0", "t", Report()) == "Löß 5°"


def test_an_accent_is_one_letter_however_it_was_stored():
    assert decode_text("Lo\N{COMBINING DIAERESIS}ss".encode(), "t", Report()) == "Löss"


def test_a_row_of_units_goes_to_the_headings():
    table = table_of("id,top,load\n-,[ft],tonnes\nA,1,2\n")

    assert ([h.unit for h in table.headings], table.rows) == (
        ["", "ft", "tonnes"],
        [["A", "1", "2"]],
    )


def test_a_first_row_with_gaps_is_no_row_of_units():
    assert len(table_of("id,top,unit\nM,n/a,G\nB,1,S\n").rows) == 2


def test_a_row_of_totals_is_reported_and_a_code_fence_is_ignored():
    report = Report()

    assert table_of("```csv\nid,top\nA,1\nTotal,1\n```\n", report).rows == [["A", "1"]]
    assert [problem.where for problem in report.problems] == ["t.csv, row 4"]
