import re

import pytest
from playwright.sync_api import expect

from tests.ifc_text import at, extruded, guid, model, named, product
from tests.readback import Gltf
from tests.samples import ifc

# Nine thick columns side by side, from west to east, that are all one shape.
COLUMNS = model(
    named(20, extruded("@CIRCLEPROFILEDEF(.AREA.,$,$,2.)", 8)),
    *(product(30 + n, "COLUMN", f"Column {n}", "#20", placement=at(4 * n)) for n in range(9)),
    "@MAPCONVERSION(#4,@PROJECTEDCRS('EPSG:27700',$,$,$,$,$,$),400000.,300000.,50.,$,$,$)",
)


@pytest.fixture
def site(portal, server):
    portal.sign_in(server.url)
    return portal.create_project("Structures", "EPSG:27700")


def test_an_instanced_element_is_picked_with_its_own_global_id(portal, server, site):
    portal.drop("Columns.ifc", COLUMNS)
    portal.sees("Imported 9 elements")
    (tile,) = server.home.glob(f"files/{site.split('/')[1]}/results/*/*/tiles/content/*.glb")
    assert all(shape.is_instanced for shape in Gltf(tile).features())

    picked = []
    for across in (0.3, 0.5, 0.7):
        portal.zoom_to("Columns")
        portal.pick(across)
        expect(portal.details).to_contain_text("GlobalId")
        picked.append(int(re.search(r"Column (\d)", portal.details.inner_text())[1]))
        expect(portal.details).to_contain_text(guid(f"Column {picked[-1]}"))

    assert picked[0] < picked[1] == 4 < picked[2]


def test_an_editor_is_asked_for_a_position_and_types_drags_and_turns_it(portal, server, site):
    def drag(name, right, down):
        handle = portal.page.get_by_role("button", name=name)
        expect(portal.scene).to_have_attribute("aria-busy", "false")
        handle.hover()
        box = handle.bounding_box()
        portal.page.mouse.down()
        portal.page.mouse.move(box["x"] + right, box["y"] + down, steps=3)
        portal.page.mouse.up()

    def field(label):
        return portal.page.get_by_label(label, exact=True)

    portal.drop("Shed.ifc", ifc())
    portal.press("Say where it is")
    for label, text in {
        "Easting (m)": "530000",
        "Northing (m)": "180000",
        "Level (m)": "12",
    }.items():
        field(label).fill(text)
        field(label).blur()
    field("Turn (°)").fill("0")
    field("Turn (°)").blur()
    portal.page.wait_for_load_state("networkidle")
    drag("Turn the model", 0, -40)
    drag("Move the model", -80, 10)
    expect(field("Easting (m)")).to_have_value(re.compile(r"^5299\d\d"))
    shown = [
        float(field(name).input_value()) for name in ("Easting (m)", "Northing (m)", "Turn (°)")
    ]
    portal.press("Save position")
    portal.sees("as version 2")

    (asset,) = server.call("GET", f"{site}assets/")["results"]
    middle = server.call("GET", f"{site}assets/{asset['id']}/position/")["middle"]
    degrees = f"longitude={middle['longitude']}&latitude={middle['latitude']}"
    point = server.call("GET", f"coordinates/?crs=27700&{degrees}")
    assert shown[2] > 5
    assert [point["x"], point["y"], middle["turn"] - point["grid_turn"]] == pytest.approx(
        shown, abs=0.02
    )
    assert middle["level"] == pytest.approx(12, abs=0.002)
    expect(portal.page.get_by_role("button", name="Say where it is")).to_have_count(0)


def test_elements_are_searched_and_the_model_is_exported(portal, site):
    portal.drop("Shed.ifc", ifc())
    portal.select("Shed")
    portal.fill({"Search its elements": "loadbearing=true"})
    expect(portal.details.get_by_role("status").last).to_have_text("1 element")
    portal.press("Beam 1 Beam")
    portal.press("Site")
    expect(portal.details).to_contain_text(re.compile("IfcSite.*Elements2"))

    portal.select("Shed")
    portal.press("Other formats")
    portal.page.get_by_label("Format").select_option("glb")
    portal.press("Export")
    with portal.page.expect_download() as download:
        portal.page.get_by_role("link", name="Download", exact=True).click()

    assert download.value.suggested_filename == "Shed.glb"
    assert len(Gltf(download.value.path()).nodes()) == 2
