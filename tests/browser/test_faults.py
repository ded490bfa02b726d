from playwright.sync_api import expect

from tests.samples import FLAT_SITE, write
from tests.server import PASSWORD

NO_WEBGL = """(() => {
  const usual = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.startsWith("webgl") ? null : usual.call(this, kind, ...rest);
  };
})()"""


def picks_on_the_map(portal):
    portal.page.keyboard.press("Escape")
    portal.page.mouse.click(*portal.spot(0.5, 0.5, portal.map))
    expect(portal.details).to_contain_text("BoreholeBH5")


def test_the_map_and_the_table_outlast_webgl_the_connection_and_the_sign_in(
    portal, server, tmp_path
):
    page, sockets, is_cut = portal.page, [], False
    page.add_init_script(NO_WEBGL)
    page.route_web_socket(
        "**/ws/**",
        lambda each: each.close() if is_cut else sockets.append(each) or each.connect_to_server(),
    )
    portal.sign_in(f"{server.url}/{server.new_project()}")
    portal.choose(write(tmp_path, "site.csv", FLAT_SITE))
    portal.commit_boreholes()
    portal.sees("ROCK")
    portal.sees("There is no 3D view, as this browser offers no WebGL")
    portal.zoom_to("Strata")
    picks_on_the_map(portal)

    is_cut = True
    sockets[-1].close()
    portal.sees("The connection to the server is lost")
    picks_on_the_map(portal)
    is_cut = False
    expect(page.get_by_text("The connection to the server is lost")).to_have_count(0)

    page.context.clear_cookies()
    page.get_by_role("combobox", name="Search").fill("BH")
    portal.sees("Your sign-in has ended")
    portal.select("Boreholes")
    expect(page.get_by_role("region", name="Boreholes")).to_contain_text("5 boreholes")
    portal.press("Sign in again")
    portal.fill({"Password": PASSWORD})
    portal.press("Sign in")
    expect(page.get_by_text("Your sign-in has ended")).to_have_count(0)
    page.get_by_role("combobox", name="Search").fill("BH2")
    expect(page.get_by_role("option", name="BH2")).to_be_visible()
    assert all("status of 401" in each for each in portal.errors)
    portal.errors.clear()


def test_a_tile_that_does_not_come_is_named_and_can_be_tried_again(portal, server, tmp_path):
    portal.page.route("**/*.glb", lambda route: route.fulfill(status=503))
    portal.open_site(server, tmp_path)
    portal.sees("could not be loaded in full")

    portal.page.unroute("**/*.glb")
    portal.press("Try again")

    portal.pick(0.45, 0.48)
    expect(portal.details).to_contain_text("CLAY")
    expect(portal.page.get_by_text("could not be loaded")).to_have_count(0)
    assert all("status of 503" in each for each in portal.errors)
    portal.errors.clear()
