from playwright.sync_api import expect


def test_voxels_are_sliced_picked_and_zoned_by_a_rule(portal, server, tmp_path):
    project, page = portal.open_site(server, tmp_path), portal.page
    portal.select("Voxels")
    portal.fill({"Cell width (m)": "5", "Cell height (m)": "1"})
    portal.press("Make voxels")
    expect(page.get_by_label("Legend")).to_have_text("CLAYSANDROCK")
    page.get_by_label("Show Boreholes").uncheck()
    portal.pick_until("Voxel", "CLAY", 0.45, 0.48)

    page.get_by_label("Slice from the top").fill("7")
    portal.pick_until("Voxel", "SAND", 0.45, 0.48)

    portal.select("Suitability zones")
    portal.press("Add a rule")
    page.get_by_label("Zone of rule 1").fill("Sound")
    page.get_by_label("Rule 1", exact=True).get_by_role("button", name="ROCK").click()
    page.get_by_label("Greatest depth of rule 1").fill("7")
    portal.fill({"Founding depth (m)": "6"})
    expect(page.get_by_label("Areas and volumes")).to_contain_text("Sound12,10024,200")
    portal.press("Save the zones")
    portal.sees("Change the rules")
    assert server.call("GET", f"{project}voxel-settings/")["zones"][0]["units"] == ["ROCK"]


def test_a_drawn_corridor_shows_its_ground_and_its_long_section(portal, server, tmp_path):
    portal.open_site(server, tmp_path)

    portal.press("New corridor")
    for across in (0.35, 0.65):
        portal.mark(across, 0.48)
    portal.fill({"Name": "Sewer", "Diameter (m)": "2", "Depth (m)": "5"})
    portal.press("Add the corridor")

    for share in ("SAND 50%", "ROCK 50%"):
        expect(portal.page.get_by_label("The face by chainage")).to_contain_text(share)
    portal.press("Long section")
    expect(portal.page.get_by_role("img", name="Long section")).to_be_visible()
