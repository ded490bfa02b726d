import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.portal import Portal
from tests.programs import lacking
from tests.server import PATIENCE_S

SCREENSHOTS = Path(__file__).parents[2] / "test-results"
FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
]


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE_S * 1000)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=FLAGS
            )
        except Error as error:
            lacking(f"Chromium does not start: {error.message}")
        yield chromium
        chromium.close()


@pytest.fixture
def portal(browser, request):
    """A page that may log no error and ask no other host. Its last look goes to test-results/.

    Its size can be given as a parameter. A narrow one is a touch screen.
    """
    width, height = getattr(request, "param", (1100, 640))
    context = browser.new_context(
        viewport={"width": width, "height": height}, has_touch=width < 1000, reduced_motion="reduce"
    )
    context.set_default_timeout(PATIENCE_S * 1000)
    portal, addresses = Portal(context.new_page(), SCREENSHOTS / f"{request.node.name}.png"), []
    page = portal.page
    page.on("console", lambda line: line.type == "error" and portal.errors.append(line.text))
    page.on("pageerror", lambda error: portal.errors.append(error.stack))
    page.on("websocket", lambda socket: addresses.append(socket.url))
    context.on("request", lambda asked: addresses.append(asked.url.removeprefix("blob:")))
    yield portal
    portal.leave()
    context.close()
    assert portal.errors == []
    assert {urlsplit(address).hostname for address in addresses} == {"127.0.0.1"}
