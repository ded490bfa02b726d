from itertools import combinations
from xml.etree import ElementTree

import pypdfium2
import pytest

from geomodel import Borehole, Interval, Measurement, Sample, Site, Water, write_logs
from geomodel.drawings.lettering import width_of
from geomodel.drawings.logs import log_pages
from geomodel.drawings.page import Text
from geomodel.drawings.rendering import as_svg, left_of

WORDY = "Stiff fissured grey CLAY with partings of fine sand and rare shell fragments. " * 3
CROWDED = Borehole(
    "BH1",
    *(4e5, 3e5, 12.5),
    intervals=(
        *(Interval(n / 10, (n + 1) / 10, f"U{n % 3}", f"Bed{n}. {WORDY}") for n in range(40)),
        Interval(4, 23, "LC", "Long. " + WORDY * 30),
    ),
    water=(Water(2, "strike"), Water(1.5)),
    samples=tuple(Sample(n / 20, None, str(n), "D") for n in range(120)),
    measurements=tuple(Measurement("spt_n", n / 8, None, n, is_refusal=n > 50) for n in range(60)),
    client="A client with a very long name " * 9,
)


def texts(page):
    return [mark for mark in page.marks if isinstance(mark, Text)]


def pages_of(hole, crs="EPSG:27700"):
    return log_pages(hole, Site((hole,), crs), {})


def test_no_text_covers_another_or_leaves_the_page_however_crowded_the_log():
    for page in pages_of(CROWDED):
        boxes = [
            (
                left_of(t),
                t.y - 0.75 * t.size,
                left_of(t) + width_of(t.text, t.size, t.is_bold),
                t.y + 0.2 * t.size,
                t.text,
            )
            for t in texts(page)
        ]

        assert all(box[2] < 570 and box[1] > 30 and box[3] < 830 for box in boxes)
        assert [
            (a[4], b[4])
            for a, b in combinations(boxes, 2)
            if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
        ] == []


def test_over_the_page_breaks_every_word_and_sample_is_printed_once():
    words = [
        word for page in pages_of(CROWDED) for text in texts(page) for word in text.text.split(" ")
    ]

    assert [word for word in words if word.startswith("Bed")] == [f"Bed{n}." for n in range(40)]
    assert words.count("fissured") == 3 * 70
    assert sum(word.startswith("D\xa0") for word in words) == 120


def test_depths_and_levels_are_to_scale_and_in_the_unit_of_the_grid():
    hole = Borehole("A", 3e5, 6e4, 30.48, (Interval(0, 3.048, "X"), Interval(3.048, 9.144, "Y")))

    in_metres, in_feet = (
        {t.text: t.y for t in texts(pages_of(hole, crs)[0])} for crs in ("27700", "2263")
    )

    assert "Sheet 1 of 1, scale 1:50 at A4" in in_metres
    assert in_metres["9.14"] - in_metres["3.05"] == pytest.approx(6096 / 50 * 72 / 25.4)
    assert in_feet["10.00"] == in_feet["90.00"]


def test_the_pdf_is_vector_with_text_that_can_be_searched(tmp_path):
    hole = Borehole(
        "Скв-1",
        4e5,
        3e5,
        9,
        (Interval(0, 12, "CL", "Glina pylasta żółta \u0627"),),
        level_source="terrain",
    )

    (problem,) = write_logs(Site((hole,), "EPSG:27700"), tmp_path / "log.pdf")
    pdf = pypdfium2.PdfDocument(tmp_path / "log.pdf")
    first = pdf[0].get_textpage().get_text_range()

    assert len(pdf) == 2
    assert all(part in first for part in ("Скв-1", "Glina pylasta żółta ?", "9.00 m (estimated)"))
    assert {each.type for each in pdf[0].get_objects()} == {1, 2}
    assert "font lacks" in problem.message


def test_text_stays_text_in_the_svg():
    hole = Borehole("<script>", intervals=(Interval(0, 1, None, 'a & <b onload="x">'),))

    svg = ElementTree.fromstring(as_svg(pages_of(hole)[0]))

    assert {element.tag.partition("}")[2] for element in svg} == {"rect", "path", "text"}
    assert {"<script>", 'a & <b onload="x">'} <= {element.text for element in svg}
