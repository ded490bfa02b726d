import re

from playwright.sync_api import expect

from tests.browser.portal import on_a_desk
from tests.ifc_text import PROJECT, box, model, product, relation
from tests.server import eventually

WALL = "<img src=x>"
HOUSE = model(
    product(21, "BUILDINGSTOREY", "Ground floor", rest="$,$,$"),
    product(10, "WALL", WALL, box(high=(10, 1, 6))),
    product(11, "COLUMN", "Post", box((4, 4, 0), (6, 6, 5))),
    relation("AGGREGATES", PROJECT, "(#21)"),
    relation("CONTAINEDINSPATIALSTRUCTURE", "(#10,#11)", "#21"),
)
SHED = model(product(10, "WALL", "Shed wall", box(high=(1, 1, 1))))


@on_a_desk
def test_elements_are_found_hidden_summed_and_coloured(portal, server):
    project, page = server.new_project(), portal.page
    portal.sign_in(f"{server.url}/{project}")
    portal.sees("Drop files here")
    for name, text in (("House.ifc", HOUSE), ("Shed.ifc", SHED)):
        portal.drop(name, text)
        expect(page.get_by_label(f"Show {name[:-4]}")).to_be_visible()
    portal.zoom_to("House")
    portal.press_in("Standard views", "From the south")
    heading, tree = portal.details.get_by_role("heading", level=2), page.get_by_role("tree")

    def picks(name):
        eventually(lambda: portal.pick() or heading.inner_text() == name)

    picks(WALL)
    portal.press("Elements")
    expect(tree.get_by_role("treeitem", selected=True)).to_have_text(WALL)
    portal.press("By class")
    expect(tree.get_by_role("treeitem", level=1)).to_have_text(["Column1", "Wall2"])
    for key in ("ArrowLeft", " "):
        tree.press(key)
    picks("Post")
    portal.press("Show all elements")
    portal.press("X-ray")
    portal.press("Close details")
    picks("Post")
    portal.press("Isolate")
    expect(tree.get_by_role("treeitem", level=1, checked=False)).to_have_text("Wall2")
    portal.press("Show all elements")

    portal.press("Query")
    portal.fill({"Value 1": "wall"})
    portal.press("Find")
    results = page.get_by_role("region", name="Results")
    expect(results).to_contain_text(re.compile("2 elements.*Sum61"))
    assert WALL.encode() in portal.download("CSV")
    page.get_by_label("Colour by").select_option("Class")
    expect(page.get_by_role("region", name="Colours")).to_have_text("ClassIfcWall2IfcColumn1")
    eventually(lambda: (seen := portal.colour_at(0.5, 0.5))[0] > 1.4 * max(seen[1:]))
    assert portal.accessibility_faults() == []

    page.keyboard.press("Escape")
    page.locator("body").press("/")
    page.get_by_role("combobox", name="Search").fill("shed")
    page.get_by_role("option", name="Shed wall").click()
    portal.details.get_by_role("button", name="Shed", exact=True).click()
    page.get_by_role("link", name="Its page").click()
    expect(page.get_by_label("Model versions")).to_contain_text(re.compile("Version 1.*Shed.ifc"))
    assert portal.accessibility_faults() == []
    page.get_by_role("link", name="Show in the scene").click()
    expect(heading).to_have_text("Shed")
    portal.pick()
    expect(portal.scene).to_be_visible()
