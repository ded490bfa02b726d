import gzip
import json
import re
import urllib.request
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.portal import on_a_desk
from tests.browser.tablet import FIX, Tablet
from tests.field_work import photo
from tests.samples import FLAT_SITE, write
from tests.server import eventually

LAYERS = [
    ("0.4", "Soft", "brown", "CLAY"),
    ("2.2", "Firm", "grey", "CLAY"),
    ("3", "Loose", "brown", "SAND"),
    ("5.5", "Dense", "grey", "SAND"),
    ("9", "Weak", "red", "ROCK"),
]


@pytest.fixture
def site(server, request):
    """Its path. It is named after the test."""
    project = server.new_project(request.node.name)
    lists = {"principal": ["CLAY", "SAND", "ROCK"]}
    server.call("PATCH", f"{project}field/settings/", {"pick_lists": lists})
    return project


@pytest.fixture
def tablets(browser, server, site, tmp_path, request):
    made = []

    def tablet(user="owner"):
        made.append(
            new := Tablet(browser, tmp_path / f"{request.node.originalname}-{len(made)}", server)
        )
        new.switch_on()
        new.take_offline(request.node.name, user)
        return new

    yield tablet
    for each in made:
        each.leave()
        each.context.close()
        assert each.faults == []


@pytest.fixture
def guest(server, site):
    return server.call("POST", f"{site}members/", {"username": "guest", "role": "field"})


def logs_in(server, site):
    rows = server.call("GET", f"{site}field-logs/")["results"]
    return [server.call("GET", f"{site}field-logs/{row['id']}/") for row in rows]


@on_a_desk
def test_a_hole_logged_offline_outlasts_a_restart_and_reaches_the_model(
    tablets, portal, server, site, tmp_path
):
    server.import_into(site, write(tmp_path, "site.csv", FLAT_SITE))
    tablet = tablets()
    tablet.context.set_offline(True)
    assert tablet.page.reload().from_service_worker

    tablet.press("New hole")
    tablet.press(re.compile(r"Use GPS \(± 4"))
    for layer in LAYERS:
        tablet.add_layer(*layer)
    expect(tablet.page.get_by_role("group", name="Logged").locator(".bed")).to_have_count(5)
    tablet.press("Done")
    tablet.press("Finish the hole")
    assert tablet.taps == 35
    tablet.sees("Predicted")
    tablet.press("+ SPT")
    tablet.fill({"Depth (m)": "4,5", "Seating 1": "2"})
    for label, blows in {
        "Seating 2": 3,
        "Test 1": 4,
        "Test 2": 5,
        "Test 3": 5,
        "Test 4": 6,
    }.items():
        tablet.sees(re.compile("Refusal"))
        tablet.fill({label: str(blows)})
    tablet.sees("N = 20")
    assert tablet.accessibility_faults() == []
    with tablet.page.expect_file_chooser() as camera:
        tablet.press("+ Photo")
    camera.value.set_files(write(tmp_path, "core.jpg", photo()))
    expect(tablet.page.get_by_alt_text("The photo")).to_be_visible()
    tablet.press("Remove")
    tablet.sees("Finish the hole")
    tablet.press("Undo")
    expect(tablet.page.get_by_alt_text("The photo")).to_be_visible()

    tablet.context.close()
    assert tablet.switch_on(offline=True, size=(820, 1180)).from_service_worker
    tablet.open("Taken offline")
    tablet.shows("On this device only")
    portal.sign_in(f"{server.url}/{site}")
    portal.sees("Connected")
    assert logs_in(server, site) == []
    tablet.context.set_offline(False)
    tablet.shows("Synced")

    portal.select("BH6")
    expect(portal.details).to_contain_text(re.compile("Weak red ROCK.*SPT N = 20"))
    picture = portal.details.get_by_alt_text("Photo at 9.00").get_attribute("src")
    assert portal.page.request.get(server.url + picture).body() == photo()
    portal.press("Approve")
    eventually(
        lambda: server.call("GET", f"{site}ground-versions/")["results"][0]["borehole_count"] == 6
    )
    (hole,) = server.call("GET", f"{site}boreholes/?name=BH6")["results"]
    assert [(i["base"], i["description"], i["unit"]) for i in hole["intervals"]] == [
        (float(base), " ".join(words), words[-1]) for base, *words in LAYERS
    ]
    assert hole["location"]["coordinates"] == pytest.approx([FIX["longitude"], FIX["latitude"]])
    expect(portal.details).to_contain_text(re.compile(r"Photos.*Position accuracy \(m\)4"))


