import pypdfium2
from playwright.sync_api import expect

from tests.samples import EASTING, NORTHING


def test_a_drawn_line_gives_a_section_and_a_fence_that_can_be_picked(portal, server, tmp_path):
    portal.open_site(server, tmp_path)

    portal.press_in("Geology", "Section")
    for across in (0.3, 0.7):
        portal.mark(across, 0.48)
    portal.press("Show the section")
    expect(portal.page.get_by_role("img", name="Section")).to_be_visible()
    with portal.page.expect_download() as download:
        portal.press("PDF")
    text = pypdfium2.PdfDocument(download.value.path())[0].get_textpage().get_text_range()
    portal.press("Close")
    portal.press("Add as a fence")
    portal.page.get_by_label("Show Boreholes").uncheck()
    portal.press("Close details")
    portal.pick(0.45, 0.52)

    assert ("Test site" in text, "SAND" in text) == (True, True)
    expect(portal.page.get_by_label("Show Strata")).not_to_be_checked()
    expect(portal.details).to_contain_text("Mean thickness")


def test_a_virtual_borehole_follows_a_new_hole_and_an_earlier_version(portal, server, tmp_path):
    project, log = portal.open_site(server, tmp_path), portal.page.get_by_label("Predicted log")
    portal.press_in("Geology", "Virtual borehole")
    portal.mark(0.45, 0.5)
    expect(log).to_contain_text("2.00 \N{EN DASH} 5.00 m")

    peat = [{"top": 0, "base": 3, "unit": "PEAT"}, {"top": 3, "base": 9, "unit": "ROCK"}]
    place = {"x": EASTING + 42, "y": NORTHING + 46, "ground_level": 50}
    server.call("POST", f"{project}boreholes/", {"name": "New", **place, "intervals": peat})
    expect(log).to_contain_text("PEAT")

    portal.select("Strata")
    portal.press("Versions")
    expect(portal.page.get_by_label("Version 2")).to_contain_text("PEAT")
    portal.press("Publish again")
    expect(portal.page.get_by_label("Version 3")).to_contain_text("a copy of 1Published")
