import re

import pypdfium2
from playwright.sync_api import expect

from tests.samples import workbook, write

UNTIDY = [
    ["Quay wall: ground investigation"],
    [],
    ["Hole No.", "EASTING", "NORTHING", "Ground level (m)", "From", "Tiefe", "Description", "SPT"],
    ["BH1", "400,000.50", "300,000", 12.5, 0, 150, "=MADE GROUND: brick rubble", ""],
    ["", "", "", "", 1.5, 600, "Soft grey silty CLAY", 8],
    ["", "", "", "", 6.5, 900, "Dense sandy GRAVEL", "refusal"],
    [],
    ["BH2", 400060, 300020, "", 0, 400, "Firm CLAY", 14],
]


def test_from_an_untidy_spreadsheet_to_a_printed_log(portal, server, tmp_path):
    page = portal.page
    portal.sign_in(f"{server.url}/{server.new_project()}")
    portal.choose(write(tmp_path, "Quay.xlsx", workbook(Logs=UNTIDY)))
    portal.press("Review")
    expect(page.get_by_role("region", name="Map of 2 holes")).to_be_visible()
    page.get_by_label("Meaning of Tiefe").select_option("base")
    page.get_by_label("Unit of Tiefe").select_option("cm")
    portal.sees("BH1 from 6.5 to 9 m: nothing is logged from 6 m")
    portal.press("Import")
    portal.sees("Imported 2 boreholes with 4 intervals")
    portal.sees("GRAVEL")
    portal.clear_tray()

    portal.select("Boreholes")
    table = page.get_by_role("region", name="Boreholes")
    expect(table.get_by_role("row", name="BH2")).to_contain_text("≈ 12.50")
    portal.fill({"Find a borehole": "gravel"})
    table.get_by_role("row").last.click()
    portal.press("Edit")
    portal.press("Intervals")
    portal.fill({"Top (m) of interval 3": "6"})
    portal.press("Save")
    expect(portal.details).to_contain_text("6.00 – 9.00 m")
    portal.press("History of BH1")
    expect(page.get_by_role("dialog")).to_contain_text(re.compile("Edited.*Intervals.*Quay.xlsx"))
    portal.press("Close")

    portal.press("Log")
    expect(page.get_by_role("img", name="Sheet 1 of the log of BH1")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF to print").click()
    text = pypdfium2.PdfDocument(download.value.path())[0].get_textpage().get_text_range()

    for part in ("E 400000.50", "=MADE GROUND: brick rubble", "Refusal", "End of hole at 9.00 m"):
        assert part in text


def test_synonyms_are_merged_with_a_preview_and_an_import_is_undone(portal, server):
    portal.sign_in(f"{server.url}/{server.new_project()}")
    portal.sees("Drop files here to begin")
    portal.drop("a.csv", "id,x,y,z,top,base,unit,SPT\nA,4e5,3e5,9,0,3,TS,4\nA,,,,3,4,Topsoil,6\n")
    portal.commit_boreholes()
    portal.select("Boreholes")

    portal.press("Units")
    for name in ("TS", "Topsoil"):
        portal.page.get_by_role("region", name="As logged").get_by_text(name, exact=True).click()
    portal.press("Merge the ticked")
    expect(portal.page.get_by_role("region", name="In the model")).to_have_text(
        "In the modelTS4.0 m"
    )
    portal.press("Save and rebuild")
    portal.press("Properties")
    expect(portal.page.get_by_role("dialog").get_by_role("row").last).to_contain_text("TS24556")
    portal.press("Close")

    portal.press("Undo")
    portal.press("Undo the import")
    portal.sees("No boreholes yet")
