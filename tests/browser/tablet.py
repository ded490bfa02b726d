"""A tablet with the field app, whose storage outlasts its browser."""

import shutil

from playwright.sync_api import expect

from tests.browser.conftest import FLAGS, SCREENSHOTS
from tests.browser.portal import Portal
from tests.server import PASSWORD, PATIENCE_S

FIX = {"longitude": -2.001, "latitude": 52.598, "accuracy": 4}


class Tablet(Portal):
    def __init__(self, browser, folder, server):
        self._launch, self._folder, self._url = browser.browser_type, folder, server.url
        self.taps, self.faults = 0, []

    def switch_on(self, *, offline=False, size=(1180, 820)):
        self.context = self._launch.launch_persistent_context(
            self._folder,
            executable_path=shutil.which("chromium"),
            args=FLAGS,
            viewport=dict(zip(("width", "height"), size, strict=True)),
            has_touch=True,
            geolocation=FIX,
            permissions=["geolocation"],
            offline=offline,
        )
        self.context.set_default_timeout(PATIENCE_S * 1000)
        super().__init__(self.context.pages[0], SCREENSHOTS / f"{self._folder.name}.png")
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        return self.page.goto(f"{self._url}/field/")

    def press(self, name):
        self.taps += 1
        button = self.page.get_by_role("button", name=name, exact=isinstance(name, str))
        button.first.tap()

    def open(self, *names):
        for name in names:
            self.taps += 1
            self.page.get_by_role("link", name=name).first.tap()

    def type(self, label, keys):
        """Into a field that has taken the focus by itself."""
        expect(self.page.get_by_label(label, exact=True)).to_be_focused()
        self.taps += len(keys)
        self.page.keyboard.type(keys)

    def enter(self, name):
        self.fill({"User name": name, "Password": PASSWORD})
        self.page.get_by_role("button", name="Sign in", exact=True).tap()

    def take_offline(self, project_name, user="owner"):
        self.enter(user)
        self.page.get_by_role("region", name=project_name).get_by_role("button").tap()
        self.sees("New hole")
        self.page.wait_for_function("() => navigator.serviceWorker.controller")

    def add_layer(self, base, *words):
        before = self.page.url
        self.press("+ Layer")
        self.page.wait_for_url(lambda url: url != before)
        expect(self.page.get_by_label("Base (m)")).to_have_value("")
        self.type("Base (m)", base)
        for word in words:
            self.taps += 1
            self.page.get_by_role("button", name=word, exact=True).last.tap()
        expect(self.page.get_by_label("Description")).to_have_value(" ".join(words))

    def shows(self, state, count=1):
        expect(self.page.locator(".badge", has_text=state)).to_have_count(count)