def test_a_lost_reply_stores_nothing_twice_and_a_photo_resumes(tablets, server, site, tmp_path):
    tablet, lost, offsets = tablets(), set(), []

    def lose_once(route):
        address = urlsplit(route.request.url)
        offsets.extend(parse_qs(address.query).get("offset", []))
        is_worth_losing = len(route.request.post_data_buffer or b"") > 200
        if address.path in lost or not is_worth_losing:
            return route.continue_()
        lost.add(address.path)
        route.fetch()
        return route.abort()

    tablet.context.route(re.compile("field/sync|field-photos"), lose_once)
    tablet.press("New hole")
    tablet.add_layer("2", "Soft", "CLAY")
    tablet.page.locator("input[type=file]").set_input_files(write(tmp_path, "a.jpg", photo()))
    expect(tablet.page.get_by_alt_text("The photo")).to_be_visible()
    synced = tablet.page.locator(".badge", has_text="Synced")
    eventually(
        lambda: tablet.page.evaluate("dispatchEvent(new Event('online'))") and synced.count()
    )

    (whole,) = logs_in(server, site)
    assert (len(lost), len(whole["record"]["intervals"]), whole["conflicts"]) == (2, 1, [])
    assert offsets == ["0", "0", "0", str(256 << 10)]
    assert whole["photos"][0]["url"]


def test_two_tablets_merge_their_work_and_ask_about_one_field(tablets, guest, server, site):
    server.call("POST", f"{site}boreholes/", {"name": "P1"})
    both = tablets(), tablets("guest")
    for tablet, level, more in zip(both, "12", [{"Final depth (m)": "8"}, {}], strict=True):
        tablet.context.set_offline(True)
        tablet.press("Start P1")
        tablet.fill({"Logged by": "Crew", "Ground level (m)": level, **more})
        tablet.press("Done")
    both[1].add_layer("3", "Soft", "CLAY")
    both[0].context.set_offline(False)
    both[0].shows("Synced")

    both[1].context.set_offline(False)
    both[1].shows("Needs attention")
    expect(both[1].page.get_by_label("Conflict")).to_have_count(1)
    both[1].press(re.compile(r"2\.00.m \(by guest"))
    expect(both[1].page.get_by_label("Conflict")).to_have_count(0)
    both[1].press("Undo")
    both[1].press(re.compile(r"1\.00.m"))
    both[1].shows("Synced")

    (whole,) = logs_in(server, site)
    record = whole["record"]
    assert (record["ground_level"], record["depth"], len(record["intervals"])) == (1, 8, 1)
    assert (whole["conflicts"], whole["authors"]) == ([], ["guest", "owner"])


def test_work_outlasts_a_sign_in_and_a_membership_and_is_nobody_elses(
    tablets, guest, server, site, tmp_path
):
    tablet = tablets("guest")
    tablet.context.clear_cookies()
    tablet.press("New hole")
    tablet.add_layer("3", "Soft", "CLAY")
    tablet.shows("Needs attention")
    tablet.press("Sign in again")
    tablet.enter("owner")
    tablet.press("owner")
    assert logs_in(server, site) == []
    tablet.press("Sign out")

    server.call("DELETE", f"{site}members/{guest['id']}/")
    tablet.enter("guest")
    tablet.sees("You may no longer log holes")
    server.import_into(site, write(tmp_path, "work.json", tablet.download("Save as a file")))
    (whole,) = logs_in(server, site)
    assert (whole["authors"], whole["record"]["intervals"][0]["base"]) == (["guest"], 3)

    server.call("POST", f"{site}members/", {"username": "guest", "role": "field"})
    tablet.page.reload()
    tablet.shows("Synced")
    assert logs_in(server, site) == [whole]


def test_a_hundred_queued_holes_all_arrive(tablets, server, site):
    tablet = tablets()
    tablet.context.set_offline(True)
    tablet.page.evaluate(
        """async () => {
          const found = async (selector, text) => {
            for (;;) {
              const all = [...document.querySelectorAll(selector)];
              const one = all.find((each) => each.textContent.includes(text));
              if (one) return one;
              await new Promise((resume) => setTimeout(resume));
            }
          };
          for (let count = 0; count < 100; count++) {
            (await found("button", "New hole")).click();
            (await found("button", "+ Water")).click();
            await found("h2", "Water");
            (await found("a[aria-label='All holes']", "")).click();
          }
        }"""
    )
    tablet.shows("On this device only", 100)

    tablet.context.set_offline(False)

    tablet.shows("Synced", 100)
    wholes = logs_in(server, site)
    assert len({each["log"]["name"] for each in wholes if each["record"]["water"]}) == 100


def test_the_app_is_small(server):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    worker = direct.open(f"{server.url}/field/worker.js").read().decode()
    files = json.loads(re.search(r"FILES = (.*);", worker)[1])

    size = sum(len(gzip.compress(direct.open(server.url + each).read())) for each in files)

    assert 50_000 < size < 300_000
