import re
import time
from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.portal import on_a_desk
from tests.ifc_text import box, model, product
from tests.samples import write
from tests.server import eventually


@on_a_desk
def test_a_reading_from_a_device_colours_the_model_and_is_acknowledged(portal, server, tmp_path):
    project, page = server.new_project("Watched"), portal.page
    wall = model(product(10, "WALL", "Wall", box(high=(10, 1, 6))))
    server.import_into(project, write(tmp_path, "wall.ifc", wall))
    server.call("POST", f"{project}sensors/", {"code": "Crack", "unit": "mm"})
    portal.sign_in(f"{server.url}/{project}")
    portal.press_in("Project", "Loggers")
    portal.fill({"Name of the logger": "Cabinet"})
    portal.press("Make a key")
    device = replace(server, token=page.get_by_text("lsd_").last.inner_text())
    portal.press("Close")
    portal.select("Crack")
    portal.press("Place")
    portal.click_scene(0.4, 0.5)
    expect(portal.details).to_contain_text("Wall")
    portal.press("Add a limit")
    page.get_by_label("Raise").select_option("critical")
    portal.fill({"Limit (mm)": "2"})
    portal.press("Save")
    portal.sees("above 2 mm")
    portal.press("Close details")

    def is_red():
        red, *others = portal.colour_at(0.55, 0.5)
        return red > max(others) + 25

    def send(*values):
        times = [time.time() - 0.01 * age for age in reversed(range(len(values)))]
        series = {"sensor": "Crack", "times": times, "values": values}
        device.call("POST", f"{project}readings/", {"series": [series]})

    assert not is_red()
    send(1, 1.2, 2.5)
    expect(page.get_by_label(re.compile(r"Sensor Crack 2\.50?\smm, critical"))).to_be_visible()
    eventually(is_red)

    page.get_by_role("link", name="your projects").click()
    page.get_by_label("Open alarms").get_by_role("link", name="Crack above 2 mm").click()
    expect(page.get_by_role("img", name="Chart of 3 readings")).to_be_visible()
    assert portal.accessibility_faults() == []
    portal.fill({"Note": "Gauge knocked"})
    portal.press("Acknowledge")
    send(1)
    expect(portal.details).to_contain_text(
        re.compile(r"Cleared\d.*Worst2.5 mm.*by ownerNoteGauge knocked")
    )
    expect(page.get_by_role("region", name="Open alarms")).to_have_count(0)


@on_a_desk
def test_the_dashboard_shows_the_state_and_fills_the_gap_of_a_lost_connection(portal, server):
    project, page = server.new_project("Dashboard"), portal.page
    crack, _ = (
        server.call("POST", f"{project}sensors/", {"code": code, "unit": unit})["id"]
        for code, unit in (("Crack", "mm"), ("Warmth", "°C"))
    )
    limit = {"sensor": crack, "kind": "above", "severity": "warning", "threshold": 5}
    server.call("POST", f"{project}limits/", limit)
    condition, lines, start = page.get_by_label("Condition"), [], time.time() - 20

    def send(second):
        series = [
            {"sensor": code, "times": [start + second], "values": [value]}
            for code, value in (("Crack", second), ("Warmth", 20 - second))
        ]
        server.call("POST", f"{project}readings/", {"series": series})

    def relay(line):
        lines.append(line)
        line.connect_to_server()

    page.route_web_socket(re.compile("/ws/"), relay)
    portal.sign_in(f"{server.url}/{project}dashboard")
    expect(condition).to_contain_text("No sensor is live")
    send(1)
    expect(condition).to_contain_text("Within limits")
    lines[0].close()
    for second in range(2, 8):
        send(second)
    expect(page.get_by_role("img", name="Chart of 7 readings")).to_be_visible()
    expect(condition).to_contain_text("1 alarm")
    expect(page.get_by_role("button", name=re.compile(r"Crack 7\s?mm just now"))).to_be_visible()

    page.get_by_label("Overlay another sensor").select_option(label="Warmth")
    expect(page.get_by_role("img", name="Chart of 14 readings")).to_be_visible()
    assert portal.accessibility_faults() == []
    portal.press("Analyse")
    portal.sees("Their correlation is -1.00")
    portal.press("Close")
    portal.press("Wall screen")
    expect(page.get_by_role("button", name="Analyse")).to_be_hidden()
