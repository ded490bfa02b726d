import re

import pytest
from playwright.sync_api import expect

from tests.browser.map_service import map_service
from tests.browser.portal import on_a_desk
from tests.map_files import orthophoto, zipped_pipe
from tests.samples import write
from tests.server import eventually

pytestmark = on_a_desk


@pytest.fixture
def service():
    with map_service() as running:
        yield running


def shows(portal, band, *spot):
    eventually(lambda: (seen := portal.colour_at(*spot))[band] > sorted(seen)[1] + 50)


def test_an_owner_adds_each_kind_of_map_service(service, portal, server, tmp_path):
    portal.open_site(server, tmp_path)
    page = portal.page

    def add(kind, address, asked):
        page.get_by_label("Kind").select_option(kind)
        portal.fill({"Address": service.url + address})
        if kind != "xyz":
            portal.press("List its layers")
            expect(page.get_by_label("Layer", exact=True).get_by_role("option")).to_have_count(1)
        portal.fill({"Name": kind, "Credit": f"<i>{kind}</i>"})
        portal.press("Add the map")
        portal.sees(f"<i>{kind}</i>")
        eventually(
            lambda: page.wait_for_timeout(50) or any(re.fullmatch(asked, p) for p in service.asked)
        )

    portal.press("2D")
    portal.press("Base maps")
    add("xyz", "/{z}/{x}/{y}.png", r"/1\d/\d+/\d+.png")
    add(
        "wms",
        "/ows?key=1&request=GetMap",
        r"/ows\?key=1&.*LAYERS=a%3Adrift.*&CRS=EPSG%3A3857&BBOX=-22\d+.*",
    )
    add("wmts", "/wmts", "/plain/web/L05/10/15.png")
    portal.press("Close")
    shows(portal, 1, 0.1, 0.9, portal.map)
    portal.press("3D")
    shows(portal, 1, 0.1, 0.9)


def test_an_orthophoto_lies_on_the_terrain_and_an_overlay_on_that(portal, server, tmp_path):
    portal.open_site(server, tmp_path)
    page = portal.page
    portal.press_in("Standard views", "From above")

    portal.choose(orthophoto(tmp_path), write(tmp_path, "pipes.zip", zipped_pipe(tmp_path)))
    expect(page.get_by_label("Show pipes")).to_be_checked()
    page.get_by_label("Base map", exact=True).select_option("Flight")

    portal.clear_tray()
    shows(portal, 0, 0.42, 0.6)
    shows(portal, 2, 0.58, 0.6)
    assert portal.under(0.42, 0.6)[2] == pytest.approx(50, abs=0.1)
    portal.pick(0.42, 0.5)
    expect(portal.details).to_have_text("pipesSüd <b>nameSüd <b>bore0.3")
    portal.press("Look under the ground")
    expect(page.get_by_label("Show Terrain")).not_to_be_checked()
